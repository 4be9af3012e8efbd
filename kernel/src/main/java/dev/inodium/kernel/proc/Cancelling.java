package dev.inodium.kernel.proc;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.inside.Inside;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.UnixProcess;

/** Ends the waits on a descriptor that is about to be closed, as a JVM does with a signal. */
public final class Cancelling {
  private Cancelling() {}

  /** While it is set, a call of the process that has to wait on this file fails with EINTR. */
  public static void set(UnixProcess process, int fd, boolean cancelled) {
    if (process.system() instanceof Kernel kernel) {
      Inside inside = Inside.of(kernel);
      inside.locked(
          () -> {
            Task task = inside.tasks().find(process.pid());
            Description file = task == null ? null : task.descriptors().find(fd);
            if (task != null && file != null) {
              inside.waits().setCancelled(task, file, cancelled);
            }
            return 0;
          });
    }
  }
}
