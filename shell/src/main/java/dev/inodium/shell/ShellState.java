package dev.inodium.shell;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import org.jspecify.annotations.Nullable;

/**
 * What a shell process knows beyond what the kernel does.
 *
 * @param directory the working directory by the links that led there
 * @param previous where {@code cd -} goes
 * @param status that of the last command
 * @param outer the shell in which su started this one
 */
record ShellState(
    int pid,
    String home,
    String directory,
    String previous,
    int status,
    @Nullable ShellState outer) {
  static final ShellState FIRST = new ShellState(1, "/", "/", "/", 0, null);

  ShellState in(String newDirectory) {
    return new ShellState(pid, home, newDirectory, directory, status, outer);
  }

  ShellState withStatus(int newStatus) {
    return new ShellState(pid, home, directory, previous, newStatus, outer);
  }

  ShellState child(int childPid, String childHome) {
    return new ShellState(childPid, childHome, directory, previous, status, this);
  }

  /** The remembered directory, unless a call has moved the process or the directory since. */
  String logicalDirectory(UnixProcess process) throws ErrnoException {
    try {
      if (process.stat(ByteStrings.toPath(directory)).isSameFile(process.stat("."))) {
        return directory;
      }
    } catch (ErrnoException e) {
      // The kernel's answer follows.
    }
    return ByteStrings.of(process.getcwd());
  }
}
