package dev.inodium.jqwik;

import dev.inodium.nio.jdk.Unobserved;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Ends a process whose call waits too long. jqwik has no time limit, and code that opens a
 * generated FIFO would otherwise hang instead of failing.
 */
final class WaitLimit implements Interceptor, AutoCloseable {
  private static final int LOOKS_PER_LIMIT = 5;

  private static final class Pending {
    final UnixProcess process;
    final Call call;
    int seenWaiting;

    Pending(UnixProcess process, Call call) {
      this.process = process;
      this.call = call;
    }
  }

  private final long millis;
  private final Map<Thread, Pending> pending = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable AssertionError> failure = new AtomicReference<>();
  private volatile @Nullable Future<?> nextLook;
  private volatile boolean closed;

  WaitLimit(long millis) {
    this.millis = millis;
    if (millis > 0) {
      lookLater();
    }
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    pending.put(Thread.currentThread(), new Pending(process, call));
    try {
      return call.invoke(process);
    } finally {
      pending.remove(Thread.currentThread());
    }
  }

  /** On the JDK's timer thread, since the code under test may have filled the common pool. */
  private void lookLater() {
    nextLook =
        CompletableFuture.runAsync(
            this::look,
            CompletableFuture.delayedExecutor(
                Math.max(1, millis / LOOKS_PER_LIMIT), TimeUnit.MILLISECONDS, Runnable::run));
  }

  /** It counts looks and not time, so that a pause of the whole JVM is not taken for a wait. */
  private void look() {
    pending.forEach(
        (thread, made) -> {
          boolean waits =
              thread.getState() == Thread.State.WAITING
                  || thread.getState() == Thread.State.TIMED_WAITING;
          if (waits && ++made.seenWaiting > LOOKS_PER_LIMIT) {
            AssertionError error =
                new AssertionError(
                    made.call
                        + " still waited after "
                        + millis
                        + " ms; if it is meant to, raise @FreshFiles(maxWaitMillis)");
            error.setStackTrace(thread.getStackTrace());
            failure.compareAndSet(null, error);
            Call.of("exit").invoke(Unobserved.of(made.process));
          }
        });
    if (!closed) {
      lookLater();
    }
  }

  Optional<AssertionError> failure() {
    return Optional.ofNullable(failure.get());
  }

  @Override
  public void close() {
    closed = true;
    Optional.ofNullable(nextLook).ifPresent(look -> look.cancel(false));
  }
}
