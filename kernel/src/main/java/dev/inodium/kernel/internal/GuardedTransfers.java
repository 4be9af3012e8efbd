package dev.inodium.kernel.internal;

import dev.inodium.kernel.file.Description;
import dev.inodium.vfs.ErrnoException;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;

/**
 * Reads and writes for a descriptor that another thread may be closing. The kernel asks the guard
 * under its own lock, so the caller needs none to keep the number from going to another file
 * meanwhile.
 */
public interface GuardedTransfers {
  /** Nothing was done: the guard said no, or the call might have to wait. */
  int DECLINED = -1;

  /** Given in place of an offset, means the descriptor's own. */
  long AT_OFFSET = Description.CURRENT;

  /** A process is one only if no interceptor would miss the calls. */
  interface Source {
    GuardedTransfers guardedTransfers();
  }

  /** As pread or read, into a buffer that is not read-only. */
  int readIf(BooleanSupplier guard, int fd, ByteBuffer into, long offset) throws ErrnoException;

  /** As pwrite or write. */
  int writeIf(BooleanSupplier guard, int fd, ByteBuffer from, long offset) throws ErrnoException;
}
