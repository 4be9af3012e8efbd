package dev.inodium.kernel.explore;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.process.Task;
import dev.inodium.kernel.tools.fault.Attempt;
import dev.inodium.kernel.tools.fault.CallFamilies;
import dev.inodium.kernel.tools.fault.Fault;
import dev.inodium.kernel.tools.fault.Injector;
import dev.inodium.kernel.tools.fault.Rule;
import dev.inodium.kernel.tools.fault.RuleList;
import dev.inodium.kernel.tools.sweep.Watchdog;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Step;
import java.io.IOError;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a sweep's workload, in which one call fails or none does. */
final class SweepRun<T> {
  /** The facts of a saved state. */
  static final List<String> SUCCEEDED = List.of("the workload succeeded");

  private static final List<String> THREW = List.of("the workload threw");

  /** Says whether to fail a call. It is asked under the kernel's lock. */
  interface Chooser {
    boolean fails(Attempt attempt, Supplier<CallSite> site);
  }

  /**
   * What the sweep has been told.
   *
   * @param evicts whether a failed sync drops its pages
   */
  record Setting<T>(
      Scenario<T> scenario,
      Action<T> workload,
      FaultSweep.Invariant<T> invariant,
      boolean allowsLeaks,
      boolean evicts) {}

  /**
   * When to take a run for one that will never end.
   *
   * @param silence how long it may go without a call
   * @param waiting how long it may wait in a call, while it makes no other
   */
  record Limits(long calls, Duration silence, Duration waiting) {
    static final Limits NONE =
        new Limits(Long.MAX_VALUE, Duration.ofDays(365), Duration.ofDays(365));
  }

  /** Unwinds a run that has reached its limits. */
  private static final class Stuck extends Error {
    private static final long serialVersionUID = 1;

    Stuck(String words) {
      super(words, null, false, false);
    }
  }

  /** Why a run is a failure. */
  record Verdict(String words, @Nullable Throwable cause, Snapshot files, List<String> facts) {}

  private final Setting<T> setting;
  private final Campaign campaign;
  private final List<Rule> rules = new CopyOnWriteArrayList<>();
  private final CallSite.Finder sites = new CallSite.Finder();
  private final Map<Description, CallSite> openers = new LinkedHashMap<>();

  /** Not a whole trace, which would hold all the data of a large workload. */
  private final Deque<Supplier<String>> lastCalls = new ArrayDeque<>();

  private final Kernel kernel;
  private final Internals internals;
  private final Interceptor injector;
  private volatile boolean isWatching;
  private volatile boolean isOver;
  private volatile boolean hasStraggler;

  private int injections;

  private final CheckWatch.Watch checkWatch;
  private Limits limits = Limits.NONE;
  private long calls;
  private Duration took = Duration.ZERO;
  private volatile @Nullable String stuck;
  private @Nullable Call latest;
  private int inFlight;
  private volatile @Nullable Watchdog dog;

  SweepRun(Setting<T> setting, Campaign campaign) {
    this.campaign = campaign;
    this.checkWatch = campaign.checks.begin();
    this.setting = setting;
    this.kernel =
        setting.scenario.start().builder().intercept(this::intercept).intercept(checkWatch).build();
    this.internals = Internals.of(kernel);
    this.injector = Injector.of(new RuleList(rules) {}, internals, 0, note -> injections++);
  }

  /** Whether these are the facts of a state that a sweep saved. */
  static boolean hasSaved(List<String> facts) {
    return facts.equals(SUCCEEDED) || facts.equals(THREW);
  }

  Optional<Verdict> judge(Errno errno, Chooser chooser, Limits within) {
    limits = within;
    Scenario<T> scenario = setting.scenario;
    try (kernel) {
      Throwable thrown;
      List<String> leaks;
      try (View<T> files = scenario.view(Scenario.fork(kernel))) {
        Predicate<Attempt> chosen =
            attempt ->
                chooser.fails(attempt, () -> sites.of(new Step(attempt.pid(), attempt.call())));
        rules.add(
            new Rule(
                new Fault.Fail(errno, setting.evicts), "by a sweep", chosen, 1, Long.MAX_VALUE, 1));
        isWatching = true;
        long began = System.nanoTime();
        try (Watchdog watchdog = new Watchdog(this::giveUpAfter)) {
          dog = watchdog;
          thrown = files.attempt(setting.workload).orElse(null);
        }
        took = Duration.ofNanos(System.nanoTime() - began);
        internals.locked(() -> isWatching = false);
        leaks = setting.allowsLeaks ? List.of() : internals.locked(this::leaks);
      }
      isOver = true;
      Snapshot left = kernel.snapshot();
      List<String> facts = thrown == null ? SUCCEEDED : THREW;
      String why = stuck;
      if (why != null) {
        return Optional.of(new Verdict("the workload does not end: " + why, thrown, left, THREW));
      }
      if ((thrown instanceof Error && !(thrown instanceof IOError))
          || (thrown != null && injections == 0)) {
        return Optional.of(new Verdict("the workload failed: " + thrown, thrown, left, facts));
      }
      if (thrown instanceof NullPointerException || thrown instanceof IndexOutOfBoundsException) {
        campaign.addRemark(
            "The workload threw "
                + thrown.getClass().getSimpleName()
                + " after a fault, which counted as reporting it");
      }
      if (!leaks.isEmpty()) {
        String words =
            "the workload leaked "
                + Reports.count(leaks.size(), "descriptor")
                + "; close it, or add allowLeaks()."
                + (Runtime.version().feature() == 17 && thrown != null
                    ? " On Java 17 the JDK's own writers and compressing streams stay open if their"
                        + " last write fails."
                    : "")
                + Reports.section("Opened by:", leaks);
        return Optional.of(new Verdict(words, thrown, left, facts));
      }
      return scenario
          .attempt(
              Scenario.fork(kernel),
              checkWatch.<T>around(after -> setting.invariant.check(after, thrown == null)))
          .map(
              broken ->
                  new Verdict(
                      "the workload "
                          + (thrown == null ? "succeeded" : "threw " + thrown)
                          + ", and the invariant failed: "
                          + broken
                          + Reports.files("The files:", scenario.start(), left),
                      broken,
                      left,
                      facts));
    } finally {
      campaign.noteClockOf(kernel);
    }
  }

