package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENOLCK;
import static dev.inodium.vfs.Errno.EOVERFLOW;
import static dev.inodium.vfs.FlockFlags.LOCK_EX;
import static dev.inodium.vfs.FlockFlags.LOCK_NB;
import static dev.inodium.vfs.FlockFlags.LOCK_SH;
import static dev.inodium.vfs.FlockFlags.LOCK_UN;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;

import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.LockWait;
import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.kernel.lock.Range;
import dev.inodium.kernel.lock.RangeLocks;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.LockType;
import java.util.List;
import java.util.Optional;

/** The calls that take, release and test locks. See fcntl(2) and flock(2). */
public final class Locking {
  /** A kind of flock that Linux once had and now ignores. */
  private static final FlockFlags LOCK_MAND = new FlockFlags(32);

  /** Who owns a byte-range lock. */
  public enum Owner {
    PROCESS,
    DESCRIPTION
  }

  private final Services services;

  public Locking(Services services) {
    this.services = services;
  }

  public Optional<HeldLock> test(Task task, int fd, Owner owner, LockRequest request)
      throws ErrnoException {
    Description file = task.descriptors().get(fd);
    if (owner == Owner.PROCESS && request.type() != F_RDLCK && request.type() != F_WRLCK) {
      throw EINVAL.because("F_GETLK asks about F_RDLCK or F_WRLCK");
    }
    Range range = range(owner == Owner.PROCESS ? task : file, file, request);
    RangeLocks locks = file.inode().locks().records();
    return Optional.ofNullable(
            range.type() == F_UNLCK ? locks.own(range) : locks.conflict(range, range.owner()))
        .map(Range::describe);
  }

  public void set(Task task, int fd, Owner owner, LockRequest request, boolean mayWait)
      throws ErrnoException {
    Description file = task.descriptors().get(fd);
    Range range = range(owner == Owner.PROCESS ? task : file, file, request);
    if (range.type() == F_RDLCK && !file.flags().readable()) {
      throw EBADF.because("a shared lock needs a descriptor that is open for reading");
    }
    if (range.type() == F_WRLCK && !file.flags().writable()) {
      throw EBADF.because("an exclusive lock needs a descriptor that is open for writing");
    }
    RangeLocks locks = file.inode().locks().records();
    if (range.type() == F_UNLCK) {
      locks.set(range, services.memory());
      return;
    }
    services.memory().requireRoom(ENOLCK);
    services
        .waits()
        .complete(
            task,
            new LockWait<>(
                file,
                locks,
                range,
                range.owner(),
                mayWait,
                () -> {
                  // No later close would release a process's lock whose descriptor went during the
                  // wait.
                  if (owner == Owner.PROCESS && task.descriptors().find(fd) != file) {
                    throw EBADF.because("the descriptor was closed while the call waited");
                  }
                  return grant(locks, range);
                }));
  }

  public void flock(Task task, int fd, FlockFlags operation) throws ErrnoException {
    if (operation.has(LOCK_MAND)) {
      return;
    }
    FlockFlags kind = operation.without(LOCK_NB);
    if (!List.of(LOCK_SH, LOCK_EX, LOCK_UN).contains(kind)) {
      throw EINVAL.because("the operation is one of LOCK_SH, LOCK_EX and LOCK_UN");
    }
    Description file = task.descriptors().get(fd);
    RangeLocks locks = file.inode().locks().flocks();
    if (kind.equals(LOCK_UN)) {
      locks.release(file, services.memory());
      return;
    }
    if (!file.flags().readable() && !file.flags().writable()) {
      throw EBADF.because("the descriptor is open neither for reading nor for writing");
    }
    Range whole = new Range(file, kind.equals(LOCK_EX) ? F_WRLCK : F_RDLCK, 0, Long.MAX_VALUE);
    if (!locks.contains(whole)) {
      services.memory().requireRoom(ENOLCK);
      // Converting is not atomic: the old lock goes first, and stays gone if the new one is
      // refused.
      locks.release(file, services.memory());
      services
          .waits()
          .complete(
              task,
              new LockWait<>(
                  file, locks, whole, file, !operation.has(LOCK_NB), () -> grant(locks, whole)));
    }
  }

  private int grant(RangeLocks locks, Range range) {
    locks.set(range, services.memory());
    return 0;
  }

  private static Range range(LockOwner owner, Description file, LockRequest request)
      throws ErrnoException {
    long base =
        switch (request.whence()) {
          case SEEK_SET -> 0;
          case SEEK_CUR -> file.offset();
          case SEEK_END -> file.inode().size();
          default -> throw EINVAL.because("whence is SEEK_SET, SEEK_CUR or SEEK_END");
        };
    long length = request.len();
    if (request.start() > Long.MAX_VALUE - base) {
      throw EOVERFLOW.because("the range starts past 2^63 - 1");
    }
    long start = base + request.start();
    if (start < 0 || (length < 0 && start + length < 0)) {
      throw EINVAL.because("the range starts before the file does");
    }
    if (length > 0 && length - 1 > Long.MAX_VALUE - start) {
      throw EOVERFLOW.because("the range ends past 2^63 - 1");
    }
    if (request.type() == LockType.INVALID) {
      throw EINVAL.because("the type is F_RDLCK, F_WRLCK or F_UNLCK");
    }
    return length < 0
        ? new Range(owner, request.type(), start + length, start - 1)
        : new Range(
            owner, request.type(), start, length == 0 ? Long.MAX_VALUE : start + length - 1);
  }
}
