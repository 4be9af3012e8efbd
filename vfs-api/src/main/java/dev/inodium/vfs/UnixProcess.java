package dev.inodium.vfs;

import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;

import java.util.List;

/**
 * A process, and the calls that it can make. They have the names, arguments and errors of Linux's.
 *
 * <p>Every call has a default, so a model may implement any subset. A call that Linux defines by
 * another, as {@code mkdir} by {@code mkdirat}, defaults to that; the rest fail with ENOSYS.
 * Overloads with {@code String} paths and {@code int} modes are for convenience and need no
 * overriding.
 *
 * <p>Each call lists its own errors. Any call can also fail with ESRCH once the process has ended,
 * with ENOSYS on a partial model, and with whatever error a test injects.
 */
public interface UnixProcess
    extends FileCalls,
        DescriptorCalls,
        NameCalls,
        StatusCalls,
        XattrCalls,
        LockCalls,
        MountCalls,
        ProcessCalls {
  /** Given in place of a directory descriptor, means the working directory. */
  int AT_FDCWD = -100;

  /** The process id. They count up from 1 and are not reused. */
  int pid();

  /** The system that this process runs on. */
  UnixSystem system();

  /**
   * The names in a directory, sorted, without {@code .} and {@code ..}. It needs a free descriptor
   * while it runs.
   */
  default List<Bytes> listdir(PathName path) throws ErrnoException {
    int fd = open(path, O_RDONLY.or(O_DIRECTORY).or(O_CLOEXEC), Mode.of(0));
    try {
      return TreeWalk.sortedNames(this, fd);
    } finally {
      close(fd);
    }
  }

  /** See {@link #listdir(PathName)}. */
  default List<Bytes> listdir(String path) throws ErrnoException {
    return listdir(PathName.of(path));
  }
}
