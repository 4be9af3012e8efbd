package dev.inodium.kernel.explore;

import static dev.inodium.vfs.Errno.EIO;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.tools.fault.Attempt;
import dev.inodium.kernel.tools.fault.CallFamilies;
import dev.inodium.kernel.tools.fault.PossibleErrors;
import dev.inodium.kernel.tools.sweep.Aim;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Errno;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs a workload once for each call that it makes, failing that call. After each run it checks the
 * user's invariant, and that no descriptor was left open.
 *
 * @param <T> how the code sees the files
 */
public final class FaultSweep<T> extends Explorer<FaultSweep<T>> {
  /**
   * What must hold whatever failed. It runs in a new process, without faults.
   *
   * @param <T> how it sees the files
   */
  @FunctionalInterface
  public interface Invariant<T> {
    /**
     * Throws if it does not hold. {@code succeeded} says whether the workload returned without an
     * exception.
     */
    void check(T files, boolean succeeded) throws Exception;
  }

  private final Scenario<T> scenario;
  private List<Errno> errors = List.of();
  private List<String> asked = List.of();

  /** Those asked for, with their relatives. */
  private Set<String> calls = Set.of();

  private int mostCalls = Integer.MAX_VALUE;
  private long seed;
  private int errorsFor;
  private int callsFor;
  private boolean evicts;
  private boolean lasting;
  private boolean allowsLeaks;

  FaultSweep(Scenario<T> scenario) {
    this.scenario = scenario;
  }

  @Override
  FaultSweep<T> self() {
    return this;
  }

  /**
   * Tries each of these errors on each call that Linux can fail with it, or together with {@link
   * #on} on each of those calls regardless. The default is EIO, and ENOLCK or EMFILE for calls that
   * only take a lock or a descriptor.
   */
  public FaultSweep<T> errors(Errno first, Errno... more) {
    List<Errno> earlier = errorsFor == runs ? errors : List.of();
    errors =
        Stream.of(earlier, List.of(first), List.of(more)).flatMap(List::stream).distinct().toList();
    errorsFor = runs;
    return this;
  }

  /**
   * Fails only these calls, named as for {@link Faults#on}. Given twice before one exploration,
   * they add up, and so do errors.
   */
  public FaultSweep<T> on(String call, String... more) {
    List<String> named =
        Stream.of(callsFor == runs ? asked : List.<String>of(), List.of(call), List.of(more))
            .flatMap(List::stream)
            .distinct()
            .toList();
    calls =
        named.stream()
            .flatMap(name -> CallFamilies.named(name).stream())
            .collect(Collectors.toSet());
    asked = named;
    callsFor = runs;
    return this;
  }

  /** Fails every later call too, as a disk that has died would, and not just the one. */
  public FaultSweep<T> fromThenOn() {
    lasting = true;
    return this;
  }

  /**
   * Makes each fsync that fails also drop its pages, as {@link Faults.RuleBuilder#failAndEvict}
   * does.
   */
  public FaultSweep<T> evictAfterFailedSync() {
    evicts = true;
    return this;
  }

  /**
   * Fails at most this many of the calls: the first and the last from each place in the code, and
   * others that the seed decides.
   */
  public FaultSweep<T> sample(int count, long seed) {
    mostCalls = Scenario.requirePositive(count, "the size of a sample");
    this.seed = seed;
    return this;
  }

  /** Lets a run end with descriptors open, for code that you cannot mend. */
  public FaultSweep<T> allowLeaks() {
    allowsLeaks = true;
    return this;
  }

  /**
   * Runs the sweep. The workload may fail with any exception, and is run twice without a fault
   * first. Where its runs differ, the result says what that left out.
   *
   * @throws AssertionError for the first run that breaks the invariant or leaks a descriptor
   */
  public Exploration explore(Action<T> workload, Invariant<T> invariant) {
    if (lasting && errors.contains(Errno.EINTR)) {
      throw new IllegalStateException(
          "EINTR cannot be combined with fromThenOn(): code that rightly retries would never end");
    }
    SweepRun.Setting<T> setting =
        new SweepRun.Setting<>(scenario, workload, invariant, allowsLeaks, evicts);
    return new Sweep(setting).run();
  }

