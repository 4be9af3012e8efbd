/** {@link dev.inodium.testing.Needs}, through which every test says what it needs. */
@NullMarked
package dev.inodium.testing;

import org.jspecify.annotations.NullMarked;
