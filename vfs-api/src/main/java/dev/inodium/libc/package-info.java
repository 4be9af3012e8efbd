/**
 * The C library's file functions, buffered as glibc buffers them, on the system-call interface
 * alone. Start at {@link dev.inodium.libc.Libc}.
 */
@NullMarked
package dev.inodium.libc;

import org.jspecify.annotations.NullMarked;
