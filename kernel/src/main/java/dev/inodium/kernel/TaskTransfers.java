package dev.inodium.kernel;

import dev.inodium.kernel.call.Transferring;
import dev.inodium.kernel.file.Destination;
import dev.inodium.kernel.proc.GuardedTransfers;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.ErrnoException;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;

/** The guarded reads and writes of one process. */
record TaskTransfers(Gate gate, Transferring transferring, Task task) implements GuardedTransfers {
  @Override
  public int readIf(BooleanSupplier guard, int fd, ByteBuffer into, long offset)
      throws ErrnoException {
    gate.enter();
    try {
      if (!admits(guard, fd)) {
        return DECLINED;
      }
      return offset < 0
          ? transferring.read(task, fd, Destination.of(into))
          : transferring.pread(task, fd, Destination.of(into), offset);
    } finally {
      gate.leave();
    }
  }

  @Override
  public int writeIf(BooleanSupplier guard, int fd, ByteBuffer from, long offset)
      throws ErrnoException {
    gate.enter();
    try {
      if (!admits(guard, fd)) {
        return DECLINED;
      }
      return offset < 0
          ? transferring.write(task, fd, from)
          : transferring.pwrite(task, fd, from, offset);
    } finally {
      gate.leave();
    }
  }

  private boolean admits(BooleanSupplier guard, int fd) throws ErrnoException {
    if (!guard.getAsBoolean() || !Transferring.neverWaits(task, fd)) {
      return false;
    }
    gate.admit(task);
    return true;
  }
}
