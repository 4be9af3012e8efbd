/** Tells jqwik how to fill {@code @ForAll} parameters. */
@NullMarked
package dev.inodium.jqwik.provider;

import org.jspecify.annotations.NullMarked;
