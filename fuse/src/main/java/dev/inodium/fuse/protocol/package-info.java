/**
 * The wire format of {@code /dev/fuse}, as in {@code linux/fuse.h}, and the calls into the C
 * library.
 */
@NullMarked
package dev.inodium.fuse.protocol;

import org.jspecify.annotations.NullMarked;
