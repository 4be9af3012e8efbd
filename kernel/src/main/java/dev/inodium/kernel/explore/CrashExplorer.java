package dev.inodium.kernel.explore;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.internal.RuntimeNotes.Deed;
import dev.inodium.kernel.tools.crash.Disk;
import dev.inodium.kernel.tools.crash.Recorder;
import dev.inodium.kernel.tools.crash.Recording;
import dev.inodium.kernel.tools.crash.ReplayToken;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records a workload once, builds each distinct state that a crash at any moment could leave, and
 * runs a recovery check on each.
 *
 * @param <T> how the code sees the files
 */
public final class CrashExplorer<T> extends Explorer<CrashExplorer<T>> {
  private static final int USUAL_BOUND = 1000;
  private static final int LEAST_BOUND = 20;

  /** Unless a bound is given, very many stretches share about this many states. */
  private static final int USUAL_TOTAL = 200_000;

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
  private @Nullable Integer bound;
  private int tearSize = Disk.USUAL_SECTOR;
  private long seed;
  private Consumer<Faults> rules = faults -> {};
  private int rulesFor;
  private @Nullable String only;

  CrashExplorer(Scenario<T> scenario, CrashModel model) {
    this.scenario = scenario;
    this.model = model;
  }

  @Override
  CrashExplorer<T> self() {
    return this;
  }

  /**
   * The most states to check for one stretch between syncs or acknowledgements, beyond those that
   * are always checked: nothing lost, one call lost, all that is unsynced lost, and one write torn.
   * A stretch that has more is sampled. The default is 1000, or with over 200 stretches less, down
   * to 20.
   */
  public CrashExplorer<T> maxStates(int states) {
    bound = Scenario.requirePositive(states, "maxStates");
    return this;
  }

  /**
   * The unit in which power loss tears a write: 512 bytes, the default, or 4096 for a disk that
   * writes whole pages. A killed process is always cut at pages.
   */
  public CrashExplorer<T> tearSize(int bytes) {
    if (bytes != 512 && bytes != 4096) {
      throw new IllegalArgumentException("writes tear at 512 or 4096 bytes, not " + bytes);
    }
    tearSize = bytes;
    return this;
  }

  /** Decides the samples. The default is 0. */
  public CrashExplorer<T> seed(long seed) {
    this.seed = seed;
    return this;
  }

  /**
   * Injects faults into the workload, such as an fsync that fails or lies. The check runs without
   * them. Rules that are given before one exploration add up.
   */
  public CrashExplorer<T> faults(Consumer<Faults> rules) {
    this.rules = rulesFor == runs ? this.rules.andThen(rules) : rules;
    rulesFor = runs;
    return this;
  }

  /**
   * Checks only the one state that a failure's message names. It is refused if the workload does
   * not leave the same state again; then use {@link #recheck}.
   */
  public CrashExplorer<T> replay(String state) {
    only = state;
    return this;
  }

  /**
   * Runs the workload, and the check on each state.
   *
   * @throws AssertionError if the workload fails or changes nothing, or for the first state that
   *     fails the check, reduced to the fewest losses
   */
  public Exploration explore(Phase<T> workload, Phase<T> check) {
    Campaign campaign = new Campaign(this, "crash state");
    String text = only;
    ReplayToken token =
        text == null
            ? null
            : ReplayToken.parse(text).orElseThrow(() -> CrashChecks.noSuchState(text));
    Recorder recorder = new Recorder(diskFor(token));
    Acknowledgements promises = Acknowledgements.forWorkload(recorder::mark);
    Recording recording = record(recorder, campaign, files -> workload.run(files, promises));
    CrashChecks<T> checks =
        new CrashChecks<>(
            scenario, model, recording, Acknowledgements.forCheck(promises.all()), check, campaign);
    int shared = Math.max(LEAST_BOUND, Math.min(USUAL_BOUND, USUAL_TOTAL / recording.stretches()));
    String covered =
        token != null
            ? checks.replay(token)
            : checks.search(Objects.requireNonNullElse(bound, shared), seed);
    recorder
        .straggler()
        .ifPresent(
            site ->
                campaign.addGap(
                    "a thread went on after the workload had returned, unrecorded, with "
                        + site.call()));
    return campaign.conclude(covered);
  }

  /**
   * Runs the check, and no workload, on a state that {@link #saveFailuresIn} saved.
   *
   * @param saved the folder that the failure's message names
   * @throws AssertionError if the check fails
   */
  public Exploration recheck(Path saved, Phase<T> check) {
    return scenario.recheck(
        this,
        saved,
        labels -> {
          if (SweepRun.hasSaved(labels)) {
            throw new IllegalArgumentException(
                saved + " was saved by a sweep, so it has no acknowledgements");
          }
          return files -> check.run(files, Acknowledgements.forCheck(labels));
        });
  }

  private Disk diskFor(@Nullable ReplayToken token) {
    if (token != null && token.isVersion1()) {
      return Disk.ofVersion1(model == CrashModel.EXT4);
    }
    return switch (model) {
      case POSIX -> Disk.posix(tearSize);
      case EXT4 -> Disk.ext4(tearSize);
      case PROCESS_KILL -> Disk.pageCache();
    };
  }

  private Recording record(Recorder recorder, Campaign campaign, Action<T> workload) {
    Faults faults = new Faults();
    Kernel kernel = scenario.start().builder().faults(faults).intercept(recorder).build();
    Recording recording;
    try (kernel;
        View<T> files = scenario.view(scenario.processIn(kernel));
        faults) {
      rules.accept(faults);
      recorder.start(kernel, scenario.start().config());
      Optional<Throwable> failure = files.attempt(workload);
      campaign.noteClockOf(kernel);
      if (failure.isPresent()) {
        throw new AssertionError(
            "the workload failed without any crash: " + failure.get() + campaign.doubtOfClock(),
            failure.get());
      }
      if (Internals.of(kernel).notes().has(Deed.TRANSFERS_ASYNCHRONOUSLY)) {
        campaign.addGap(Reports.NEVER_LATE);
      }
      recording = recorder.finish();
      files.blindSpots().ifPresent(campaign::add);
      if (recording.isEmpty()) {
        throw new AssertionError(
            "The workload changed no file of the scenario, so no crash can harm it. "
                + Reports.REAL_DISK
                + ".");
      }
    }
    recorder.expectSilence();
    return recording;
  }
}
