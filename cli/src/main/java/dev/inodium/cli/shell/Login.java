package dev.inodium.cli.shell;

import dev.inodium.libc.text.Octets;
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
record Login(
    int pid, String home, String directory, String previous, int status, @Nullable Login outer) {
  static final Login FIRST = new Login(1, "/", "/", "/", 0, null);

  Login in(String newDirectory) {
    return new Login(pid, home, newDirectory, directory, status, outer);
  }

  Login withStatus(int newStatus) {
    return new Login(pid, home, directory, previous, newStatus, outer);
  }

  Login child(int childPid, String childHome) {
    return new Login(childPid, childHome, directory, previous, status, this);
  }

  /** The remembered directory, unless a call has moved the process or the directory since. */
  String logicalDirectory(UnixProcess process) throws ErrnoException {
    try {
      if (process.stat(Octets.toPath(directory)).isSameFile(process.stat("."))) {
        return directory;
      }
    } catch (ErrnoException e) {
      // The kernel's answer follows.
    }
    return Octets.of(process.getcwd());
  }
}
