package dev.inodium.vfs;

/** The descriptors of a new pipe. */
public record PipeEnds(int read, int write) {}
