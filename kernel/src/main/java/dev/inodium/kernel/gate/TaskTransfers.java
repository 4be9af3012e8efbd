package dev.inodium.kernel.gate;

import dev.inodium.kernel.call.FileIo;
import dev.inodium.kernel.file.OpenRegularFile;
import dev.inodium.kernel.internal.GuardedTransfers;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.ErrnoException;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The guarded reads and writes of one process. */
record TaskTransfers(Gate gate, Task task) implements GuardedTransfers {
  @Override
  public int readIf(BooleanSupplier guard, int fd, ByteBuffer into, long offset)
      throws ErrnoException {
    gate.enter();
    try {
      OpenRegularFile file = admitted(guard, fd);
      return file == null ? DECLINED : FileIo.readAtOnce(file, into, offset);
    } finally {
      gate.leave();
    }
  }

  @Override
  public int writeIf(BooleanSupplier guard, int fd, ByteBuffer from, long offset)
      throws ErrnoException {
    gate.enter();
    try {
      OpenRegularFile file = admitted(guard, fd);
      return file == null ? DECLINED : FileIo.write(task, file, from, offset);
    } finally {
      gate.leave();
    }
  }

  private @Nullable OpenRegularFile admitted(BooleanSupplier guard, int fd) throws ErrnoException {
    if (guard.getAsBoolean()
        && task.descriptors().find(fd) instanceof OpenRegularFile file
        && !file.mayWait()) {
      gate.admit(task);
      return file;
    }
    return null;
  }
}
