package dev.inodium.kernel.wait;

import static dev.inodium.vfs.Errno.EINTR;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.vfs.ErrnoException;
import java.util.Comparator;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A call that is waiting, and later its outcome. */
final class Waiter<T> {
  static final Comparator<Waiter<?>> BY_ARRIVAL =
      (one, other) -> Long.compare(one.arrival, other.arrival);

  final LockOwner process;
  final Wait<T> wait;

  /** Null once it is done. */
  Lines.@Nullable Line line;

  private final long arrival;
  final Thread thread = Thread.currentThread();
  private boolean asleep;
  private @Nullable T value;
  private @Nullable ErrnoException failure;

  Waiter(LockOwner process, Wait<T> wait, long arrival) {
    this.arrival = arrival;
    this.process = process;
    this.wait = wait;
  }

  boolean isDone() {
    return value != null || failure != null;
  }

  /** Tries again, and says whether it is done. */
  boolean retry() {
    try {
      value = wait.attempt();
    } catch (ErrnoException e) {
      failure = e;
    }
    return isDone();
  }

  /** Ends the wait early. As after a signal, a write that got some way reports how far. */
  void abort(ErrnoException why) {
    value = why.errno() == EINTR ? wait.partialResult() : null;
    failure = value == null ? why : null;
  }

  void sleepOn(KernelLock lock) {
    asleep = true;
    lock.sleep();
    asleep = false;
  }

  void finish() {
    wait.end();
    if (asleep) {
      LockSupport.unpark(thread);
    }
  }

  T outcome() throws ErrnoException {
    if (failure != null) {
      throw failure;
    }
    return requireNonNull(value);
  }
}
