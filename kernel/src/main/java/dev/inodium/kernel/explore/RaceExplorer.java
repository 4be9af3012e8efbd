package dev.inodium.kernel.explore;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.Trace;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.tools.mapping.StoreWatch;
import dev.inodium.kernel.tools.race.Schedule;
import dev.inodium.kernel.tools.race.Scheduler;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs several processes' code under a scheduler that switches between them at calls, and checks
 * each outcome.
 *
 * <p>A preemption is a switch away from a process that could have gone on. Most races need only one
 * or two.
 *
 * @param <T> how the code sees the files
 */
public final class RaceExplorer<T> {
  private static final int LONGEST_SCRIPT = 200_000;

  private final Scenario<T> scenario;
  private final List<Action<T>> processes = new ArrayList<>();
  private int preemptions = 2;
  private boolean boundIsGiven;
  private int limit = 20_000;
  private @Nullable Long seed;
  private @Nullable Schedule only;

  RaceExplorer(Scenario<T> scenario) {
    this.scenario = scenario;
  }

  /**
   * Adds a process, which runs the code in a thread of its own and then exits. The first has pid 2.
   */
  public RaceExplorer<T> process(Action<T> code) {
    processes.add(code);
    return this;
  }

  /** Tries every schedule with at most this many preemptions. The default is 2. */
  public RaceExplorer<T> maxPreemptions(int most) {
    if (most < 0) {
      throw new IllegalArgumentException("the number of preemptions cannot be negative");
    }
    preemptions = most;
    boundIsGiven = true;
    return this;
  }

  /** Stops after this many schedules. The default is 20,000. */
  public RaceExplorer<T> maxSchedules(int schedules) {
    limit = Scenario.requirePositive(schedules, "maxSchedules");
    return this;
  }

  /**
   * Tries this many schedules that the seed decides, with any number of preemptions, in place of
   * all within the bound.
   */
  public RaceExplorer<T> random(int schedules, long seed) {
    this.seed = seed;
    return maxSchedules(schedules);
  }

  /** Runs only the one schedule that a failure's message names. */
  public RaceExplorer<T> replay(String schedule) {
    only = Schedule.parse(schedule);
    return this;
  }

  /**
   * Runs the processes under each schedule, and after each the check, in a process of its own.
   *
   * @throws AssertionError for a schedule under which a process fails, the processes deadlock, or
   *     the check fails
   */
  public Exploration explore(Action<T> check) {
    if (processes.size() < 2) {
      throw new IllegalStateException(
          "a race needs at least two processes; add them with process(...)");
    }
    if (seed != null && boundIsGiven) {
      throw new IllegalStateException(
          "random schedules have any number of preemptions; leave out random(...) or"
              + " maxPreemptions(...)");
    }
    if (only != null) {
      Trial trial = run(only, null, check);
      if (!trial.schedule().equals(only)) {
        throw new IllegalArgumentException(
            "the processes can no longer run as \"" + only + "\"; explore again without replay");
      }
      requirePassed(trial);
      return new Exploration(1, false, "ran only the schedule " + only);
    }
    return seed == null ? exhaust(check) : sample(seed, check);
  }

