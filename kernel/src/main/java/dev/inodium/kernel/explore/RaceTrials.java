package dev.inodium.kernel.explore;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.Trace;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.internal.RuntimeNotes.Deed;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.tools.mapping.StoreWatch;
import dev.inodium.kernel.tools.race.AnyChange;
import dev.inodium.kernel.tools.race.Overlaps;
import dev.inodium.kernel.tools.race.Schedule;
import dev.inodium.kernel.tools.race.Scheduler;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the processes of one race under one schedule at a time, and notes what it cannot control.
 */
final class RaceTrials<T> {
  private static final int LONGEST_SCRIPT = 200_000;

  /** The calls through which processes can get in each other's way without changing a file. */
  private static final Pattern INTERFERING =
      Pattern.compile("F_.*LKW?|flock|lockf|write|pwrite|(re|u)?mount|execve");

  /** One run. */
  record Trial(
      Schedule schedule,
      List<Scheduler.Decision> decisions,
      boolean onlyWaitedLonger,
      Optional<Finding> finding) {}

  private final Scenario<T> scenario;
  private final List<Action<T>> processes;
  private final Action<T> check;
  private final Campaign campaign;

  private final AtomicReference<@Nullable IllegalStateException> refusal = new AtomicReference<>();
  private final Set<Integer> alwaysIdle = ConcurrentHashMap.newKeySet();
  private volatile boolean canInterfere;
  private volatile boolean hasMappings;
  private final Set<String> gaps = new ConcurrentSkipListSet<>();

  RaceTrials(Scenario<T> scenario, List<Action<T>> processes, Action<T> check, Campaign campaign) {
    this.campaign = campaign;
    this.scenario = scenario;
    this.processes = processes;
    this.check = check;
    IntStream.range(0, processes.size()).forEach(i -> alwaysIdle.add(i + 2));
  }

  /** Follows the schedule, or with a source of chance switches at random. */
  Trial run(Schedule schedule, @Nullable SeededRandom random) {
    Trace trace = new Trace();
    Snapshot start = scenario.start();
    Scheduler scheduler =
        new Scheduler(schedule, random, refused -> refusal.compareAndSet(null, refused));
    AtomicReference<@Nullable Internals> racingOn = new AtomicReference<>();
    Overlaps overlaps = new Overlaps();
    StoreWatch stores =
        new StoreWatch(
            (process, call) -> {
              Internals kernel = racingOn.get();
              if (!canInterfere && kernel != null && INTERFERING.matcher(call.name()).matches()) {
                canInterfere = true;
              }
              Result result = scheduler.intercept(process, call);
              if (kernel != null) {
                overlaps.note(kernel, process.pid(), call, result);
              }
              return result;
            },
            /* mayBeLate= */ false);
    CheckWatch.Watch watch = campaign.checks.begin();
    List<View<T>> views = new ArrayList<>();
    try (Kernel kernel =
        start
            .builder()
            .config(start.config().withSuspendedCalls(true))
            .trace(trace)
            .intercept(stores)
            .intercept(watch)
            .build()) {
      Internals internals = Internals.of(kernel);
      stores.start(internals);
      Scheduler.Failure failure;
      try (scheduler) {
        for (Action<T> code : processes) {
          UnixProcess process = Scenario.fork(kernel);
          View<T> files = scenario.view(process);
          views.add(files);
          scheduler.add(process, () -> files.attempt(code));
        }
        MutationListener changes = new AnyChange(() -> canInterfere = true);
        internals.tree().addListener(changes);
        racingOn.set(internals);
        failure = scheduler.run(internals);
        racingOn.set(null);
        internals.locked(
            () -> {
              internals.tree().removeListener(changes);
              return 0;
            });
        alwaysIdle.retainAll(scheduler.idle());
        noteUnscheduled(internals, overlaps);
      } finally {
        requireControl();
      }
      String racing = failure == null ? "" : trace.script();
      Snapshot left = kernel.snapshot();
      views.forEach(View::close);
      if (failure == null) {
        trace.note("The check:");
        failure =
            scenario
                .attempt(scenario.processIn(kernel), watch.around(check))
                .map(thrown -> new Scheduler.Failure("the check fails: " + thrown, thrown))
                .orElse(null);
      }
      requireControl();
      campaign.noteClockOf(kernel);
      Optional<Finding> finding =
          Optional.ofNullable(failure)
              .map(
                  found ->
                      explain(found, scheduler, racing.isEmpty() ? trace.script() : racing, left));
      return new Trial(
          scheduler.taken(), scheduler.decisions(), scheduler.onlyWaitedLonger(), finding);
    } finally {
      views.forEach(View::close);
    }
  }

