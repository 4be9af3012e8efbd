/** The buffer inside a pipe. */
@NullMarked
package dev.inodium.kernel.pipe;

import org.jspecify.annotations.NullMarked;
