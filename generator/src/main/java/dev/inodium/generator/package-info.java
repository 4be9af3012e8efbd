/** What generated sequences of calls can be about. */
@NullMarked
package dev.inodium.generator;

import org.jspecify.annotations.NullMarked;
