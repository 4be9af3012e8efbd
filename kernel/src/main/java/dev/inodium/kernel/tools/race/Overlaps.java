package dev.inodium.kernel.tools.race;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Call;
import org.jspecify.annotations.Nullable;

/**
 * Notices a read and a write of several pages of one file that two processes make one right after
 * the other. Then nothing keeps them apart, and Linux, which takes no lock to read, can mix them.
 */
public final class Overlaps {
  private record Transfer(int pid, Inode file, boolean isWrite) {}

  private @Nullable Transfer last;
  private volatile boolean isFound;

  /** For each call, in the order in which they are made. */
  public void note(Internals kernel, int pid, Call call, Result result) {
    Transfer now = isLarge(call, result) ? kernel.locked(() -> of(kernel, pid, call)) : null;
    if (now != null
        && last != null
        && now.pid != last.pid
        && now.file == last.file
        && now.file instanceof RegularFile
        && now.isWrite != last.isWrite) {
      isFound = true;
    }
    last = now;
  }

  public boolean isFound() {
    return isFound;
  }

  private static boolean isLarge(Call call, Result result) {
    return result instanceof Result.Success success
        && switch (call.name()) {
          case "read", "pread" -> ((Bytes) success.value()).length() > FileData.PAGE_SIZE;
          case "write", "pwrite" -> (Integer) success.value() > FileData.PAGE_SIZE;
          default -> false;
        };
  }

  private static Transfer of(Internals kernel, int pid, Call call) {
    Task task = requireNonNull(kernel.tasks().find(pid));
    Description open = requireNonNull(task.descriptors().find(call.argument(0, Integer.class)));
    return new Transfer(pid, open.entry().inode(), call.name().endsWith("write"));
  }
}
