package dev.inodium.kernel.lock;

import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.LockType;

/** A lock on the bytes from {@code first} to {@code last}, both included. */
public record Range(LockOwner owner, LockType type, long first, long last) {
  /** Roughly what a lock takes on the heap. */
  public static final int HEAP_BYTES = 176;

  Range withBounds(long newFirst, long newLast) {
    return new Range(owner, type, newFirst, newLast);
  }

  public HeldLock describe() {
    return new HeldLock(type, first, last == Long.MAX_VALUE ? 0 : last - first + 1, owner.pid());
  }

  /** For messages. */
  @Override
  public String toString() {
    return (owner.pid() < 0 ? "another open file description" : "process " + owner.pid())
        + " holds "
        + type
        + " on bytes "
        + first
        + " to "
        + (last == Long.MAX_VALUE ? "the end" : last);
  }
}
