package dev.inodium.kernel.proc;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.inside.Inside;

/**
 * Wakes a thread from a waiting call without touching its Java interrupt status. See
 * pthread_kill(3).
 */
public final class Signals {
  private Signals() {}

  /** Until {@link #clear}, a call of the thread that has to wait fails with EINTR. */
  public static void send(Kernel kernel, Thread thread) {
    Inside inside = Inside.of(kernel);
    inside.locked(
        () -> {
          inside.waits().signal(thread);
          return 0;
        });
  }

  public static void clear(Kernel kernel, Thread thread) {
    Inside inside = Inside.of(kernel);
    inside.locked(
        () -> {
          inside.waits().clearSignal(thread);
          return 0;
        });
  }
}
