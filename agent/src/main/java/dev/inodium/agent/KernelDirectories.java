package dev.inodium.agent;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.nio.Inodium;
import dev.inodium.nio.jdk.Unobserved;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;

/** Makes the directory that a mount shows. */
final class KernelDirectories {
  private KernelDirectories() {}

  /** Durably, and past faults and traces, since this is not the work of the code under test. */
  static void create(FileSystem files, Path directory) {
    UnixProcess user = Unobserved.of(Inodium.processOf(files));
    UnixProcess root = Unobserved.of(Inodium.kernelOf(files).init());
    PathName whole = JdkPaths.name(JdkPaths.text(directory));
    try {
      for (int count = 1; count <= whole.componentCount(); count++) {
        PathName part = whole.subpath(0, count, true);
        if (!root.exists(part)) {
          root.mkdir(part, Mode.of(0755));
          root.chown(part, user.getresuid().effective(), user.getresgid().effective());
          root.sync();
        }
      }
    } catch (ErrnoException e) {
      throw new UncheckedIOException(
          "cannot create " + directory + " in memory: " + e.getMessage(), e);
    }
  }
}
