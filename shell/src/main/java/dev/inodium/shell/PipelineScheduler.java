package dev.inodium.shell;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets the processes of a pipeline take turns. Each has a thread, only to keep its place: one runs
 * at a time, until it has to wait, so the order is always the same.
 */
final class PipelineScheduler {
  /** Enough for a command to recurse as deep as a path can be long. */
  private static final long STACK_BYTES = 16 << 20;

  private final Deque<Semaphore> queue = new ArrayDeque<>();
  private int turnsInVain;
  private @Nullable Throwable failure;

  /** Queues a process's program. */
  void start(Runnable program) {
    Semaphore turn = new Semaphore(0);
    queue.add(turn);
    Thread thread =
        new Thread(
            null,
            () -> {
              turn.acquireUninterruptibly();
              try {
                check();
                program.run();
              } catch (RuntimeException | Error e) {
                fail(e);
              } finally {
                turnsInVain = 0;
                queue.remove().release();
              }
            },
            "command",
            STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
  }

  /** Lets the others run until there is a result. If nobody can go on, the line is refused. */
  <T> T await(Supplier<Optional<T>> attempt) {
    turnsInVain = 0;
    while (true) {
      check();
      Optional<T> result = attempt.get();
      if (result.isPresent()) {
        turnsInVain = 0;
        return result.get();
      }
      if (++turnsInVain > queue.size() + 1) {
        throw new LineRefused(
            "the command would wait for ever, since no other process can go on; to keep a call"
                + " blocked, type it as a call");
      }
      pass();
    }
  }

  /** Ends the programs that are left, for this reason. */
  void abandon(Throwable reason) {
    fail(reason);
    while (!queue.isEmpty()) {
      pass();
    }
  }

  private void fail(Throwable reason) {
    if (failure == null) {
      failure = reason;
    }
  }

  /** Stops the caller if any process has failed. */
  void check() {
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (failure instanceof Error error) {
      throw error;
    }
  }

  private void pass() {
    Semaphore turn = new Semaphore(0);
    queue.add(turn);
    queue.remove().release();
    turn.acquireUninterruptibly();
  }
}
