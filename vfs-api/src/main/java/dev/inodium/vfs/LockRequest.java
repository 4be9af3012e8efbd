package dev.inodium.vfs;

import static dev.inodium.vfs.Whence.SEEK_SET;

/**
 * A record lock to take, release or ask about: C's {@code struct flock}.
 *
 * @param type shared, exclusive or none
 * @param whence what {@code start} is measured from
 * @param start the first byte
 * @param len the number of bytes; 0 for all from {@code start} on, and negative for those before it
 */
public record LockRequest(LockType type, Whence whence, long start, long len) {
  /** A range measured from the start of the file. */
  public static LockRequest of(LockType type, long start, long len) {
    return new LockRequest(type, SEEK_SET, start, len);
  }
}
