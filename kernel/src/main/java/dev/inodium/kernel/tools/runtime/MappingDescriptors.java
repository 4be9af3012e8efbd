package dev.inodium.kernel.tools.runtime;

import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.process.Task;

/** Prepares the descriptor through which a runtime writes the stores to a mapping. */
public final class MappingDescriptors {
  private MappingDescriptors() {}

  /** O_SYNC and O_DSYNC cover writes, and not stores to a mapping of the same file. */
  public static void stopSyncing(Internals kernel, int pid, int fd) {
    kernel.locked(
        () -> {
          Task task = kernel.tasks().find(pid);
          if (task != null) {
            task.descriptors().detachFromSync(fd);
          }
          return 0;
        });
  }
}
