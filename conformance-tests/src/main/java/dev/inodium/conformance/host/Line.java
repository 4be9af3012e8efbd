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
 * The way to one script process's agent: lets one call through at a time, and deals with calls that
 * wait.
 */
final class Line {
  static final long RUNNING = -1;

  private static final long FINISHED = -2;
  private static final long GLANCE_NANOS = 50_000;
  private static final long POLL_NANOS = 5_000_000;

  interface Work<T> {
    T run() throws ErrnoException;
  }

  final Agent agent;

  private final Jail jail;
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicBoolean hungUp = new AtomicBoolean();
  private volatile @Nullable Work<?> suspended;
  private @Nullable Path proc;

  Line(Jail jail, Agent agent) {
    this.jail = jail;
    this.agent = agent;
  }

  /** Does work with the agent while no other thread does. */
  <T> T alone(Work<T> work) throws ErrnoException {
    lock.lock();
    try {
      if (agent.isKilled()) {
        agent.requireAlive();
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
    return alone(() -> agent.call(sys, arguments));
  }

  /** A call that fills a structure. */
  <T> T struct(Function<ByteBuffer, T> decoder, Sys sys, Object... arguments)
      throws ErrnoException {
    return alone(
        () -> {
          agent.call(sys, arguments);
          return decoder.apply(agent.mailbox.data(Structs.LARGEST));
        });
  }

  /** A call that fills as many bytes as it returns. */
  <T> T filled(Function<ByteBuffer, T> decoder, Sys sys, Object... arguments)
      throws ErrnoException {
    return alone(() -> decoder.apply(agent.mailbox.data((int) agent.call(sys, arguments))));
  }

  /** A call that may wait for another process. */
  <T> T waiting(LongFunction<T> decoder, Sys sys, Object... arguments) throws ErrnoException {
    return alone(
        () -> {
          agent.mailbox.post(sys, null, arguments);
          Work<T> outcome = () -> decoder.apply(agent.finish(sys));
          if (jail.config.suspendsCalls()) {
            suspendIfAsleep(outcome);
          } else {
            awaitInterruptibly();
          }
          return outcome.run();
        });
  }

  private void suspendIfAsleep(Work<?> outcome) {
    if (agent.mailbox.awaitAnswer(GLANCE_NANOS)) {
      return;
    }
    suspended = outcome;
    jail.settle();
    if (agent.mailbox.state() != Mailbox.ANSWERED) {
      throw new CallBlockedException();
    }
    suspended = null;
  }

  private void awaitInterruptibly() throws ErrnoException {
    while (!agent.mailbox.awaitAnswer(POLL_NANOS)) {
      agent.requireAlive();
      // Sent again each time, since one that comes before the call begins is lost.
      if (Thread.currentThread().isInterrupted()) {
        jail.supervisor.signal(agent, Agent.SIGUSR1);
      }
    }
    agent.requireAlive();
  }

  Result resume() throws ErrnoException {
    agent.requireAlive();
    Work<?> outcome = suspended;
    if (outcome == null) {
      throw EINVAL.because("no call of this process is blocked").in("resume");
    }
    jail.settle();
    if (agent.mailbox.state() != Mailbox.ANSWERED) {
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
    return suspended != null && !agent.isKilled();
  }

  /** {@link #RUNNING}, or else a number that stays the same only while the agent does nothing. */
  long activity() {
    int state = agent.mailbox.state();
    if (state != Mailbox.ACCEPTED) {
      return state == Mailbox.ANSWERED ? FINISHED : RUNNING;
    }
    try {
      if (proc == null) {
        proc = jail.supervisor.procOf(agent);
      }
      String status = Files.readString(proc.resolve("status"));
      String processState = Structs.field(status, "State");
      if (processState.equals("Z")) {
        throw new IllegalStateException("something outside killed a process of the host backend");
      }
      // Only a wait for another process sleeps interruptibly.
      return processState.equals("S") && agent.mailbox.state() == Mailbox.ACCEPTED
          ? Long.parseLong(Structs.field(status, "voluntary_ctxt_switches"))
          : RUNNING;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Kills the agent, which ends any call that another thread is waiting in. */
  void hangUp() throws ErrnoException {
    agent.markKilled();
    if (hungUp.getAndSet(true)) {
      return;
    }
    jail.supervisor.kill(agent);
    lock.lock();
    try {
      jail.supervisor.recycle(agent);
    } finally {
      lock.unlock();
    }
  }
}
