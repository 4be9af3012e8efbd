package dev.inodium.grader;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;

import dev.inodium.vfs.FileType;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.Optional;

/** What {@code java.nio.file} can express, and so what a provider may be asked. */
final class ProviderLimits {
  private ProviderLimits() {}

  /** It has no processes, and a working directory is only a path, which follows no change. */
  static boolean allow(Case test) {
    boolean hasMoved = false;
    for (Expected expected : test.script()) {
      hasMoved |= expected.call().equals("chdir");
      if (expected.call().equals("fork") || (hasMoved && expected.call().matches("rename|rmdir"))) {
        return false;
      }
    }
    return true;
  }

  /** The process is the emulator's, just before the call. */
  static boolean allow(UnixProcess process, Call call, Topic topic) {
    // A Path drops a trailing slash, and takes the empty path for ".".
    if (call.paths().stream()
        .anyMatch(path -> path.isEmpty() || (path.hasTrailingSlash() && path.length() > 1))) {
      return false;
    }
    // A channel tells only its size, and a provider may start with files in its root.
    return switch (call.name()) {
      case "open" -> canOpen(process, call.paths().get(0), call.argument(1, OpenFlags.class));
      case "fstat" -> !topic.judges("nlink");
      case "stat", "lstat" -> !topic.judges("nlink") || !isRoot(process, call.paths().get(0));
      case "listdir", "rmdir" -> !isRoot(process, call.paths().get(0));
      default -> true;
    };
  }

  private static boolean canOpen(UnixProcess process, PathName path, OpenFlags flags) {
    if (flags.has(O_APPEND)) {
      return !flags.readable() && !flags.has(O_TRUNC);
    }
    return flags.writable()
        || !(flags.has(O_CREAT)
            || flags.has(O_TRUNC)
            || Oracle.status(process, "stat", path)
                .map(Stat::type)
                .equals(Optional.of(FileType.DIRECTORY)));
  }

  private static boolean isRoot(UnixProcess process, PathName path) {
    return Oracle.status(process, "stat", path)
        .map(Stat::ino)
        .equals(Oracle.status(process, "stat", PathName.of("/")).map(Stat::ino));
  }
}
