/**
 * The shell: calls in script notation, and everyday commands written on the C library.
 *
 * <p>Every call that a command makes goes through one {@link dev.inodium.cli.shell.Machine}, which
 * records it. That record is what is traced, saved, and replayed to undo. Words, paths and output
 * are {@link dev.inodium.libc.text.Octets}, so that names need not be UTF-8.
 */
@NullMarked
package dev.inodium.cli.shell;

import org.jspecify.annotations.NullMarked;
