/**
 * Shows a kernel to native code and other processes, as a mount on Linux. See {@link
 * dev.inodium.fuse.FuseMount}.
 */
@NullMarked
package dev.inodium.fuse;

import org.jspecify.annotations.NullMarked;
