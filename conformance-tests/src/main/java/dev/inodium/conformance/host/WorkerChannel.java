package dev.inodium.conformance.host;

import static dev.inodium.vfs.Errno.EINVAL;

import dev.inodium.vfs.CallBlockedException;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The way to one script process's worker: lets one call through at a time, and deals with calls
 * that wait.
 */
final class WorkerChannel {
  static final long RUNNING = -1;

  private static final long FINISHED = -2;
  private static final long GLANCE_NANOS = 50_000;
  private static final long POLL_NANOS = 5_000_000;

  interface Work<T> {
    T run() throws ErrnoException;
  }

  final Worker worker;

  private final Jail jail;
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicBoolean hungUp = new AtomicBoolean();
  private volatile @Nullable Work<?> suspended;
  private @Nullable Path proc;

  WorkerChannel(Jail jail, Worker worker) {
    this.jail = jail;
    this.worker = worker;
  }

  /** Does work with the worker while no other thread does. */
  <T> T alone(Work<T> work) throws ErrnoException {
    lock.lock();
    try {
      if (worker.isKilled()) {
        worker.requireAlive();
      }
      if (suspended != null) {
        throw new IllegalStateException("the process is blocked, and can only resume() or exit()");
      }
      return work.run();
    } finally {
      lock.unlock();
      jail.settle();
    }
  }

  long call(Sys sys, Object... arguments) throws ErrnoException {
    return alone(() -> worker.call(sys, arguments));
  }

  /** A call that fills a structure. */
  <T> T struct(Function<ByteBuffer, T> decoder, Sys sys, Object... arguments)
      throws ErrnoException {
    return alone(
        () -> {
          worker.call(sys, arguments);
          return decoder.apply(worker.mailbox.data(Structs.LARGEST));
        });
  }

  /** A call that fills as many bytes as it returns. */
  <T> T filled(Function<ByteBuffer, T> decoder, Sys sys, Object... arguments)
      throws ErrnoException {
    return alone(() -> decoder.apply(worker.mailbox.data((int) worker.call(sys, arguments))));
  }

  /** A call that may wait for another process. */
  <T> T waiting(LongFunction<T> decoder, Sys sys, Object... arguments) throws ErrnoException {
    return alone(
        () -> {
          worker.mailbox.post(sys, null, arguments);
          Work<T> outcome = () -> decoder.apply(worker.finish(sys));
          if (jail.config.suspendsCalls()) {
            suspendIfAsleep(outcome);
          } else {
            awaitInterruptibly();
          }
          return outcome.run();
        });
  }

  private void suspendIfAsleep(Work<?> outcome) {
    if (worker.mailbox.awaitAnswer(GLANCE_NANOS)) {
      return;
    }
    suspended = outcome;
    jail.settle();
    if (worker.mailbox.state() != Mailbox.ANSWERED) {
      throw new CallBlockedException();
    }
    suspended = null;
  }

  private void awaitInterruptibly() throws ErrnoException {
    while (!worker.mailbox.awaitAnswer(POLL_NANOS)) {
      worker.requireAlive();
      // Sent again each time, since one that comes before the call begins is lost.
      if (Thread.currentThread().isInterrupted()) {
        jail.supervisor.signal(worker, Worker.SIGUSR1);
      }
    }
    worker.requireAlive();
  }

  Result resume() throws ErrnoException {
    worker.requireAlive();
    Work<?> outcome = suspended;
    if (outcome == null) {
      throw EINVAL.because("no call of this process is blocked").in("resume");
    }
    jail.settle();
    if (worker.mailbox.state() != Mailbox.ANSWERED) {
      return Result.BLOCKED;
    }
    suspended = null;
    try {
      return new Result.Success(outcome.run());
    } catch (ErrnoException e) {
      return Result.Failure.of(e);
    }
  }

  boolean isSuspended() {
    return suspended != null && !worker.isKilled();
  }

  /** {@link #RUNNING}, or else a number that stays the same only while the worker does nothing. */
  long activity() {
    int state = worker.mailbox.state();
    if (state != Mailbox.ACCEPTED) {
      return state == Mailbox.ANSWERED ? FINISHED : RUNNING;
    }
    try {
      if (proc == null) {
        proc = jail.supervisor.procOf(worker);
      }
      String status = Files.readString(proc.resolve("status"));
      String processState = Structs.field(status, "State");
      if (processState.equals("Z")) {
        throw new IllegalStateException("something outside killed a process of the host backend");
      }
      // Only a wait for another process, or for a FUSE server, sleeps interruptibly.
      return processState.equals("S")
              && !(jail.isOnFuse && mayWaitForFuse(proc))
              && worker.mailbox.state() == Mailbox.ACCEPTED
          ? Long.parseLong(Structs.field(status, "voluntary_ctxt_switches"))
          : RUNNING;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** On a busy machine a sleeper can stay on the run queue for a while, and its place reads 0. */
  private static boolean mayWaitForFuse(Path proc) throws IOException {
    Path place = proc.resolve("wchan");
    return Files.exists(place) && Files.readString(place).matches("0|request_wait_answer|.*fuse.*");
  }

  /** Kills the worker, which ends any call that another thread is waiting in. */
  void hangUp() throws ErrnoException {
    worker.markKilled();
    if (hungUp.getAndSet(true)) {
      return;
    }
    jail.supervisor.kill(worker);
    lock.lock();
    try {
      jail.supervisor.recycle(worker);
    } finally {
      lock.unlock();
    }
  }
}