  /** What happens between calls or within one, where the scheduler cannot switch. */
  private void noteUnscheduled(Internals kernel, Overlaps overlaps) {
    if (kernel.mappings().hasBeenUsed()) {
      hasMappings = true;
    }
    if (hasMappings || kernel.notes().has(Deed.MAPS_A_FILE)) {
      gaps.add(
          "a process maps a file, and no switch was tried between loads and stores of a mapping");
    }
    if (kernel.notes().has(Deed.TRANSFERS_ASYNCHRONOUSLY)) {
      gaps.add(Reports.NEVER_LATE);
    }
    if (overlaps.isFound()) {
      gaps.add(
          "a read and a write of several pages of one file can meet, and though Linux can then show"
              + " part of a write, no switch was tried within a call");
    }
  }

  /** A run with a call that nobody scheduled means nothing, whether it passed or failed. */
  private void requireControl() {
    IllegalStateException refused = refusal.get();
    if (refused != null) {
      throw new IllegalStateException(refused.getMessage(), refused);
    }
  }

  /** Drops switches one at a time while a failure stays. */
  Trial shrink(Trial found) {
    Trial smallest = found;
    while (smallest.finding.isPresent()) {
      Optional<Trial> smaller =
          smallest
              .schedule
              .simpler()
              .map(schedule -> run(schedule, null))
              .filter(trial -> trial.finding.isPresent())
              .findFirst();
      if (smaller.isEmpty()) {
        break;
      }
      smallest = smaller.get();
    }
    return smallest;
  }

  private Finding explain(
      Scheduler.Failure failure, Scheduler scheduler, String script, Snapshot left) {
    String words =
        "Under one schedule, "
            + failure.words()
            + scheduler
                .lastPreempted()
                .map(
                    site ->
                        Reports.section(
                            "The last switch comes just before:", List.of(site.toString())))
                .orElse("")
            + (scheduler.idle().size() == processes.size()
                ? "\nNo process made any call. " + Reports.REAL_DISK + "."
                : "")
            + (script.length() <= LONGEST_SCRIPT
                ? "\nAs a script:\n\n" + script
                : "\nWith the starting files, its script is too long to show."
                    + Reports.lastCalls(script.lines().toList()));
    Object culprit =
        scheduler
            .lastPreempted()
            .<Object>map(CallSite::place)
            .orElse(Finding.kindOf(failure.cause()));
    return new Finding(
        culprit,
        1,
        words,
        failure.cause(),
        "To run this schedule alone, add .replay(\"" + scheduler.taken() + "\")",
        left,
        List.of());
  }

  /** After the last run. */
  void noteBlindness() {
    requireControl();
    if (!campaign.hasFindings()
        && campaign.cases() > 0
        && (processes.size() - alwaysIdle.size() < 2 || !(canInterfere || hasMappings))) {
      throw new AssertionError(
          (alwaysIdle.isEmpty()
                  ? "No process changed or locked a file of the scenario"
                  : "The processes " + new TreeSet<>(alwaysIdle) + " made no call")
              + ", so nothing could race. "
              + Reports.REAL_DISK
              + ".");
    }
    if (!alwaysIdle.isEmpty()) {
      campaign.addGap("the processes " + new TreeSet<>(alwaysIdle) + " made no call");
    }
    gaps.forEach(campaign::addGap);
  }
}
