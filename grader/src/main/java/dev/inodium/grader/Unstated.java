package dev.inodium.grader;

import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.AtFlags.AT_EACCESS;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.Optional;

/** The calls that random walks and shrinking may come upon, and whose outcome no rule states. */
final class Unstated {
  private Unstated() {}

  /** The process is the emulator's, just before the call. */
  static boolean covers(UnixProcess process, Call call, boolean strict) {
    return switch (call.name()) {
      case "read", "write", "pread", "pwrite", "fstat", "ftruncate" ->
          isOpenOn(process, call, FileType.CHARACTER_DEVICE);
      case "lseek" ->
          isOpenOn(process, call, FileType.CHARACTER_DEVICE)
              || isOpenOn(process, call, FileType.DIRECTORY);
      default -> leavesRemovedDirectory(process, call) || (!strict && isOpenInPosix(process, call));
    };
  }

  private static boolean isOpenOn(UnixProcess process, Call call, FileType type) {
    return Oracle.status(process, "fstat", call.arguments().get(0))
        .filter(file -> file.type() == type)
        .isPresent();
  }

  /** POSIX removes its "." and "..", and Linux keeps them. */
  private static boolean leavesRemovedDirectory(UnixProcess process, Call call) {
    return call.paths().stream().anyMatch(path -> path.toString().matches("\\.\\.?(/.*)?"))
        && Call.of("getcwd").invoke(process) instanceof Result.Failure;
  }

  private static boolean isOpenInPosix(UnixProcess process, Call call) {
    return switch (call.name()) {
      case "link" ->
          Oracle.status(process, "lstat", call.paths().get(0))
              .filter(file -> file.type() == FileType.SYMLINK || !isOwner(process, file))
              .isPresent();
      case "rename" -> call.paths().stream().anyMatch(path -> isClosedDirectory(process, path));
      default -> false;
    };
  }

  /** Or root. */
  static boolean isOwner(UnixProcess process, Stat file) {
    return Call.of("getresuid").invoke(process) instanceof Result.Success found
        && found.value() instanceof Ids ids
        && (ids.effective() == 0 || ids.effective() == file.uid());
  }

  private static boolean isClosedDirectory(UnixProcess process, PathName path) {
    return Oracle.status(process, "lstat", path)
            .map(Stat::type)
            .equals(Optional.of(FileType.DIRECTORY))
        && Call.of("faccessat", AT_FDCWD, path, W_OK, AT_EACCESS).invoke(process)
            instanceof Result.Failure;
  }
}
