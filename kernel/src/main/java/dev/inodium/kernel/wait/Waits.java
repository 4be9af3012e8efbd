package dev.inodium.kernel.wait;

import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ESRCH;

import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.vfs.CallBlockedException;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All the waiting calls of one kernel. Used under the kernel's lock. */
public final class Waits {
  /**
   * Linux follows a chain of waiters only this far, and misses longer cycles. See BUGS in fcntl(2).
   */
  private static final int LONGEST_CHAIN = 11;

  private record Cancellation(LockOwner process, LockOwner file) {
    boolean covers(Waiter<?> waiter) {
      return waiter.process.equals(process) && waiter.wait.isOn(file);
    }
  }

  private final KernelLock lock;
  private final boolean suspendsCalls;
  private final List<Waiter<?>> waiting = new ArrayList<>();
  private final Map<LockOwner, Waiter<?>> suspended = new HashMap<>();

  private final List<Cancellation> cancellations = new ArrayList<>();

  private Runnable onWait = () -> {};

  public Waits(KernelLock lock, boolean suspendsCalls) {
    this.lock = lock;
    this.suspendsCalls = suspendsCalls;
  }

  /** Finishes the call, now or when it becomes possible. */
  public <T> T complete(LockOwner process, Wait<T> wait) throws ErrnoException {
    T immediate = wait.attempt();
    if (immediate != null) {
      return immediate;
    }
    Waiter<T> waiter = new Waiter<>(process, wait);
    wait.begin();
    waiting.add(waiter);
    onWait.run();
    endCancelled();
    // What it has done so far may let another call go on, and that one this.
    settle();
    if (suspendsCalls && !waiter.isDone()) {
      suspended.put(process, waiter);
      throw new CallBlockedException();
    }
    while (!waiter.isDone() && !waiter.thread.isInterrupted()) {
      waiter.sleepOn(lock);
    }
    if (waiting.remove(waiter)) {
      waiter.abort(EINTR.because("the waiting thread was interrupted"));
    }
    return waiter.outcome();
  }

  /** Lets every waiting call get as far as it now can. */
  public void settle() {
    boolean changed = !waiting.isEmpty();
    while (changed) {
      changed = false;
      for (int i = 0; i < waiting.size(); i++) {
        changed |= waiting.get(i).retry();
      }
      waiting.removeIf(Waiter::isDone);
    }
  }

  /** Whether the process has a suspended call that is still waiting. */
  public boolean isBlocked(LockOwner process) {
    Waiter<?> waiter = suspended.get(process);
    return waiter != null && !waiter.isDone();
  }

  /** Runs the action in each thread whose call begins to wait. */
  public void onWait(Runnable action) {
    onWait = action;
  }

  public boolean hasSuspendedCall(LockOwner process) {
    return suspendsCalls && suspended.containsKey(process);
  }

  public Result resume(LockOwner process) throws ErrnoException {
    Waiter<?> waiter = suspended.get(process);
    if (waiter == null) {
      throw EINVAL.because("no call of this process is blocked");
    }
    if (!waiter.isDone()) {
      return Result.BLOCKED;
    }
    suspended.remove(process);
    try {
      return new Result.Success(waiter.outcome());
    } catch (ErrnoException e) {
      return Result.Failure.of(e);
    }
  }

  /** While it is set, the process's waits on the description fail with EINTR, new ones too. */
  public void setCancelled(LockOwner process, LockOwner file, boolean cancelled) {
    if (cancelled) {
      cancellations.add(new Cancellation(process, file));
      endCancelled();
    } else {
      cancellations.remove(new Cancellation(process, file));
    }
  }

  private void endCancelled() {
    for (Waiter<?> waiter : waiting) {
      if (cancellations.stream().anyMatch(cancellation -> cancellation.covers(waiter))) {
        waiter.abort(EINTR.because("another thread is closing the descriptor"));
      }
    }
    waiting.removeIf(Waiter::isDone);
  }

  /** Fails the waiting calls of a process that is ending. */
  public void abortAll(LockOwner process) {
    if (suspendsCalls) {
      suspended.remove(process);
    }
    cancellations.removeIf(cancellation -> cancellation.process.equals(process));
    for (Waiter<?> waiter : waiting) {
      if (waiter.process.equals(process)) {
        waiter.abort(ESRCH.because("the process ended while the call was waiting"));
      }
    }
    waiting.removeIf(Waiter::isDone);
  }

  /** Whether the holder of a lock is waiting, maybe through others, for the process. */
  public boolean wouldDeadlock(LockOwner process, LockOwner holder) {
    LockOwner next = holder;
    for (int steps = 0; steps < LONGEST_CHAIN && next != null; steps++) {
      next = blockerOf(next);
      if (process.equals(next)) {
        return true;
      }
    }
    return false;
  }

  private @Nullable LockOwner blockerOf(LockOwner owner) {
    for (Waiter<?> waiter : waiting) {
      LockOwner blocker = waiter.isDone() ? null : waiter.wait.blockerOf(owner);
      if (blocker != null) {
        return blocker;
      }
    }
    return null;
  }

  public List<Wait<?>> toList() {
    return waiting.stream().<Wait<?>>map(waiter -> waiter.wait).toList();
  }
}
