/**
 * The shell: calls in script notation, and everyday commands written on the C library.
 *
 * <p>Every call that a command makes goes through one {@link dev.inodium.shell.RecordedKernel},
 * which records it. That record is what is traced, saved, and replayed to undo. Words, paths and
 * output are {@link dev.inodium.libc.text.ByteStrings}, so that names need not be UTF-8.
 */
@NullMarked
package dev.inodium.shell;

import org.jspecify.annotations.NullMarked;
