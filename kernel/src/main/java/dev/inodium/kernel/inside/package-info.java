/** How Inodium's own tools reach into a kernel. Not for users: it changes with the kernel. */
@NullMarked
package dev.inodium.kernel.inside;

import org.jspecify.annotations.NullMarked;
