package dev.inodium.kernel.explore;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.tools.crash.CrashState;
import dev.inodium.kernel.tools.crash.Disk;
import dev.inodium.kernel.tools.crash.Point;
import dev.inodium.kernel.tools.crash.Reboot;
import dev.inodium.kernel.tools.crash.Recorder;
import dev.inodium.kernel.tools.crash.Recording;
import dev.inodium.kernel.tools.trace.CallSite;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Records a workload once, builds each distinct state that a crash at any moment could leave, and
 * runs a recovery check on each.
 *
 * @param <T> how the code sees the files
 */
public final class CrashExplorer<T> {
  private static final int MOST_SHRINKING_CHECKS = 300;

  /**
   * The workload, or the check after a crash. Whatever it throws counts as its failure.
   *
   * @param <T> how it sees the files
   */
  @FunctionalInterface
  public interface Phase<T> {
    /** Runs the code. The workload adds to the acknowledgements, and the check reads them. */
    void run(T files, Acknowledgements acknowledged) throws Exception;
  }

  private final Scenario<T> scenario;
  private final CrashModel model;
  private int bound = 1000;
  private long seed;
  private Consumer<Faults> rules = faults -> {};
  private @Nullable String only;

  CrashExplorer(Scenario<T> scenario, CrashModel model) {
    this.scenario = scenario;
    this.model = model;
  }

  /**
   * The most states to build for one stretch between syncs. A stretch that has more is sampled. The
   * default is 1000.
   */
  public CrashExplorer<T> maxStates(int states) {
    bound = Scenario.requirePositive(states, "maxStates");
    return this;
  }

  /** Decides the samples. The default is 0. */
  public CrashExplorer<T> seed(long seed) {
    this.seed = seed;
    return this;
  }

  /**
   * Injects faults into the workload, such as an fsync that fails or lies. The check runs without
   * them.
   */
  public CrashExplorer<T> faults(Consumer<Faults> rules) {
    this.rules = rules;
    return this;
  }

  /** Checks only the one state that a failure's message names. */
  public CrashExplorer<T> replay(String state) {
    only = state;
    return this;
  }

  /**
   * Runs the workload, and the check on each state.
   *
   * @throws AssertionError if the workload fails, or for the first state that fails the check,
   *     reduced to the fewest losses
   */
  public Exploration explore(Phase<T> workload, Phase<T> check) {
    List<String> acknowledged = new ArrayList<>();
    Session session = new Session(record(workload, acknowledged), acknowledged, check);
    return only == null ? session.exploreAll() : session.replay(only);
  }

  private Recording record(Phase<T> workload, List<String> acknowledged) {
    Recorder recorder = new Recorder(model == CrashModel.EXT4 ? Disk.ext4() : Disk.posix());
    Faults faults = new Faults();
    try (Kernel kernel = scenario.start().builder().faults(faults).intercept(recorder).build();
        View<T> files = scenario.view(scenario.processIn(kernel))) {
      rules.accept(faults);
      recorder.start(kernel);
      Acknowledgements promises = new Acknowledgements(acknowledged, recorder::mark);
      files
          .attempt(seen -> workload.run(seen, promises))
          .ifPresent(
              failure -> {
                throw new AssertionError(
                    "the workload failed without any crash: " + failure, failure);
              });
      Recording recording = recorder.finish();
      faults.close();
      return recording;
    }
  }

  /** One state of one moment. */
  private record Crash(int pointIndex, Point point, BitSet persisted) {
    /** Short, since a reduced state has lost little. */
    String token() {
      BitSet lost = (BitSet) persisted.clone();
      lost.flip(0, point.effects());
      StringJoiner runs = new StringJoiner(",", pointIndex + ":" + point.effects() + ":", "");
      for (int start = lost.nextSetBit(0);
          start >= 0;
          start = lost.nextSetBit(lost.nextClearBit(start))) {
        runs.add(start + "-" + (lost.nextClearBit(start) - 1));
      }
      return runs.toString();
    }
  }

  /** The checking of one recording. */
  private final class Session {
    private final Recording recording;
    private final List<String> acknowledged;
    private final Phase<T> check;
    private final Set<List<Object>> seen = new HashSet<>();
    private final Reboot reboot = new Reboot(scenario.start().restore(), scenario.start().config());
    private int shrinkingChecks;

    Session(Recording recording, List<String> acknowledged, Phase<T> check) {
      this.recording = recording;
      this.acknowledged = acknowledged;
      this.check = check;
    }

    Exploration exploreAll() {
      List<Point> points = recording.points();
      int sampled = 0;
      for (int i = 0; i < points.size(); i++) {
        Point point = points.get(i);
        if (model == CrashModel.PROCESS_KILL) {
          for (int end : callEndsBefore(i)) {
            visit(new Crash(i, point.withEffects(end), recording.with(new BitSet(), 0, end)));
          }
        } else {
          Recording.Choices choices = recording.choices(point, bound, seed);
          sampled += choices.areAll() ? 0 : 1;
          for (BitSet persisted : choices.states()) {
            visit(new Crash(i, point, persisted));
          }
        }
      }
      String states = Reports.count(seen.size(), "distinct crash state") + " under " + model;
      return new Exploration(
          seen.size(),
          sampled == 0,
          sampled == 0
              ? "checked all " + states
              : "checked a sample of "
                  + states
                  + " with seed "
                  + seed
                  + ": "
                  + sampled
                  + " of "
                  + points.size()
                  + " stretches between syncs had more than "
                  + bound);
    }

