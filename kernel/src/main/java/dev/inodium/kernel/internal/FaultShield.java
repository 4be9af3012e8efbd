package dev.inodium.kernel.internal;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Marks the calls that a runtime makes for its own ends. They are traced, but cannot be failed. */
public final class FaultShield {
  private final Set<Thread> shielded = ConcurrentHashMap.newKeySet();

  /** Calls to shield. */
  public interface Calls<T, E extends Exception> {
    T make() throws E;
  }

  public <T, E extends Exception> T around(Calls<T, E> calls) throws E {
    boolean isOutermost = shielded.add(Thread.currentThread());
    try {
      return calls.make();
    } finally {
      if (isOutermost) {
        shielded.remove(Thread.currentThread());
      }
    }
  }

  public boolean coversThisThread() {
    return !shielded.isEmpty() && shielded.contains(Thread.currentThread());
  }
}
