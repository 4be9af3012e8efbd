package dev.inodium.libc;

/** C's {@code fpos_t}: a place in a stream, in bytes from the start. */
public record FilePosition(long offset) {}
