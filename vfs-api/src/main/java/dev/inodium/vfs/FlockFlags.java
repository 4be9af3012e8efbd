package dev.inodium.vfs;

import dev.inodium.vfs.constant.Constants;

/** An operation of flock(2). */
public record FlockFlags(int bits) implements Flags<FlockFlags> {
  /** Takes a shared lock. */
  public static final FlockFlags LOCK_SH = new FlockFlags(1);

  /** Takes an exclusive lock. */
  public static final FlockFlags LOCK_EX = new FlockFlags(2);

  /** Fails with EAGAIN instead of waiting. */
  public static final FlockFlags LOCK_NB = new FlockFlags(4);

  /** Releases the lock. */
  public static final FlockFlags LOCK_UN = new FlockFlags(8);

  @Override
  public FlockFlags withBits(int bits) {
    return new FlockFlags(bits);
  }

  @Override
  public String toString() {
    return Constants.describe(FlockFlags.class, FlockFlags::bits, bits);
  }
}
