package dev.inodium.grader.reference;

import static dev.inodium.grader.reference.Checks.failIf;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.LockType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The record locks on one file. */
final class Locks {
  /** From {@code start} up to, and without, {@code end}. */
  record Lock(Task owner, LockType type, long start, long end) {
    static Lock of(Task owner, OpenFile file, LockRequest request) throws ErrnoException {
      long at = file.base(request.whence()) + request.start();
      long other = request.len() == 0 ? Long.MAX_VALUE : at + request.len();
      failIf(Math.min(at, other) < 0, EINVAL);
      return new Lock(owner, request.type(), Math.min(at, other), Math.max(at, other));
    }

    HeldLock held() {
      return new HeldLock(type, start, end == Long.MAX_VALUE ? 0 : end - start, owner.pid());
    }
  }

  private final List<Lock> all = new ArrayList<>();

  /** Null if there is none. */
  Lock inTheWayOf(Lock wanted) {
    for (Lock lock : all) {
      if (lock.owner() != wanted.owner()
          && wanted.type() != F_UNLCK
          && (lock.type() == F_WRLCK || wanted.type() == F_WRLCK)
          && lock.start() < wanted.end()
          && wanted.start() < lock.end()) {
        return lock;
      }
    }
    return null;
  }

  void set(Lock wanted) {
    long start = wanted.start();
    long end = wanted.end();
    for (Lock old : List.copyOf(all)) {
      if (old.owner() == wanted.owner() && old.start() <= end && start <= old.end()) {
        all.remove(old);
        if (old.type() == wanted.type()) {
          start = Math.min(start, old.start());
          end = Math.max(end, old.end());
        } else {
          keep(new Lock(old.owner(), old.type(), old.start(), wanted.start()));
          keep(new Lock(old.owner(), old.type(), wanted.end(), old.end()));
        }
      }
    }
    if (wanted.type() != F_UNLCK) {
      keep(new Lock(wanted.owner(), wanted.type(), start, end));
    }
    all.sort(Comparator.comparing(Lock::start));
  }

  private void keep(Lock lock) {
    if (lock.start() < lock.end()) {
      all.add(lock);
    }
  }

  void release(Task owner) {
    all.removeIf(lock -> lock.owner() == owner);
  }
}