  /**
   * Runs the invariant, and no workload, on a state that {@link #saveFailuresIn} saved.
   *
   * @param saved the folder that the failure's message names
   * @throws AssertionError if the invariant fails
   */
  public Exploration recheck(Path saved, Invariant<T> invariant) {
    return scenario.recheck(
        this,
        saved,
        facts -> {
          if (!SweepRun.hasSaved(facts)) {
            throw new IllegalArgumentException(
                saved + " was not saved by a sweep, so it does not say how the workload ended");
          }
          return files -> invariant.check(files, facts.equals(SweepRun.SUCCEEDED));
        });
  }

  private boolean isWatched(Attempt attempt) {
    return (calls.isEmpty() ? CallFamilies.FALLIBLE : calls).contains(attempt.call().name());
  }

  /** Whoever names both the calls and the errors gets just those. */
  private boolean mayFail(Attempt attempt, Errno errno) {
    return isWatched(attempt)
        && ((!calls.isEmpty() && !errors.isEmpty()) || PossibleErrors.canGive(attempt, errno));
  }

  private List<Errno> errorsFor(Attempt attempt) {
    if (!errors.isEmpty()) {
      return errors.stream().filter(errno -> mayFail(attempt, errno)).toList();
    }
    // A call that never fails in practice is still swept when it is asked for by its own name.
    boolean isAskedFor = !calls.isEmpty() && !attempt.call().name().matches("F_.*|flock|lockf");
    return PossibleErrors.usual(attempt)
        .map(List::of)
        .orElse(isAskedFor ? List.of(EIO) : List.of());
  }

  /** One call, and the error to fail it with. */
  private record Case(SweepPlan.Target target, Errno errno) {}

  private record Outcome(boolean wasReached, boolean wasExact, Optional<Finding> finding) {}

  /** One exploration. */
  private final class Sweep {
    private final SweepRun.Setting<T> setting;
    private final Campaign campaign = new Campaign(FaultSweep.this, "fault");
    private volatile boolean hasStraggler;
    private boolean hidesForce;
    private SweepRun.Limits limits = SweepRun.Limits.NONE;
    private int missed;
    private int inexact;

    Sweep(SweepRun.Setting<T> setting) {
      this.setting = setting;
    }

    Exploration run() {
      SweepPlan plan = plan();
      List<SweepPlan.Target> targets = plan.likeliestFirst(seed).stream().limit(mostCalls).toList();
      List<Case> cases =
          targets.stream()
              .filter(target -> campaign.owns(plan.shardKeyOf(target)))
              .flatMap(target -> target.errors().stream().map(errno -> new Case(target, errno)))
              .toList();
      boolean triedAll =
          campaign.tryEach(
              cases,
              each -> attempt(plan, each),
              outcome -> {
                missed += outcome.wasReached ? 0 : 1;
                inexact += outcome.wasReached && !outcome.wasExact ? 1 : 0;
                if (outcome.wasReached) {
                  campaign.count((campaign.cases() + missed + 1.0) / cases.size());
                }
                outcome.finding.ifPresent(campaign::add);
              });
      noteGaps(plan, targets.size(), triedAll);
      List<Errno> used = cases.stream().map(Case::errno).distinct().toList();
      return campaign.conclude(
          (campaign.hasGaps()
                  ? "tried a sample of " + Reports.count(campaign.cases(), "fault") + " on "
                  : "failed each of ")
              + Reports.count(plan.targets.size(), "call")
              + (lasting ? ", and all after it," : "")
              + " with "
              + used);
    }

    private void noteGaps(SweepPlan plan, int chosen, boolean triedAll) {
      Set<String> made =
          plan.targets.stream().map(target -> target.site().callName()).collect(Collectors.toSet());
      asked.stream()
          .filter(name -> Collections.disjoint(CallFamilies.named(name), made))
          .forEach(name -> campaign.addRemark("The workload made no " + name + " that could fail"));
      if (chosen < plan.targets.size()) {
        campaign.addGap("seed " + seed + " chose " + chosen + " of the calls");
      }
      if (!triedAll) {
        campaign.addGap(campaign.outOfTime());
      }
      if (plan.threads > 1) {
        campaign.addGap(
            plan.threads
                + " threads made the calls, in orders that were not explored, and of calls that"
                + " look alike one may have been failed twice and another never");
      }
      if (!plan.index.runsAgree()) {
        campaign.addGap("two runs without a fault made different calls");
      }
      if (missed > 0) {
        campaign.addGap(
            Reports.count(missed, "fault")
                + " could not be injected, since the run did not make that call");
      }
      if (inexact > 0) {
        campaign.addGap(
            Reports.count(inexact, "run")
                + " differed from the recording, and so may have failed another call than the one"
                + " meant");
      }
      if (hasStraggler) {
        campaign.addGap(
            "a thread went on after the workload had returned, and its calls were not failed");
      }
      if (hidesForce) {
        campaign.addGap(
            "the workload maps a file for writing, and without the agent MappedByteBuffer.force()"
                + " cannot be seen, and so was not failed");
      }
      if (!plan.usesFiles) {
        campaign.addGap(
            "the workload only asked about files, and neither opened nor changed one. "
                + Reports.REAL_DISK);
      }
    }

