/** Backends, and running scripts on them. */
@NullMarked
package dev.inodium.conformance;

import org.jspecify.annotations.NullMarked;
