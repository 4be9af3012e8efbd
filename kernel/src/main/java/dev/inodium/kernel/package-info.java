/**
 * The in-memory kernel. {@link dev.inodium.kernel.Kernel} is the way in.
 *
 * <p>This package and {@code explore} are what users see. Under {@code tools} is what they are
 * built from. Every other package is the kernel proper: begin with {@code inode}, then {@code
 * path}, then {@code call}.
 */
@NullMarked
package dev.inodium.kernel;

import org.jspecify.annotations.NullMarked;
