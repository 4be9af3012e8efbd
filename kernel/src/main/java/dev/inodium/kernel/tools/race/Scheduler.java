package dev.inodium.kernel.tools.race;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.process.Task;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of several processes, of which exactly one thread runs at any time. A thread that reaches
 * a call decides whose call is next and hands over, so the fields here need no lock: each handover
 * is a semaphore's.
 *
 * <p>The kernel must suspend calls that wait, so that no thread sleeps anywhere but here.
 */
public final class Scheduler implements Interceptor, AutoCloseable {
  /** A process that polls would otherwise never let the one that it waits for run. */
  private static final int TIME_SLICE = 500;

  private static final int MOST_STEPS = 100_000;
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /**
   * A step at which other processes could have gone, and whether the one that did was simply going
   * on.
   *
   * @param history a hash of the calls before it, by process and name
   */
  public record Decision(int step, List<Integer> others, boolean preempts, long history) {}

  public record Failure(String words, @Nullable Throwable cause) {}

  /** Unwinds a thread whose run is over. */
  private static final class Abandoned extends Error {
    private static final long serialVersionUID = 1;

    Abandoned() {
      super("the run of this schedule is over", null, false, false);
    }
  }

  private final class Actor {
    final int pid;
    final Thread thread;
    final Semaphore turn = new Semaphore(0);
    boolean started;
    boolean finished;
    boolean hasCalled;
    @Nullable CallSite blockedIn;

    final Polling polling = new Polling();

    Actor(UnixProcess process, Supplier<Optional<Throwable>> code) {
      pid = process.pid();
      thread = new Thread(() -> live(this, process, code), "inodium process " + pid);
      thread.setDaemon(true);
    }
  }

  private final Schedule wanted;
  private final @Nullable SeededRandom random;
  private final double switchChance;
  private final List<Actor> actors = new ArrayList<>();
  private final List<Decision> decisions = new ArrayList<>();
  private final NavigableMap<Integer, Integer> taken = new TreeMap<>();
  private final Semaphore controllersTurn = new Semaphore(0);
  private final Thread controller = Thread.currentThread();
  private @Nullable Internals internals;
  private @Nullable Failure failure;
  private final AtomicInteger step = new AtomicInteger();
  private int sliceUsed;
  private boolean onlyWaitedLonger;
  private long history;
  private @Nullable CallSite lastPreempted;
  private volatile boolean over;

  /** Told of a call that the scheduler cannot control, since the code may swallow the refusal. */
  private final Consumer<IllegalStateException> refusals;

  private volatile boolean isChecking;

  /** Follows the schedule, or with a source of chance switches at random. */
  public Scheduler(
      Schedule wanted, @Nullable SeededRandom random, Consumer<IllegalStateException> refusals) {
    this.refusals = refusals;
    this.wanted = wanted;
    this.random = random;
    // Some races need many switches, and others a long run without any.
    this.switchChance = random == null ? 0 : 1.0 / (2 << random.nextBelow(5));
  }

  /** The code gives what it threw. */
  public void add(UnixProcess process, Supplier<Optional<Throwable>> code) {
    actors.add(new Actor(process, code));
  }

  /** Runs the processes to their end, or to the first failure. */
  public @Nullable Failure run(Internals kernel) {
    internals = kernel;
    // Each runs up to its first call, so that every later choice is between calls.
    for (Actor actor : actors) {
      if (failure == null) {
        actor.thread.start();
        awaitControl();
      }
    }
    Actor first = choose(null);
    if (first != null) {
      first.turn.release();
      awaitControl();
    }
    isChecking = true;
    return failure;
  }

  public Schedule taken() {
    return new Schedule(taken);
  }

  /** Whether the schedule did nothing but make a loop wait longer than another schedule does. */
  public boolean onlyWaitedLonger() {
    return onlyWaitedLonger;
  }

  /** The call before which the schedule last took the turn from a process. */
  public Optional<CallSite> lastPreempted() {
    return Optional.ofNullable(lastPreempted);
  }

  /** The processes that made no call but their exit. */
  public List<Integer> idle() {
    return actors.stream().filter(actor -> !actor.hasCalled).map(actor -> actor.pid).toList();
  }

  public List<Decision> decisions() {
    return decisions;
  }

