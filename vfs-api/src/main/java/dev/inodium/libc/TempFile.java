package dev.inodium.libc;

/** A file that mkstemp made: its descriptor, and the name that C writes into the template. */
public record TempFile(int fd, String path) {}
