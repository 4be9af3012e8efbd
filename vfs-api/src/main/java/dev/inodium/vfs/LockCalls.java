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

  /**
   * F_GETLK: finds out whether a record lock could be taken, without taking it.
   *
   * @param fd an open descriptor
   * @param lock the type of lock, and the range of bytes
   * @return a lock that conflicts with it, or empty if there is none
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EINVAL for a
   *     bad type or range; EOVERFLOW if the range passes 2^63 - 1
   */
  default Optional<HeldLock> fcntlGetLk(int fd, LockRequest lock) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_SETLK: takes or releases a record lock, which belongs to the process, without waiting.
   *
   * @param fd an open descriptor
   * @param lock the type of lock, and the range of bytes
   * @throws ErrnoException EBADF if {@code fd} is not open for reading (F_RDLCK) or writing
   *     (F_WRLCK); EINVAL for a bad type or range; EOVERFLOW if the range passes 2^63 - 1; ENOLCK
   *     if there is no memory for the lock; EAGAIN if another owner holds a conflicting lock
   */
  default void fcntlSetLk(int fd, LockRequest lock) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_SETLKW: takes or releases a record lock, which belongs to the process, and waits while
   * another conflicts.
   *
   * @param fd an open descriptor
   * @param lock the type of lock, and the range of bytes
   * @throws ErrnoException EBADF if {@code fd} is not open for reading (F_RDLCK) or writing
   *     (F_WRLCK); EINVAL for a bad type or range; EOVERFLOW if the range passes 2^63 - 1; ENOLCK
   *     if there is no memory for the lock; EINTR if interrupted while waiting; EDEADLK if waiting
   *     would deadlock
   */
  default void fcntlSetLkW(int fd, LockRequest lock) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_OFD_GETLK: finds out whether an OFD lock could be taken, without taking it. With F_UNLCK it
   * finds one of the description's own locks in the range.
   *
   * @param fd an open descriptor
   * @param lock the type of lock, and the range of bytes
   * @return a lock that conflicts with it, or empty if there is none
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EINVAL for a
   *     bad type or range; EOVERFLOW if the range passes 2^63 - 1
   */
  default Optional<HeldLock> fcntlOfdGetLk(int fd, LockRequest lock) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_OFD_SETLK: takes or releases a lock that belongs to the open file description, without
   * waiting.
   *
   * @param fd an open descriptor
   * @param lock the type of lock, and the range of bytes
   * @throws ErrnoException EBADF if {@code fd} is not open for reading (F_RDLCK) or writing
   *     (F_WRLCK); EINVAL for a bad type or range; EOVERFLOW if the range passes 2^63 - 1; ENOLCK
   *     if there is no memory for the lock; EAGAIN if another owner holds a conflicting lock
   */
  default void fcntlOfdSetLk(int fd, LockRequest lock) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * F_OFD_SETLKW: takes or releases a lock that belongs to the open file description, and waits
   * while another conflicts.
   *
   * @param fd an open descriptor
   * @param lock the type of lock, and the range of bytes
   * @throws ErrnoException EBADF if {@code fd} is not open for reading (F_RDLCK) or writing
   *     (F_WRLCK); EINVAL for a bad type or range; EOVERFLOW if the range passes 2^63 - 1; ENOLCK
   *     if there is no memory for the lock; EINTR if interrupted while waiting
   */
  default void fcntlOfdSetLkW(int fd, LockRequest lock) throws ErrnoException {
    throw NotImplemented.call("fcntl");
  }

  /**
   * Takes, converts or releases a lock on the whole file, which belongs to the open file
   * description. A conversion that fails loses the old lock.
   *
   * @param fd an open descriptor
   * @param operation LOCK_SH, LOCK_EX or LOCK_UN, and LOCK_NB in order not to wait
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EINVAL for a
   *     bad operation; ENOLCK if there is no memory for the lock; EAGAIN if it would wait under
   *     LOCK_NB; EINTR if interrupted while waiting
   */
  default void flock(int fd, FlockFlags operation) throws ErrnoException {
    throw NotImplemented.call("flock");
  }

  /**
   * Takes, tests or releases an exclusive record lock that starts at the file offset. See lockf(3).
   *
   * @param fd an open descriptor
   * @param command F_LOCK, F_TLOCK, F_TEST or F_ULOCK
   * @param length the number of bytes: 0 for all from the offset on, and negative for those before
   *     it
   * @throws ErrnoException EBADF if {@code fd} is not open, or for locking not open for writing;
   *     EINVAL for a bad command or range; EOVERFLOW if the range passes 2^63 - 1; ENOLCK if there
   *     is no memory for the lock; for a conflict EAGAIN from F_TLOCK and EACCES from F_TEST;
   *     EDEADLK or EINTR while F_LOCK waits
   */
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