  /** Far more than this run needed. In one thread, nobody is there to end a wait. */
  Limits limitsForLaterRuns(boolean isInOneThread) {
    Duration silence = took.multipliedBy(10).plusSeconds(30);
    return new Limits(
        100 * calls + 100_000,
        silence,
        isInOneThread ? took.multipliedBy(2).plusSeconds(2) : silence);
  }

  /** Asked by the watchdog. Returns whether to interrupt the workload. */
  private boolean giveUpAfter(Duration quiet) {
    return internals.locked(
        () -> {
          Call call = latest;
          // Under the lock, a call can be under way only if it waits.
          if (stuck == null
              && isWatching
              && quiet.compareTo(inFlight > 0 ? limits.waiting : limits.silence) > 0) {
            stuck =
                inFlight > 0 && call != null
                    ? "it waits in " + CallSite.abridged(call)
                    : "it has made no call for " + Reports.time(quiet);
          }
          return stuck != null;
        });
  }

  boolean hidesForce() {
    return internals.mappings().hidesForce();
  }

  /** Whether a thread of the workload made a call after that had returned. */
  boolean hasStraggler() {
    return hasStraggler;
  }

  String lastCalls() {
    return Reports.lastCalls(
        internals.locked(() -> lastCalls.stream().map(Supplier::get).toList()));
  }

  private Result intercept(UnixProcess process, Call call) {
    // The workload's process is the first to be forked, and a collector may close at any time.
    if (isOver
        && process.pid() == 2
        && !call.name().equals("close")
        && !internals.mappings().isWriteBack(2, call)) {
      hasStraggler = true;
    }
    return internals.locked(() -> isWatching ? watch(process, call) : call.invoke(process));
  }

  private Result watch(UnixProcess process, Call call) {
    if (++calls > limits.calls && stuck == null) {
      stuck = "it is still running after " + limits.calls + " calls";
    }
    if (stuck != null) {
      throw new Stuck(stuck);
    }
    int before = injections;
    Result result;
    latest = call;
    inFlight++;
    if (dog != null) {
      dog.feed();
    }
    try {
      result = injector.intercept(process, call);
    } finally {
      inFlight--;
    }
    String start = (injections > before ? "# injected: " : "") + "[pid " + process.pid() + "] ";
    lastCalls.add(
        () ->
            start
                + CallSite.abridged(call)
                + " = "
                + new ResultPrinter().print(call, shortened(result)));
    if (lastCalls.size() > Reports.LAST_CALLS) {
      lastCalls.remove();
    }
    if (result instanceof Result.Success success && !setting.allowsLeaks) {
      List<Integer> opened =
          success.value() instanceof PipeEnds ends
              ? List.of(ends.read(), ends.write())
              : CallFamilies.OPENS.contains(call.name())
                  ? List.of((Integer) success.value())
                  : List.of();
      Task task = internals.tasks().find(process.pid());
      for (int fd : opened) {
        Description file = task == null ? null : task.descriptors().find(fd);
        if (file != null) {
          openers.put(file, sites.of(new Step(process.pid(), call)));
        }
      }
    }
    return result;
  }

  private static Result shortened(Result result) {
    return result instanceof Result.Success success && success.value() instanceof Bytes data
        ? new Result.Success(data.slice(0, Math.min(data.length(), 200)))
        : result;
  }

  private List<String> leaks() {
    // Java has no way to unmap, and so to close the descriptor of a mapping.
    Set<Description> held = new HashSet<>();
    for (Task task : internals.tasks().living()) {
      for (int fd : task.descriptors().numbers()) {
        if (!internals.mappings().holds(task.pid(), fd)) {
          held.add(requireNonNull(task.descriptors().find(fd)));
        }
      }
    }
    return openers.entrySet().stream()
        .filter(opened -> held.contains(opened.getKey()))
        .map(opened -> opened.getValue().toString())
        .toList();
  }
}
