package dev.inodium.kernel.lock;

import dev.inodium.kernel.machine.Memory;

/** The two families of locks on a file, which ignore each other. */
public final class Locks {
  private final RangeLocks records = new RangeLocks();
  private final RangeLocks flocks = new RangeLocks();

  /** Those of fcntl, owned by processes or by descriptions. */
  public RangeLocks records() {
    return records;
  }

  /** Those of flock, each owned by a description and covering the whole file. */
  public RangeLocks flocks() {
    return flocks;
  }

  public boolean isEmpty() {
    return records.isEmpty() && flocks.isEmpty();
  }

  public void release(LockOwner owner, Memory memory) {
    records.release(owner, memory);
    flocks.release(owner, memory);
  }
}
