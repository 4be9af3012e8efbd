/** Kernels that start on the files which an explorer found: at once, or later from a disk. */
@NullMarked
package dev.inodium.kernel.tools.saved;

import org.jspecify.annotations.NullMarked;
