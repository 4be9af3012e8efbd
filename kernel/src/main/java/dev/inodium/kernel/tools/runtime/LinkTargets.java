package dev.inodium.kernel.tools.runtime;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.ESRCH;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.kernel.inode.Symlink;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import java.util.Optional;

/** Reads symbolic links without a call, so that not even their access times show it. */
public final class LinkTargets {
  private LinkTargets() {}

  /** The target if the path names a link. It fails where the process's lstat would. */
  public static Optional<PathName> peek(Internals kernel, int pid, PathName path)
      throws ErrnoException {
    Object found =
        kernel.locked(
            () -> {
              Task task = kernel.tasks().find(pid);
              try {
                return task == null
                    ? ESRCH.because("the process has ended")
                    : kernel.walker().toTarget(task, AT_FDCWD, path, AT_SYMLINK_NOFOLLOW).inode();
              } catch (ErrnoException e) {
                return e;
              }
            });
    if (found instanceof ErrnoException failure) {
      throw failure;
    }
    return found instanceof Symlink link ? Optional.of(link.target()) : Optional.empty();
  }
}
