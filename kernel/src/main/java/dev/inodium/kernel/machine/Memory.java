package dev.inodium.kernel.machine;

import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;

/**
 * An estimate of the heap that one kernel holds, so that a runaway test gets an errno instead of
 * OutOfMemoryError. Whoever is about to allocate asks for room first and adds what it took
 * afterwards, so the limit may be passed by one small allocation.
 */
public final class Memory {
  private final long limit;
  private long used;

  public Memory(long limit) {
    this.limit = limit;
  }

  public boolean isFull() {
    return used >= limit;
  }

  public void requireRoom(Errno otherwise) throws ErrnoException {
    if (isFull()) {
      throw exhausted(otherwise);
    }
  }

  /** For what a program needs in order to clean up, and so may go a little past the limit. */
  public void requireReserve(Errno otherwise) throws ErrnoException {
    if (used - limit >= Math.min(limit / 8, 4 << 20)) {
      throw exhausted(otherwise);
    }
  }

  public ErrnoException exhausted(Errno errno) {
    return errno.because("the kernel has used up its memory limit of " + limit + " bytes");
  }

  /** Counts bytes taken, or with a negative number given back. */
  public void add(long bytes) {
    used += bytes;
  }

  public long limit() {
    return limit;
  }

  public long used() {
    return used;
  }

  public long free() {
    return Math.max(0, limit - used);
  }
}
