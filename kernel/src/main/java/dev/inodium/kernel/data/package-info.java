/** The contents of regular files: sparse, and shared between copies until written. */
@NullMarked
package dev.inodium.kernel.data;

import org.jspecify.annotations.NullMarked;