  /** By number of preemptions, so that the first failure has the fewest. */
  private Exploration exhaust(Action<T> check) {
    List<Deque<Schedule>> byPreemptions =
        new ArrayList<>(List.of(new ArrayDeque<>(List.of(Schedule.PLAIN))));
    int tried = 0;
    boolean metLoop = false;
    for (int level = 0; level < byPreemptions.size(); level++) {
      while (!byPreemptions.get(level).isEmpty()) {
        if (tried == limit) {
          return new Exploration(
              tried,
              false,
              "stopped at the limit of "
                  + Reports.count(tried, "schedule")
                  + ", among those with "
                  + Reports.count(level, "preemption"));
        }
        Schedule schedule = byPreemptions.get(level).remove();
        Trial trial = run(schedule, null, check);
        tried++;
        requirePassed(trial);
        if (!trial.schedule().equals(schedule)) {
          throw new AssertionError(
              "the processes made other calls under the same schedule; their code must be"
                  + " deterministic");
        }
        // Varying it too would multiply the schedules by a hundred for each wait.
        if (trial.onlyWaitedLonger()) {
          metLoop = true;
          continue;
        }
        for (Scheduler.Decision decision : trial.decisions()) {
          int cost = level + (decision.preempts() ? 1 : 0);
          if (decision.step() > schedule.lastStep() && cost <= preemptions) {
            if (cost == byPreemptions.size()) {
              byPreemptions.add(new ArrayDeque<>());
            }
            Deque<Schedule> queue = byPreemptions.get(cost);
            // More than the limit would never run.
            decision.others().stream()
                .takeWhile(other -> queue.size() <= limit)
                .forEach(other -> queue.add(schedule.with(decision.step(), other)));
          }
        }
      }
    }
    return new Exploration(
        tried,
        true,
        "ran all "
            + Reports.count(tried, "schedule")
            + " with up to "
            + Reports.count(preemptions, "preemption")
            + (metLoop
                ? ", taking it that a polling loop does the same however long it waits"
                : ""));
  }

  private Exploration sample(long from, Action<T> check) {
    SeededRandom entropy = new SeededRandom(from);
    for (int i = 0; i < limit; i++) {
      Trial trial = run(Schedule.PLAIN, entropy, check);
      requirePassed(trial.failure() == null ? trial : shrink(trial, check));
    }
    return new Exploration(
        limit, false, "ran " + Reports.count(limit, "random schedule") + " with seed " + from);
  }

  /** Drops switches one at a time while the failure stays. */
  private Trial shrink(Trial found, Action<T> check) {
    Trial smallest = found;
    while (true) {
      Optional<Trial> smaller =
          smallest
              .schedule()
              .simpler()
              .map(schedule -> run(schedule, null, check))
              .filter(trial -> trial.failure() != null)
              .findFirst();
      if (smaller.isEmpty()) {
        return smallest;
      }
      smallest = smaller.get();
    }
  }

  /** One run. */
  private record Trial(
      Schedule schedule,
      List<Scheduler.Decision> decisions,
      boolean onlyWaitedLonger,
      Scheduler.@Nullable Failure failure,
      Trace trace) {}

  private Trial run(Schedule schedule, @Nullable SeededRandom entropy, Action<T> check) {
    Trace trace = new Trace();
    Snapshot start = scenario.start();
    List<View<T>> views = new ArrayList<>();
    Scheduler scheduler = new Scheduler(schedule, entropy);
    StoreWatch stores = new StoreWatch(scheduler);
    try (scheduler;
        Kernel kernel =
            start
                .builder()
                .config(start.config().withSuspendedCalls(true))
                .trace(trace)
                .intercept(stores)
                .build()) {
      stores.start(Internals.of(kernel));
      for (Action<T> code : processes) {
        UnixProcess process = Scenario.fork(kernel);
        View<T> files = scenario.view(process);
        views.add(files);
        scheduler.add(process, () -> files.attempt(code));
      }
      Scheduler.Failure failure = scheduler.run(Internals.of(kernel));
      views.forEach(View::close);
      if (failure == null) {
        trace.note("The check:");
        failure =
            scenario
                .attempt(scenario.processIn(kernel), check)
                .map(thrown -> new Scheduler.Failure("the check fails: " + thrown, thrown))
                .orElse(null);
      }
      return new Trial(
          scheduler.taken(), scheduler.decisions(), scheduler.onlyWaitedLonger(), failure, trace);
    }
  }

  private static void requirePassed(Trial trial) {
    Scheduler.Failure failure = trial.failure();
    if (failure != null) {
      String script = trial.trace().script();
      throw new AssertionError(
          "Under one schedule, "
              + failure.words()
              + (script.length() <= LONGEST_SCRIPT
                  ? "\nAs a script:\n\n" + script
                  : "\nWith the starting files, its script is too long to show."
                      + Reports.lastCalls(script))
              + "\nTo run this schedule alone, add .replay(\""
              + trial.schedule()
              + "\")",
          failure.cause());
    }
  }
}
