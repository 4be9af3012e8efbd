package dev.inodium.kernel.wait;

import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ESRCH;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.vfs.CallBlockedException;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All the waiting calls of one kernel. Used under the kernel's lock. */
public final class Waits {
  /**
   * Linux follows a chain of waiters only this far, and misses longer cycles. See BUGS in fcntl(2).
   */
  private static final int LONGEST_CHAIN = 11;

  private record Cancellation(LockOwner process, LockOwner file) {
    boolean covers(Waiter<?> waiter) {
      return waiter.process.equals(process) && waiter.wait.file().equals(file);
    }
  }

  private final KernelLock lock;
  private final boolean suspendsCalls;
  private final Lines lines = new Lines();

  /** Each waiter stands here twice: under its process, and under its description. */
  private final Map<LockOwner, Set<Waiter<?>>> byOwner = new HashMap<>();

  private final Map<LockOwner, Waiter<?>> suspended = new HashMap<>();

  private final List<Cancellation> cancellations = new ArrayList<>();

  private long arrivals;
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
    Waiter<T> waiter = new Waiter<>(process, wait, arrivals++);
    wait.begin();
    lines.add(waiter, wait.channel());
    for (LockOwner owner : List.of(process, wait.file())) {
      byOwner.computeIfAbsent(owner, key -> new LinkedHashSet<>()).add(waiter);
    }
    onWait.run();
    endIfCancelled(waiter);
    // What it has done so far may let another call go on, and that one this.
    settle();
    if (suspendsCalls && !waiter.isDone()) {
      suspended.put(process, waiter);
      throw new CallBlockedException();
    }
    while (!waiter.isDone() && !waiter.thread.isInterrupted()) {
      waiter.sleepOn(lock);
    }
    if (!waiter.isDone()) {
      abort(waiter, EINTR.because("the waiting thread was interrupted"));
    }
    return waiter.outcome();
  }

  /** Says that a {@link Channel}'s source has changed. Its waiters try again at {@link #settle}. */
  public void wake(Object source) {
    lines.wake(source);
  }

  /** Lets the calls that have been woken get as far as they now can, the earliest first. */
  public void settle() {
    for (Waiter<?> due = lines.firstDue(); due != null; due = lines.firstDue()) {
      retry(due);
    }
  }

  private void retry(Waiter<?> waiter) {
    if (waiter.retry()) {
      finish(waiter);
    } else if (waiter.wait.speaksForItsLine()) {
      lines.moveLineOf(waiter, waiter.wait.channel());
    } else {
      lines.remove(waiter);
      lines.add(waiter, waiter.wait.channel());
    }
  }

  private void abort(Waiter<?> waiter, ErrnoException why) {
    waiter.abort(why);
    finish(waiter);
  }

  private void finish(Waiter<?> waiter) {
    lines.remove(waiter);
    for (LockOwner owner : List.of(waiter.process, waiter.wait.file())) {
      Set<Waiter<?>> waiters = requireNonNull(byOwner.get(owner));
      waiters.remove(waiter);
      if (waiters.isEmpty()) {
        byOwner.remove(owner);
      }
    }
    waiter.finish();
  }

  /** Whether a call of the process, or on the description, is waiting. */
  public boolean isWaiting(LockOwner owner) {
    return byOwner.containsKey(owner);
  }

  private List<Waiter<?>> waitersOf(LockOwner owner) {
    return byOwner.isEmpty() ? List.of() : List.copyOf(byOwner.getOrDefault(owner, Set.of()));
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
      waitersOf(file).forEach(this::endIfCancelled);
    } else {
      cancellations.remove(new Cancellation(process, file));
    }
  }

  private void endIfCancelled(Waiter<?> waiter) {
    if (!waiter.isDone()
        && cancellations.stream().anyMatch(cancellation -> cancellation.covers(waiter))) {
      abort(waiter, EINTR.because("another thread is closing the descriptor"));
    }
  }

  /** Fails the waiting calls of a process that is ending. */
  public void abortAll(LockOwner process) {
    if (suspendsCalls) {
      suspended.remove(process);
    }
    cancellations.removeIf(cancellation -> cancellation.process.equals(process));
    for (Waiter<?> waiter : waitersOf(process)) {
      abort(waiter, ESRCH.because("the process ended while the call was waiting"));
    }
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
    for (Waiter<?> waiter : byOwner.getOrDefault(owner, Set.of())) {
      Channel channel = requireNonNull(waiter.line).channel();
      LockOwner blocker = channel != null ? waiter.wait.blockerOf(owner, channel) : null;
      if (blocker != null) {
        return blocker;
      }
    }
    return null;
  }

  public List<Wait<?>> toList() {
    return byOwner.values().stream()
        .flatMap(Set::stream)
        .distinct()
        .sorted(Waiter.BY_ARRIVAL)
        .<Wait<?>>map(waiter -> waiter.wait)
        .toList();
  }
}
