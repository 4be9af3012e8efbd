/** A script in progress, for the tools that go a step at a time. */
@NullMarked
package dev.inodium.generator.session;

import org.jspecify.annotations.NullMarked;