    private int[] callEndsBefore(int pointIndex) {
      return recording.callEnds(
          pointIndex == 0 ? 0 : recording.points().get(pointIndex - 1).effects(),
          recording.points().get(pointIndex).effects());
    }

    private void visit(Crash crash) {
      CrashState state = recording.build(crash.point(), crash.persisted());
      if (seen.add(List.of(state.fingerprint(), crash.point().marks()))) {
        failureIn(crash, state)
            .ifPresent(
                failure -> {
                  throw explain(shrink(crash), failure);
                });
      }
    }

    Exploration replay(String token) {
      Matcher parts = Pattern.compile("(\\d{1,9}):(\\d{1,9}):([-,\\d]*)").matcher(token);
      int index = parts.matches() ? Integer.parseInt(parts.group(1)) : -1;
      if (index < 0
          || index >= recording.points().size()
          || Integer.parseInt(parts.group(2)) > recording.points().get(index).effects()) {
        throw new IllegalArgumentException(
            "\""
                + token
                + "\" is no state of this workload; it must be copied from a failure, with the"
                + " workload and the model unchanged");
      }
      Point point = recording.points().get(index).withEffects(Integer.parseInt(parts.group(2)));
      BitSet persisted = new BitSet();
      persisted.set(0, point.effects());
      Pattern.compile("(\\d{1,9})-(\\d{1,9})")
          .matcher(parts.group(3))
          .results()
          .forEach(
              run ->
                  persisted.clear(
                      Integer.parseInt(run.group(1)), Integer.parseInt(run.group(2)) + 1));
      if (!recording.isPossible(point, persisted)) {
        throw new IllegalArgumentException(
            "the workload can no longer leave the state \""
                + token
                + "\"; explore again without replay");
      }
      Crash crash = new Crash(index, point, persisted);
      failureIn(crash)
          .ifPresent(
              failure -> {
                throw explain(crash, failure);
              });
      return new Exploration(1, false, "checked only the crash state " + token);
    }

    private Optional<Throwable> failureIn(Crash crash) {
      return failureIn(crash, recording.build(crash.point(), crash.persisted()));
    }

    private Optional<Throwable> failureIn(Crash crash, CrashState state) {
      Acknowledgements sofar =
          new Acknowledgements(
              acknowledged.subList(0, crash.point().marks()),
              () -> {
                throw new IllegalStateException("only the workload can acknowledge");
              });
      try (Kernel kernel = snapshotOf(state).restore()) {
        return scenario.attempt(scenario.processIn(kernel), files -> check.run(files, sofar));
      }
    }

    private Snapshot snapshotOf(CrashState state) {
      return reboot.on(state.image()).snapshot();
    }

    /**
     * First loses as little as it can, by whole calls and then by single effects. Then crashes as
     * early as it can.
     */
    private Crash shrink(Crash found) {
      Crash crash = found;
      int effects = found.point().effects();
      for (int[] ends :
          List.of(
              new int[] {0, effects},
              recording.callEnds(0, effects),
              IntStream.rangeClosed(0, effects).toArray())) {
        for (int i = 1; i < ends.length; i++) {
          if (crash.persisted().nextClearBit(ends[i - 1]) < ends[i]
              && shrinkingChecks < MOST_SHRINKING_CHECKS) {
            Crash milder =
                new Crash(
                    crash.pointIndex(),
                    crash.point(),
                    recording.with(crash.persisted(), ends[i - 1], ends[i]));
            crash = stillFails(milder) ? milder : crash;
          }
        }
      }
      shrinkingChecks = 0;
      for (int end : callEndsBefore(crash.pointIndex())) {
        Crash earlier =
            new Crash(
                crash.pointIndex(),
                crash.point().withEffects(Math.min(end, effects)),
                crash.persisted().get(0, end));
        if (shrinkingChecks < MOST_SHRINKING_CHECKS && stillFails(earlier)) {
          return earlier;
        }
      }
      return crash;
    }

    private boolean stillFails(Crash crash) {
      shrinkingChecks++;
      return failureIn(crash).isPresent();
    }

    private AssertionError explain(Crash crash, Throwable firstFailure) {
      Throwable failure = failureIn(crash).orElse(firstFailure);
      List<String> losses = recording.losses(crash.point(), crash.persisted());
      return new AssertionError(
          "A crash under "
              + model
              + " fails the check: "
              + failure
              + Reports.section(
                  "It comes after:",
                  List.of(
                      recording
                          .lastCall(crash.point().effects())
                          .map(CallSite::toString)
                          .orElse("no change at all")))
              + (losses.isEmpty()
                  ? "\nNothing was lost: stopping the process there is enough."
                  : Reports.section("Not durable by then, and lost:", losses))
              + (crash.point().marks() == 0
                  ? ""
                  : "\nLast acknowledged: " + acknowledged.get(crash.point().marks() - 1))
              + Reports.files(
                  "The files after the crash:",
                  scenario.start(),
                  snapshotOf(recording.build(crash.point(), crash.persisted())))
              + "\nTo check this state alone, add .replay(\""
              + crash.token()
              + "\")",
          failure);
    }
  }
}
