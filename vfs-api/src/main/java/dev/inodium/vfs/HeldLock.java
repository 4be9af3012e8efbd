package dev.inodium.vfs;

/**
 * A record lock that stands in the way of another.
 *
 * @param type shared or exclusive
 * @param start the first byte
 * @param len the number of bytes, or 0 for all from {@code start} on
 * @param pid the holder, or -1 for a lock that an open file description owns
 */
public record HeldLock(LockType type, long start, long len, int pid) {}
