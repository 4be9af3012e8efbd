package dev.inodium.vfs;

/**
 * The descriptor table, and the flags of descriptors and open file descriptions. Each command of
 * fcntl(2) is a method.
 */
public interface DescriptorCalls {

  /**
   * Copies a descriptor. The two share one open file description, and so its offset and status
   * flags.
   *
   * @param fd an open descriptor
   * @return the copy, which is the lowest free descriptor
   * @throws ErrnoException EBADF if {@code fd} is not open; EMFILE if no number is free
   */
  default int dup(int fd) throws ErrnoException {
    throw NotImplemented.call("dup");
  }

  /**
   * Copies a descriptor to a chosen number, which is closed first if it is open. The two share one
   * open file description, and so its offset and status flags.
   *
   * @param fd an open descriptor
   * @param newFd the number that the copy gets
   * @return {@code newFd}
   * @throws ErrnoException EBADF if {@code fd} is not open, or {@code newFd} is outside
   *     RLIMIT_NOFILE; EBUSY if an open that is waiting has taken {@code newFd}
   */
  default int dup2(int fd, int newFd) throws ErrnoException {
    throw NotImplemented.call("dup2");
  }

  /**
   * Copies a descriptor to another chosen number as {@code dup2} does, and can set close-on-exec.
   *
   * @param fd an open descriptor
   * @param newFd the number that the copy gets
   * @param flags O_CLOEXEC or none
   * @return {@code newFd}
   * @throws ErrnoException EBADF if {@code fd} is not open, or {@code newFd} is outside
   *     RLIMIT_NOFILE; EBUSY if an open that is waiting has taken {@code newFd}; EINVAL for equal
   *     numbers or other flags
   */
  default int dup3(int fd, int newFd, OpenFlags flags) throws ErrnoException {
    throw NotImplemented.call("dup3");
  }

  /**
   * F_DUPFD: copies a descriptor to a number that is not below a bound. The two share one open file
   * description, and so its offset and status flags.
   *
   * @param fd an open descriptor
   * @param lowest the least number that the copy may get
   * @return the copy, which is the first free descriptor from {@code lowest} on
   * @throws ErrnoException EBADF if {@code fd} is not open; EINVAL if {@code lowest} is outside
   *     RLIMIT_NOFILE; EMFILE if no such number is free
   */
  default int fcntlDupFd(int fd, int lowest) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_DUPFD_CLOEXEC: copies a descriptor as F_DUPFD does, and sets close-on-exec on the copy.
   *
   * @param fd an open descriptor
   * @param lowest the least number that the copy may get
   * @return the copy, which is the first free descriptor from {@code lowest} on
   * @throws ErrnoException EBADF if {@code fd} is not open; EINVAL if {@code lowest} is outside
   *     RLIMIT_NOFILE; EMFILE if no such number is free
   */
  default int fcntlDupFdCloexec(int fd, int lowest) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_GETFD: reads a descriptor's close-on-exec flag.
   *
   * @param fd an open descriptor
   * @return whether exec closes the descriptor
   * @throws ErrnoException EBADF if {@code fd} is not open
   */
  default boolean fcntlGetFd(int fd) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_SETFD: sets the close-on-exec flag of this descriptor, and not of its copies.
   *
   * @param fd an open descriptor
   * @param closeOnExec whether exec closes the descriptor
   * @throws ErrnoException EBADF if {@code fd} is not open
   */
  default void fcntlSetFd(int fd, boolean closeOnExec) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_GETFL: reads the flags of an open file description.
   *
   * @param fd an open descriptor
   * @return the access mode and the status flags
   * @throws ErrnoException EBADF if {@code fd} is not open
   */
  default OpenFlags fcntlGetFl(int fd) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_SETFL: sets the status flags of an open file description, for all its descriptors.
   *
   * @param fd an open descriptor
   * @param flags the new O_APPEND, O_NONBLOCK, O_NOATIME and O_DIRECT; others are ignored
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EPERM for
   *     O_NOATIME on another user's file; EINVAL for O_DIRECT on neither a regular file nor a pipe
   */
  default void fcntlSetFl(int fd, OpenFlags flags) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * Creates a pipe.
   *
   * @param flags any of O_NONBLOCK, O_CLOEXEC and O_DIRECT
   * @return the descriptors of its two ends
   * @throws ErrnoException EMFILE or ENFILE if too many files are open; EINVAL for other flags
   */
  default PipeEnds pipe2(OpenFlags flags) throws ErrnoException {
    throw NotImplemented.call("pipe2");
  }

  /**
   * Tests for a terminal.
   *
   * @param fd an open descriptor
   * @return whether the descriptor is open on one
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH
   */
  default boolean isatty(int fd) throws ErrnoException {
    throw NotImplemented.call("isatty");
  }
}
