package dev.inodium.kernel.gate;

import static dev.inodium.vfs.Errno.ESRCH;

import dev.inodium.kernel.process.Task;
import dev.inodium.kernel.wait.KernelLock;
import dev.inodium.kernel.wait.Waits;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import java.util.function.Supplier;

/**
 * The one way into the kernel. It holds the kernel's only lock for the whole of a call, which makes
 * every call atomic, and afterwards lets waiting calls go on.
 */
final class Gate {
  interface Body<T> {
    T run() throws ErrnoException;
  }

  /** The body of a call that returns nothing. */
  interface Action extends Body<Integer> {
    void act() throws ErrnoException;

    @Override
    default Integer run() throws ErrnoException {
      act();
      return 0;
    }
  }

  private final KernelLock lock = new KernelLock();
  private final Waits waits;

  Gate(boolean suspendsCalls) {
    waits = new Waits(lock, suspendsCalls);
  }

  Waits waits() {
    return waits;
  }

  /**
   * Begins a call, which must then be {@link #admit admitted}, and {@link #leave} however it ends.
   * Open, close, pread and stat take these steps themselves: a lambda costs them objects, and two
   * of the levels that the JIT will inline.
   */
  void enter() {
    lock.lock();
  }

  void admit(Task task) throws ErrnoException {
    requireAlive(task);
    if (waits.hasSuspendedCall(task)) {
      throw new IllegalStateException(
          "process " + task.pid() + " is blocked, and can only resume() or exit()");
    }
  }

  private static void requireAlive(Task task) throws ErrnoException {
    if (!task.isAlive()) {
      throw ESRCH.because("the process has ended");
    }
  }

  /** Makes a call. The name and paths are for the exception. */
  <T> T call(Task task, String name, Body<T> body, PathName... paths) throws ErrnoException {
    enter();
    try {
      admit(task);
      return body.run();
    } catch (ErrnoException e) {
      throw e.in(name, paths);
    } finally {
      leave();
    }
  }

  /** Makes one of the calls that are left to a process whose last call is suspended. */
  <T> T callEvenIfBlocked(Task task, String name, Body<T> body) throws ErrnoException {
    lock.lock();
    try {
      requireAlive(task);
      return body.run();
    } catch (ErrnoException e) {
      throw e.in(name);
    } finally {
      leave();
    }
  }

  /** Makes a call that returns nothing. */
  void run(Task task, String name, Action action, PathName... paths) throws ErrnoException {
    call(task, name, action, paths);
  }

  /** Does something under the lock that is no call of a process. */
  <T> T locked(Supplier<T> body) {
    lock.lock();
    try {
      return body.get();
    } finally {
      leave();
    }
  }

  void leave() {
    try {
      waits.settle();
    } finally {
      lock.unlock();
    }
  }
}
