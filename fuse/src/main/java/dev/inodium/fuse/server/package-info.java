/**
 * Turns the real kernel's requests into calls of a process. It has no file-system rules of its own.
 */
@NullMarked
package dev.inodium.fuse.server;

import org.jspecify.annotations.NullMarked;
