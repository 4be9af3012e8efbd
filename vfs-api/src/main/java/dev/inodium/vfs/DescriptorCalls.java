package dev.inodium.vfs;

/**
 * The descriptor table, and the flags of descriptors and open file descriptions. Each command of
 * fcntl(2) is a method.
 */
public interface DescriptorCalls {

  /**
   * Gives the lowest free descriptor the same description, and so the same offset and status flags.
   */
  default int dup(int fd) throws ErrnoException {
    throw Missing.call("dup");
  }

  /** As dup, under the number {@code newFd}, which is closed first if need be. */
  default int dup2(int fd, int newFd) throws ErrnoException {
    throw Missing.call("dup2");
  }

  /** As dup2, but the two must differ, and O_CLOEXEC may be given. */
  default int dup3(int fd, int newFd, OpenFlags flags) throws ErrnoException {
    throw Missing.call("dup3");
  }

  /** F_DUPFD: as dup, under the first free number from {@code lowest} on. */
  default int fcntlDupFd(int fd, int lowest) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** F_DUPFD_CLOEXEC: as F_DUPFD, with close-on-exec set. */
  default int fcntlDupFdCloexec(int fd, int lowest) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** F_GETFD: whether exec closes this descriptor. */
  default boolean fcntlGetFd(int fd) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** F_SETFD: sets close-on-exec, for this descriptor alone. */
  default void fcntlSetFd(int fd, boolean closeOnExec) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** F_GETFL: the access mode and status flags of the description. */
  default OpenFlags fcntlGetFl(int fd) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /**
   * F_SETFL: sets O_APPEND, O_NONBLOCK, O_NOATIME and O_DIRECT as given, and ignores other flags.
   */
  default void fcntlSetFl(int fd, OpenFlags flags) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** Creates a pipe. The flags are any of O_NONBLOCK, O_CLOEXEC and O_DIRECT. */
  default PipeEnds pipe2(OpenFlags flags) throws ErrnoException {
    throw Missing.call("pipe2");
  }

  /** Whether the descriptor is open on a terminal. */
  default boolean isatty(int fd) throws ErrnoException {
    throw Missing.call("isatty");
  }
}
