/**
 * How Inodium's own tools and modules reach into a kernel. Not for users: it changes with the
 * kernel.
 */
@NullMarked
package dev.inodium.kernel.internal;

import org.jspecify.annotations.NullMarked;
