package dev.inodium.kernel.explore;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.tools.fault.Attempt;
import dev.inodium.kernel.tools.sweep.Aim;
import dev.inodium.kernel.tools.sweep.CallIndex;
import dev.inodium.kernel.tools.sweep.SeenCall;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Errno;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The calls that a workload makes when nothing fails, and what is known of how alike its runs are.
 */
final class SweepPlan {
  private static final Pattern ONLY_ASKS = Pattern.compile(".*(stat|access).*|getcwd");

  /**
   * A call to fail.
   *
   * @param position its place among the calls that are watched
   * @param number the same among those that are failed, from 1
   */
  record Target(int position, int number, CallSite site, List<Errno> errors) {}

  /** Notes the calls of one run, and fails none. */
  static final class Recorder implements SweepRun.Chooser {
    private final Predicate<Attempt> isWatched;
    private final Function<Attempt, List<Errno>> errorsFor;
    private final List<SeenCall> calls = new ArrayList<>();
    private final List<Target> targets = new ArrayList<>();
    private final Map<Thread, SeenCall> previous = new HashMap<>();
    private boolean usesFiles;

    Recorder(Predicate<Attempt> isWatched, Function<Attempt, List<Errno>> errorsFor) {
      this.isWatched = isWatched;
      this.errorsFor = errorsFor;
    }

    @Override
    public boolean fails(Attempt attempt, Supplier<CallSite> caller) {
      usesFiles = usesFiles || !ONLY_ASKS.matcher(attempt.call().name()).matches();
      SeenCall before =
          previous.put(Thread.currentThread(), SeenCall.amongThreads(attempt, "", null));
      if (!isWatched.test(attempt)) {
        return false;
      }
      CallSite site = caller.get();
      List<Errno> errors = errorsFor.apply(attempt);
      if (!errors.isEmpty()) {
        targets.add(new Target(calls.size(), targets.size() + 1, site, errors));
      }
      calls.add(SeenCall.amongThreads(attempt, site.where(), before));
      return false;
    }

    boolean isInOneThread() {
      return previous.size() == 1;
    }

    boolean madeNoCall() {
      return previous.isEmpty();
    }

    /** Whether another run made as many calls of each name. */
    boolean isLike(Recorder other) {
      return names().equals(other.names());
    }

    private Map<String, Long> names() {
      return calls.stream().collect(Collectors.groupingBy(SeenCall::name, Collectors.counting()));
    }
  }

  final int threads;
  final boolean usesFiles;
  final List<Target> targets;
  final CallIndex index;

  private final List<SeenCall> calls;
  private final Predicate<Attempt> isWatched;

  /** Of two runs. The one with more calls gives the targets. */
  SweepPlan(Recorder one, Recorder other) {
    Recorder fuller = other.calls.size() > one.calls.size() ? other : one;
    threads = Math.max(one.previous.size(), other.previous.size());
    usesFiles = fuller.usesFiles;
    targets = fuller.targets;
    isWatched = fuller.isWatched;
    calls = comparable(fuller);
    index = new CallIndex(calls, comparable(fuller == one ? other : one));
  }

  private List<SeenCall> comparable(Recorder run) {
    return threads > 1
        ? run.calls
        : run.calls.stream().map(SeenCall::withoutMarksOfThreads).toList();
  }

  /** The first and the last call from each place in the code, and then the others by the seed. */
  List<Target> likeliestFirst(long seed) {
    Map<Object, Target> first = new HashMap<>();
    Map<Object, Target> last = new HashMap<>();
    for (Target target : targets) {
      first.putIfAbsent(target.site.place(), target);
      last.put(target.site.place(), target);
    }
    ToLongFunction<Target> rank =
        target ->
            target.equals(first.get(target.site.place()))
                ? Long.MIN_VALUE
                : target.equals(last.get(target.site.place()))
                    ? Long.MIN_VALUE + 1
                    : SeededRandom.mix(SeededRandom.mix(seed) + target.number);
    Map<Integer, Long> ranks =
        targets.stream().collect(Collectors.toMap(Target::number, rank::applyAsLong));
    return targets.stream()
        .sorted(Comparator.comparing(target -> requireNonNull(ranks.get(target.number))))
        .toList();
  }

  /** The same on every machine, which the order of calls is not if runs differ. */
  long shardKeyOf(Target target) {
    return threads == 1 && index.runsAgree() ? target.number : target.site.place().hashCode();
  }

  /** Fails the call that it is aimed at, and on request the later ones that can fail so. */
  final class Shot implements SweepRun.Chooser {
    @Nullable CallSite hit;

    /** Whether the run departed from the recording before anything had failed. */
    boolean hasStrayed;

    private final Aim aim;
    private final Predicate<Attempt> failsLater;
    private final Map<Thread, SeenCall> previous = new HashMap<>();
    private int position;
    private int fitting;

    Shot(Aim aim, Predicate<Attempt> failsLater) {
      this.aim = aim;
      this.failsLater = failsLater;
    }

    @Override
    public boolean fails(Attempt attempt, Supplier<CallSite> caller) {
      if (hit != null) {
        return failsLater.test(attempt);
      }
      String name = attempt.call().name();
      SeenCall before =
          threads > 1
              ? previous.put(Thread.currentThread(), SeenCall.amongThreads(attempt, "", null))
              : null;
      if (!isWatched.test(attempt)) {
        return false;
      }
      hasStrayed |=
          threads == 1 && (position >= calls.size() || !calls.get(position++).name().equals(name));
      if (name.equals(aim.call().name())
          && aim.fits(
              threads > 1
                  ? SeenCall.amongThreads(attempt, caller.get().where(), before)
                  : SeenCall.inOneThread(attempt))
          && ++fitting == aim.occurrence()) {
        hit = caller.get();
      }
      return hit != null;
    }
  }
}
