package dev.inodium.kernel.tools.runtime;

import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.UnixProcess;

/** Ends the waits on a descriptor that is about to be closed, as a JVM does with a signal. */
public final class WaitCancellation {
  private WaitCancellation() {}

  /** While it is set, a call of the process that has to wait on this file fails with EINTR. */
  public static void set(UnixProcess process, int fd, boolean cancelled) {
    Internals.behind(process)
        .ifPresent(
            internals ->
                internals.locked(
                    () -> {
                      Task task = internals.tasks().find(process.pid());
                      Description file = task == null ? null : task.descriptors().find(fd);
                      if (task != null && file != null) {
                        internals.waits().setCancelled(task, file, cancelled);
                      }
                      return 0;
                    }));
  }
}
