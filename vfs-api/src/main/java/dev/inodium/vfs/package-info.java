/**
 * The system-call interface. A {@link dev.inodium.vfs.UnixSystem} is one running machine, and a
 * {@link dev.inodium.vfs.UnixProcess} makes calls on it under their Unix names. The emulator, the
 * real kernel and anyone's own model all implement these two.
 */
@NullMarked
package dev.inodium.vfs;

import org.jspecify.annotations.NullMarked;
