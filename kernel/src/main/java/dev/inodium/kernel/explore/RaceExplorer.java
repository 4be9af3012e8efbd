package dev.inodium.kernel.explore;

import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.tools.race.Schedule;
import dev.inodium.kernel.tools.race.Scheduler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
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
public final class RaceExplorer<T> extends Explorer<RaceExplorer<T>> {

  private static final int BATCH = 1000;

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

  @Override
  RaceExplorer<T> self() {
    return this;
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
   *     the check fails; or if the processes do nothing that could race
   * @throws IllegalStateException if another thread than its own makes a call for a process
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
    Campaign campaign = new Campaign(this, "schedule");
    RaceTrials<T> trials = new RaceTrials<>(scenario, List.copyOf(processes), check, campaign);
    String covered =
        only != null
            ? replay(only, trials, campaign)
            : seed != null ? sample(seed, trials, campaign) : exhaust(trials, campaign);
    trials.noteBlindness();
    return campaign.conclude(covered);
  }

  /**
   * Runs the check, and no process, on the files that {@link #saveFailuresIn} saved.
   *
   * @param saved the folder that the failure's message names
   * @throws AssertionError if the check fails
   */
  public Exploration recheck(Path saved, Action<T> check) {
    return scenario.recheck(this, saved, facts -> check);
  }

  private String replay(Schedule schedule, RaceTrials<T> trials, Campaign campaign) {
    RaceTrials.Trial trial = trials.run(schedule, null);
    if (!trial.schedule().equals(schedule)) {
      throw new IllegalArgumentException(
          "the processes can no longer run as \"" + schedule + "\"; explore again without replay");
    }
    trial.finding().ifPresent(campaign::add);
    campaign.count(1);
    campaign.addGap("no other schedule was tried");
    return "ran only the schedule " + schedule;
  }

  /**
   * A schedule to try.
   *
   * @param history what its run must have done up to its last switch, as the one it varies did
   */
  private record Planned(Schedule schedule, long history) {}

  /** By number of preemptions, so that the first failure has the fewest. */
  private String exhaust(RaceTrials<T> trials, Campaign campaign) {
    List<List<Planned>> byPreemptions = new ArrayList<>();
    byPreemptions.add(new ArrayList<>(List.of(new Planned(Schedule.PLAIN, 0))));
    AtomicBoolean metLoop = new AtomicBoolean();
    for (int level = 0; level < byPreemptions.size(); level++) {
      int cost = level;
      while (!byPreemptions.get(level).isEmpty()) {
        List<Planned> batch = byPreemptions.set(level, new ArrayList<>());
        List<Planned> allowed =
            batch.subList(0, (int) Math.min(batch.size(), limit - campaign.cases()));
        long before = campaign.cases();
        boolean triedAll =
            campaign.tryEach(
                allowed,
                planned -> Map.entry(planned, trials.run(planned.schedule, null)),
                tried -> {
                  if (judge(tried.getKey(), tried.getValue(), campaign)) {
                    // Varying a longer wait too would multiply the schedules by a hundred for each
                    // wait.
                    if (tried.getValue().onlyWaitedLonger()) {
                      metLoop.set(true);
                    } else {
                      vary(tried.getValue(), cost, byPreemptions, campaign);
                    }
                  }
                  long known =
                      before + batch.size() + byPreemptions.stream().mapToLong(List::size).sum();
                  campaign.count((campaign.cases() + 1.0) / Math.min(limit, known));
                });
        if (!triedAll || allowed.size() < batch.size()) {
          campaign.addGap(
              (triedAll
                      ? "it stopped at the limit of " + Reports.count(limit, "schedule")
                      : campaign.outOfTime())
                  + ", among those with "
                  + Reports.count(level, "preemption"));
          return "ran " + Reports.count(campaign.cases(), "schedule");
        }
      }
    }
    return (campaign.hasGaps() ? "ran " : "ran all ")
        + Reports.count(campaign.cases(), "schedule")
        + " with up to "
        + Reports.count(preemptions, "preemption")
        + (metLoop.get()
            ? ", taking it that a polling loop does the same however long it waits"
            : "");
  }

  /** Returns whether the run was the planned one. */
  private static boolean judge(Planned planned, RaceTrials.Trial trial, Campaign campaign) {
    trial.finding().ifPresent(campaign::add);
    if (!trial.schedule().equals(planned.schedule)) {
      if (trial.finding().isEmpty() && !campaign.hasFindings()) {
        throw new AssertionError(
            "the processes made other calls under the same schedule; their code must be"
                + " deterministic");
      }
      return false;
    }
    if (trial.decisions().stream()
        .anyMatch(
            decision ->
                decision.step() == planned.schedule.lastStep()
                    && decision.history() != planned.history)) {
      campaign.addGap(
          "the processes did not always make the same calls under the same schedule, so some"
              + " schedules were missed");
    }
    return true;
  }

  /**
   * Plans the schedules that have one more switch. A shard takes its share of the first switches.
   */
  private void vary(
      RaceTrials.Trial trial, int level, List<List<Planned>> byPreemptions, Campaign campaign) {
    Schedule schedule = trial.schedule();
    for (Scheduler.Decision decision : trial.decisions()) {
      int cost = level + (decision.preempts() ? 1 : 0);
      if (decision.step() > schedule.lastStep() && cost <= preemptions) {
        if (cost == byPreemptions.size()) {
          byPreemptions.add(new ArrayList<>());
        }
        List<Planned> queue = byPreemptions.get(cost);
        for (int other : decision.others()) {
          // More than the limit would never run.
          if (queue.size() <= limit
              && (schedule.lastStep() >= 0
                  || campaign.owns((long) decision.step() << 32 | other))) {
            queue.add(new Planned(schedule.with(decision.step(), other), decision.history()));
          }
        }
      }
    }
  }

  private String sample(long from, RaceTrials<T> trials, Campaign campaign) {
    boolean triedAll = true;
    // In batches, since a time budget may be what limits a very large number.
    for (long start = 0; start < limit && triedAll; start += BATCH) {
      List<Long> numbers =
          LongStream.range(start, Math.min(limit, start + BATCH))
              .filter(campaign::owns)
              .boxed()
              .toList();
      triedAll =
          campaign.tryEach(
              numbers,
              number ->
                  trials.shrink(
                      trials.run(
                          Schedule.PLAIN,
                          new SeededRandom(SeededRandom.mix(SeededRandom.mix(from) + number)))),
              trial -> {
                trial.finding().ifPresent(campaign::add);
                campaign.count((campaign.cases() + 1.0) * shards / limit);
              });
    }
    campaign.addGap(triedAll ? "they are a sample" : campaign.outOfTime());
    return "ran " + Reports.count(campaign.cases(), "random schedule") + " with seed " + from;
  }
}
