/** The in-memory kernel. {@link dev.inodium.kernel.Kernel} is the way in. */
@NullMarked
package dev.inodium.kernel;

import org.jspecify.annotations.NullMarked;
