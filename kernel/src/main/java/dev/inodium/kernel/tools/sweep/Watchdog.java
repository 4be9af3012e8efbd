package dev.inodium.kernel.tools.sweep;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** Interrupts the thread that made it, once that has been quiet for too long. */
public final class Watchdog implements AutoCloseable {
  private final Thread watched = Thread.currentThread();
  private final Predicate<Duration> isTooLong;
  private volatile long lastFed = System.nanoTime();
  private CompletableFuture<Boolean> alarm = new CompletableFuture<>();
  private boolean isClosed;
  private boolean hasInterrupted;

  /** The predicate is asked once a second, in another thread. */
  public Watchdog(Predicate<Duration> isTooLong) {
    this.isTooLong = isTooLong;
    arm();
  }

  public void feed() {
    lastFed = System.nanoTime();
  }

  private synchronized void arm() {
    if (!isClosed) {
      alarm = new CompletableFuture<>();
      var unused =
          alarm
              .completeOnTimeout(true, 1, TimeUnit.SECONDS)
              .thenAccept(
                  rings -> {
                    if (rings) {
                      look();
                    }
                  });
    }
  }

  private void look() {
    if (isTooLong.test(Duration.ofNanos(System.nanoTime() - lastFed))) {
      interrupt();
    }
    arm();
  }

  private synchronized void interrupt() {
    if (!isClosed) {
      hasInterrupted = true;
      watched.interrupt();
    }
  }

  @Override
  public synchronized void close() {
    isClosed = true;
    alarm.complete(false);
    if (hasInterrupted) {
      Thread.interrupted();
    }
  }
}
