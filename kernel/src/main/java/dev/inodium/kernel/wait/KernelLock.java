package dev.inodium.kernel.wait;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's one lock, which a thread may take again while it holds it.
 *
 * <p>A call is so short that a {@code ReentrantLock} would be a fifth of it: that takes three
 * memory fences, and this takes one. The saving comes from waking nobody on release. A thread that
 * finds the lock held spins for about as long as a call lasts, and then joins a queue. The first in
 * the queue looks again between naps. After a few it becomes the heir, and newcomers wake it and
 * queue behind it.
 */
public final class KernelLock {
  private static final AtomicIntegerFieldUpdater<KernelLock> STATE =
      AtomicIntegerFieldUpdater.newUpdater(KernelLock.class, "state");

  private static final int FREE = 0;

  /** Taken by a thread that has not yet put itself in {@link #owner}. */
  private static final int CLAIMED = 1;

  private static final int OWNED = 2;

  private static final int SPINS = 32;
  private static final long SHORTEST_NAP_NANOS = 10_000;
  private static final long PATIENCE_NANOS = 50_000;
  private static final long LONGEST_NAP_NANOS = 1_000_000;

  private volatile int state;

  /** The present or last holder. Storing a reference costs a fence, so it is never cleared. */
  private @Nullable Thread owner;

  private int nesting;

  private final Object queue = new Object();
  private volatile @Nullable Thread heir;

  @SuppressWarnings("ReferenceEquality") // A subclass of Thread may have its own idea of equality.
  public void lock() {
    Thread thread = Thread.currentThread();
    if (hasHeir() || !STATE.compareAndSet(this, FREE, CLAIMED)) {
      if (state == OWNED && owner == thread) {
        nesting++;
        return;
      }
      if (hasHeir() || !spin()) {
        waitInQueue(thread);
      }
    }
    if (owner != thread) {
      owner = thread;
    }
    try {
      STATE.lazySet(this, OWNED);
    } catch (StackOverflowError e) {
      // Code under test may recurse without end. The lock must not stay claimed by nobody.
      state = FREE;
      throw e;
    }
  }

  public void unlock() {
    if (nesting > 0) {
      nesting--;
    } else {
      STATE.lazySet(this, FREE);
    }
  }

  /** Lets go of the lock until the thread is unparked or interrupted, or for no reason. */
  void sleep() {
    int held = nesting;
    nesting = 0;
    unlock();
    LockSupport.park(this);
    lock();
    nesting = held;
  }

  boolean hasHeir() {
    return heir != null;
  }

  private void waitInQueue(Thread thread) {
    LockSupport.unpark(heir);
    boolean interrupted = false;
    synchronized (queue) {
      try {
        for (long nap = SHORTEST_NAP_NANOS; !spin(); nap = Math.min(2 * nap, LONGEST_NAP_NANOS)) {
          // Not at once: handing over costs as much as hundreds of calls.
          if (nap > PATIENCE_NANOS) {
            heir = thread;
          }
          // Left set, the status would end every nap at once.
          interrupted |= Thread.interrupted();
          LockSupport.parkNanos(this, nap);
        }
      } finally {
        heir = null;
      }
    }
    if (interrupted) {
      thread.interrupt();
    }
  }

  private boolean spin() {
    for (int i = 0; i < SPINS; i++) {
      if (state == FREE && STATE.compareAndSet(this, FREE, CLAIMED)) {
        return true;
      }
      Thread.onSpinWait();
    }
    return false;
  }
}