  private void awaitControl() {
    try {
      for (int seen = step.get();
          !controllersTurn.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS);
          seen = step.get()) {
        if (seen == step.get()) {
          throw new IllegalStateException(
              "no process has made a call for "
                  + PATIENCE.toSeconds()
                  + " s. Processes may share only files: one that waits for a Java lock, a queue"
                  + " or a WatchService waits for ever");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the exploration was interrupted", e);
    }
  }

  private void live(Actor actor, UnixProcess process, Supplier<Optional<Throwable>> code) {
    Optional<Throwable> thrown;
    try {
      thrown = code.get();
      if (thrown.isEmpty() && task(actor) != null) {
        Call.of("exit").invoke(process);
      }
    } catch (Error e) {
      thrown = Optional.of(e);
    }
    if (over) {
      return;
    }
    thrown.ifPresent(
        cause -> failure = new Failure("process " + actor.pid + " fails: " + cause, cause));
    actor.finished = true;
    handOver(actor.started ? choose(actor) : null);
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    Thread thread = Thread.currentThread();
    if (thread.equals(controller) || (isChecking && isAfterTheRace(process, call))) {
      return call.invoke(process);
    }
    Actor actor =
        actors.stream()
            .filter(candidate -> candidate.thread.equals(thread) && candidate.pid == process.pid())
            .findFirst()
            .orElseThrow(() -> refuse(new Step(process.pid(), call)));
    actor.hasCalled |= !call.name().equals("exit");
    if (actor.started && !over && wanted.switches().containsKey(step.get())) {
      lastPreempted = CallSite.of(new Step(actor.pid, call));
    }
    awaitTurn(actor);
    history = SeededRandom.mix(history + actor.pid) + call.name().hashCode();
    Result result = call.invoke(process);
    while (result instanceof Result.Blocked) {
      actor.blockedIn = CallSite.of(new Step(actor.pid, call));
      awaitTurn(actor);
      actor.blockedIn = null;
      result = Call.of("resume").invoke(process);
    }
    noteProgress(actor, call, result);
    return result;
  }

  /** The check may use threads as it likes, and a collector may close a descriptor at any time. */
  private boolean isAfterTheRace(UnixProcess process, Call call) {
    return actors.stream()
        .noneMatch(
            actor ->
                actor.thread.equals(Thread.currentThread())
                    || (actor.pid == process.pid() && !call.name().equals("close")));
  }

  private IllegalStateException refuse(Step step) {
    IllegalStateException refusal =
        new IllegalStateException(
            "the scheduler knows one thread for each process; add another with process(...), and"
                + " not with a thread, an executor, fork(), Inodium.asUser or an asynchronous lock."
                + " The thread \""
                + Thread.currentThread().getName()
                + "\" called "
                + CallSite.of(step));
    refusals.accept(refusal);
    return refusal;
  }

  private void noteProgress(Actor actor, Call call, Result result) {
    if (result instanceof Result.Failure) {
      if (actor.polling.failed(call)) {
        sliceUsed = 0;
        onlyWaitedLonger |= actor.polling.hasOnlyWaitedLonger();
      }
      return;
    }
    actor.polling.succeeded(call);
    for (Actor other : actors) {
      if (other != actor) {
        other.polling.anotherSucceeded();
      }
    }
  }

  private void awaitTurn(Actor actor) {
    if (over) {
      throw new Abandoned();
    }
    Actor next = actor.started ? choose(actor) : null;
    actor.started = true;
    if (next != actor) {
      handOver(next);
      actor.turn.acquireUninterruptibly();
      if (over) {
        throw new Abandoned();
      }
    }
  }

  private void handOver(@Nullable Actor next) {
    (next == null ? controllersTurn : next.turn).release();
  }

  /** Who makes the next call, or null if the run is over. */
  private @Nullable Actor choose(@Nullable Actor current) {
    if (failure != null) {
      return null;
    }
    int first = current == null ? 0 : actors.indexOf(current) + (sliceUsed >= TIME_SLICE ? 1 : 0);
    List<Actor> runnable =
        IntStream.range(0, actors.size())
            .mapToObj(i -> actors.get((first + i) % actors.size()))
            .filter(this::canRun)
            .toList();
    Polling.Pace best =
        runnable.stream()
            .map(actor -> actor.polling.pace())
            .min(Comparator.naturalOrder())
            .orElse(Polling.Pace.WAITING);
    List<Actor> preferred =
        runnable.stream().filter(actor -> actor.polling.pace() == best).toList();
    List<Actor> choices =
        best == Polling.Pace.WAITING
            ? runnable
            : runnable.stream()
                .filter(actor -> actor.polling.pace() != Polling.Pace.WAITING)
                .toList();
    int now = step.getAndIncrement();
    if (choices.isEmpty() || now == MOST_STEPS) {
      failure = diagnose(now);
      return null;
    }
    Actor plain = preferred.get(0);
    Actor chosen =
        random != null && (plain != current || random.nextFraction() < switchChance)
            ? choices.get(random.nextBelow(choices.size()))
            : choices.stream()
                .filter(actor -> Objects.equals(wanted.switches().get(now), actor.pid))
                .findFirst()
                .orElse(plain);
    if (chosen != plain) {
      taken.put(now, chosen.pid);
    }
    if (choices.size() > 1) {
      decisions.add(
          new Decision(
              now,
              choices.stream().filter(actor -> actor != chosen).map(actor -> actor.pid).toList(),
              current != null && preferred.contains(current),
              history));
    }
    if (chosen.polling.pace() == Polling.Pace.REPEATING) {
      chosen.polling.goOn(chosen != plain);
    }
    sliceUsed = chosen == current ? sliceUsed + 1 : 0;
    return chosen;
  }

  private boolean canRun(Actor actor) {
    Task task = task(actor);
    return !actor.finished
        && (actor.blockedIn == null
            || task == null
            || !requireNonNull(internals).waits().isBlocked(task));
  }

  private @Nullable Task task(Actor actor) {
    return requireNonNull(internals).tasks().find(actor.pid);
  }

  private @Nullable Failure diagnose(int steps) {
    if (actors.stream().allMatch(actor -> actor.finished)) {
      return null;
    }
    if (steps == MOST_STEPS) {
      return new Failure(
          "the processes are still running after "
              + MOST_STEPS
              + " calls, which looks like a livelock",
          null);
    }
    return new Failure(
        actors.stream()
            .filter(actor -> !actor.finished)
            .map(actor -> "\n  process " + actor.pid + " waits in " + actor.blockedIn)
            .collect(Collectors.joining("", "the processes deadlock:", "")),
        null);
  }

  /** Unwinds the threads that are still waiting for a turn, one at a time. */
  @Override
  public void close() {
    over = true;
    for (Actor actor : actors) {
      actor.turn.release();
      try {
        actor.thread.join(1000);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