    private SweepPlan plan() {
      SweepPlan.Recorder first = record("");
      if (first.madeNoCall()) {
        throw new AssertionError("the workload made no call to fail. " + Reports.REAL_DISK + ".");
      }
      String again = "\nThe first run passed. " + Reports.STATIC_STATE + ".";
      SweepPlan.Recorder second = record(again);
      SweepPlan plan;
      if (first.isLike(second)) {
        plan = new SweepPlan(first, second);
      } else {
        campaign.addGap(
            "the first run made other calls than the second, as code does that keeps static state");
        plan = new SweepPlan(second, record(again));
      }
      if (plan.targets.isEmpty()) {
        throw new AssertionError(
            first.isLike(second)
                ? "the workload made no call to fail: none of its calls is among those chosen and"
                    + " can give the errors chosen"
                : "the workload made no call to fail after its first run; it must make the same"
                    + " calls on every run. "
                    + Reports.STATIC_STATE
                    + ".");
      }
      return plan;
    }

    private SweepPlan.Recorder record(String advice) {
      SweepPlan.Recorder recorder =
          new SweepPlan.Recorder(FaultSweep.this::isWatched, FaultSweep.this::errorsFor);
      SweepRun<T> run = new SweepRun<>(setting, campaign);
      run.judge(EIO, recorder, SweepRun.Limits.NONE)
          .ifPresent(
              verdict -> {
                throw campaign.abort(
                    finding(verdict, "Without any fault, ", advice + run.lastCalls(), List.of()));
              });
      hasStraggler = hasStraggler || run.hasStraggler();
      hidesForce = run.hidesForce();
      limits = run.limitsForLaterRuns(recorder.isInOneThread());
      return recorder;
    }

    private Outcome attempt(SweepPlan plan, Case each) {
      List<Aim> aims = plan.index.aimsAt(each.target.position());
      for (Aim aim : aims) {
        SweepPlan.Shot shot = plan.new Shot(aim, later -> lasting && mayFail(later, each.errno));
        SweepRun<T> run = new SweepRun<>(setting, campaign);
        Optional<SweepRun.Verdict> verdict = run.judge(each.errno, shot, limits);
        CallSite hit = shot.hit;
        if (hit != null) {
          String when =
              "When call "
                  + each.target.number()
                  + (lasting ? " and all after it fail" : " fails")
                  + " with "
                  + each.errno
                  + ", ";
          boolean wasExact =
              aim.equals(aims.get(0))
                  && !shot.hasStrayed
                  && hit.place().equals(each.target.site().place());
          return new Outcome(
              /* wasReached= */ true,
              wasExact,
              verdict.map(
                  found ->
                      finding(
                          found,
                          when,
                          Reports.section("The call:", List.of(hit.toString())) + run.lastCalls(),
                          hit.place())));
        }
        if (verdict.isPresent()) {
          Finding unprovoked =
              finding(
                  verdict.get(),
                  "Without any fault, ",
                  "\nEarlier runs passed. " + Reports.STATIC_STATE + "." + run.lastCalls(),
                  List.of());
          return new Outcome(
              /* wasReached= */ false, /* wasExact= */ false, Optional.of(unprovoked));
        }
      }
      return new Outcome(/* wasReached= */ false, /* wasExact= */ false, Optional.empty());
    }

    private Finding finding(SweepRun.Verdict verdict, String before, String after, Object culprit) {
      return new Finding(
          culprit,
          1,
          before + verdict.words() + after,
          verdict.cause(),
          "",
          verdict.files(),
          verdict.facts());
    }
  }
}
