package dev.inodium.vfs;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.Whence.SEEK_CUR;

import java.util.Optional;

/**
 * File locks. A record lock belongs to the process. An OFD lock covers a range likewise and
 * conflicts with record locks, but belongs to the open file description. So does a flock lock,
 * which covers the whole file and ignores the other two kinds.
 */
public interface LockCalls {

  /** F_GETLK: a lock that would stand in the way of this record lock. */
  default Optional<HeldLock> fcntlGetLk(int fd, LockRequest lock) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** F_SETLK: takes or releases a record lock, or fails with EAGAIN. */
  default void fcntlSetLk(int fd, LockRequest lock) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** F_SETLKW: as F_SETLK, but waits, unless that would close a cycle of waiters (EDEADLK). */
  default void fcntlSetLkW(int fd, LockRequest lock) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /**
   * F_OFD_GETLK: a lock that would stand in the way of this OFD lock. With F_UNLCK, one of the
   * description's own in the range.
   */
  default Optional<HeldLock> fcntlOfdGetLk(int fd, LockRequest lock) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** F_OFD_SETLK: takes or releases an OFD lock, or fails with EAGAIN. */
  default void fcntlOfdSetLk(int fd, LockRequest lock) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** F_OFD_SETLKW: as F_OFD_SETLK, but waits. */
  default void fcntlOfdSetLkW(int fd, LockRequest lock) throws ErrnoException {
    throw Missing.call("fcntl");
  }

  /** Takes, converts or releases a lock on the whole file. */
  default void flock(int fd, FlockFlags operation) throws ErrnoException {
    throw Missing.call("flock");
  }

  /** Exclusive record locks on {@code length} bytes from the current offset. See lockf(3). */
  default void lockf(int fd, LockfCommand command, long length) throws ErrnoException {
    switch (command) {
      case F_ULOCK -> fcntlSetLk(fd, new LockRequest(F_UNLCK, SEEK_CUR, 0, length));
      case F_LOCK -> fcntlSetLkW(fd, new LockRequest(F_WRLCK, SEEK_CUR, 0, length));
      case F_TLOCK -> fcntlSetLk(fd, new LockRequest(F_WRLCK, SEEK_CUR, 0, length));
      case F_TEST -> {
        if (fcntlGetLk(fd, new LockRequest(F_RDLCK, SEEK_CUR, 0, length)).isPresent()) {
          throw EACCES.because("the range is locked by another owner").in("lockf");
        }
      }
      case INVALID -> throw EINVAL.because("there is no such command").in("lockf");
    }
  }
}
