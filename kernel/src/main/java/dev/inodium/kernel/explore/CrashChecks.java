package dev.inodium.kernel.explore;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.tools.crash.CrashState;
import dev.inodium.kernel.tools.crash.Cursor;
import dev.inodium.kernel.tools.crash.Recording;
import dev.inodium.kernel.tools.crash.ReplayToken;
import dev.inodium.kernel.tools.crash.Search;
import dev.inodium.kernel.tools.crash.SearchLayer;
import dev.inodium.kernel.tools.crash.Shrinker;
import dev.inodium.kernel.tools.trace.CallSite;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** Runs the user's check on the states of one recording, and explains those that fail. */
final class CrashChecks<T> {
  /** Of the failures that look alike, so many are reduced, and the others counted with them. */
  private static final int REDUCED = 3;

  /** As {@link #REDUCED}, for states that were not built around one call. */
  private static final int REDUCED_OF_THE_REST = 20;

  private final Scenario<T> scenario;
  private final CrashModel model;
  private final Recording recording;
  private final Acknowledgements acknowledged;
  private final CrashExplorer.Phase<T> check;
  private final Campaign campaign;

  private final List<Failed> failures = new ArrayList<>();
  private final Map<List<Object>, List<Failed>> alike = new HashMap<>();

  /** A state that failed, and how many like it did. */
  private record Failed(long number, CrashState state, Throwable thrown, AtomicLong cases) {}

  CrashChecks(
      Scenario<T> scenario,
      CrashModel model,
      Recording recording,
      Acknowledgements acknowledged,
      CrashExplorer.Phase<T> check,
      Campaign campaign) {
    this.scenario = scenario;
    this.model = model;
    this.recording = recording;
    this.acknowledged = acknowledged;
    this.check = check;
    this.campaign = campaign;
  }

  /** Returns what was covered, in words. */
  String search(int bound, long seed) {
    if (campaign.isSharded() && recording.blindness().threads() > 1) {
      throw new IllegalStateException(
          "several threads of the workload change files, so each shard would record another run and"
              + " the shares would not add up; use parallel(...) in place of shard(...)");
    }
    // Every thread runs the same search, and checks the states that it reaches first.
    AtomicLong unclaimed = new AtomicLong();
    List<Search.Coverage> coverages = new CopyOnWriteArrayList<>();
    campaign.inEachThread(
        () -> {
          Cursor cursor = new Cursor(recording);
          Search.Visitor visitor =
              visit -> {
                if (campaign.isOver()) {
                  return false;
                }
                return !unclaimed.compareAndSet(visit.number(), visit.number() + 1)
                    || check(visit, cursor);
              };
          coverages.add(new Search(recording, cursor, visitor).run(bound, seed));
        });
    explainFailures();

    Search.Coverage furthest =
        Collections.max(
            coverages,
            Comparator.comparing(
                each -> each.unfinished().map(Enum::ordinal).orElse(Integer.MAX_VALUE)));
    furthest
        .unfinished()
        .ifPresent(
            layer -> campaign.addGap(campaign.outOfTime() + ", and " + completeBefore(layer)));
    if (furthest.sampled() > 0) {
      campaign.addGap(
          completeBefore(SearchLayer.THE_REST)
              + ", but "
              + furthest.sampled()
              + " of "
              + recording.stretches()
              + " stretches between syncs had more than "
              + bound
              + " others, of which seed "
              + seed
              + " chose that many");
    }
    boolean isSample =
        furthest.sampled() > 0 || furthest.unfinished().isPresent() || campaign.isSharded();
    String remark = noteBlindness();
    return (isSample ? "checked a sample of " : campaign.hasGaps() ? "checked " : "checked all ")
        + Reports.count(campaign.cases(), "distinct crash state")
        + " under "
        + model
        + remark;
  }

  private String completeBefore(SearchLayer layer) {
    boolean isKill = recording.isOfKill();
    return switch (layer) {
      case NOTHING_LOST -> "not every moment was reached";
      case ONE_CALL_LOST -> "only the states with nothing lost are complete";
      case ALL_LOST_OR_TORN ->
          "only the states "
              + (isKill
                  ? "between calls"
                  : "with nothing lost, or one call lost until the next sync,")
              + " are complete";
      case THE_REST ->
          "the states "
              + (isKill
                  ? "between calls and with a write cut at three pages"
                  : "with nothing lost, one call lost until the next sync, all lost or one write"
                      + " torn")
              + " are complete";
    };
  }

  /** Adds the gaps of the recording itself, and returns what is only an assumption. */
  private String noteBlindness() {
    Recording.Blindness blind = recording.blindness();
    if (blind.threads() > 1) {
      campaign.addGap(
          blind.threads()
              + " threads changed, synced or acknowledged, and only this one order of their calls"
              + " was explored");
    }
    if (blind.hidesForce()) {
      campaign.addGap(
          "the workload maps a file for writing, and without the agent MappedByteBuffer.force()"
              + " cannot be seen, nor the order of stores");
    } else if (blind.hasStores() && recording.isOfKill()) {
      campaign.addGap(
          "a kill between two stores to a mapping was not tried, since they are seen only at"
              + " calls");
    }
    if (blind.hasLateStores()) {
      campaign.addGap(
          "some stores to a large mapping were seen several calls late, and crashes between those"
              + " calls were explored without them or not at all");
    }
    return blind.hasStores() && !campaign.hasGaps()
        ? ", taking the stores to one sector between two calls as one"
        : "";
  }

  /** Returns whether to go on. Every shard looks at the starting state, which explains much. */
  private boolean check(Search.Visit visit, Cursor cursor) {
    boolean isOwn = campaign.owns(visit.key());
    if (!isOwn && visit.number() > 0) {
      return true;
    }
    Optional<Throwable> failure = failureIn(cursor);
    if (isOwn) {
      campaign.count(visit.progress());
    }
    if (failure.isPresent() && visit.number() == 0) {
      throw failsUntouched(
          cursor,
          failure.get(),
          "Either it demands something that only the workload provides, or it does not start"
              + " afresh.");
    }
    failure.ifPresent(thrown -> note(visit, cursor, thrown));
    return true;
  }

  private synchronized void note(Search.Visit visit, Cursor cursor, Throwable thrown) {
    campaign.noteFailure();
    List<Failed> like =
        alike.computeIfAbsent(
            List.of(visit.layer(), visit.suspect().map(CallSite::place), Finding.kindOf(thrown)),
            key -> new ArrayList<>());
    if (campaign.isOver()
        || like.size() < (visit.suspect().isPresent() ? REDUCED : REDUCED_OF_THE_REST)) {
      Failed failed = new Failed(visit.number(), cursor.state(), thrown, new AtomicLong());
      like.add(failed);
      failures.add(failed);
    }
    like.get(like.size() - 1).cases.incrementAndGet();
  }

  private void explainFailures() {
    if (failures.isEmpty()) {
      return;
    }
    Cursor cursor = new Cursor(recording);
    failureIn(cursor)
        .ifPresent(
            thrown -> {
              throw failsUntouched(
                  cursor,
                  thrown,
                  "It passed there at first, so it does not start afresh each time.");
            });
    Shrinker shrinker = new Shrinker(recording, cursor, () -> failureIn(cursor).isPresent());
    failures.sort(Comparator.comparingLong(Failed::number));
    for (Failed failed : campaign.keepsGoing() ? failures : failures.subList(0, 1)) {
      cursor.moveTo(shrinker.shrink(failed.state));
      Optional<Throwable> again = failureIn(cursor);
      if (again.isEmpty()) {
        cursor.moveTo(failed.state);
      }
      String doubt =
          again.isPresent()
              ? ""
              : "\nThe check passed when it was run again, so it depends on more than the files. "
                  + Reports.STATIC_STATE
                  + ".";
      campaign.add(
          explain(cursor, again.orElse(failed.thrown), failed.cases.get(), doubt, tokenOf(cursor)));
    }
  }

  /** Returns what was covered, in words. */
  String replay(ReplayToken token) {
    if (!recording.has(token.state().moment())) {
      throw noSuchState(token.toString());
    }
    if (!recording.isPossible(token.state())) {
      throw new IllegalArgumentException(
          "the workload can no longer leave the state \""
              + token
              + "\" under "
              + model
              + "; explore again without replay"
              + adviceOnThreads());
    }
    Cursor cursor = new Cursor(recording);
    cursor.moveTo(token.state());
    boolean isSame = token.isVersion1() || token.equals(tokenOf(cursor));
    Optional<Throwable> failure = failureIn(cursor);
    if (failure.isEmpty() && !isSame) {
      throw new IllegalArgumentException(
          "this run of the workload left other files than the run that \""
              + token
              + "\" comes from, so it means nothing that the check passes. For a workload that"
              + " differs from run to run, by threads, times or random names, use"
              + " saveFailuresIn(...) and recheck(...)");
    }
    String doubt =
        isSame
            ? ""
            : "\nThis run of the workload left other files than the one that the token comes from.";
    failure.ifPresent(thrown -> campaign.add(explain(cursor, thrown, 1, doubt, token)));
    campaign.count(1);
    campaign.addGap("no other state was looked at");
    return "checked only the crash state " + token + noteBlindness();
  }

  private String adviceOnThreads() {
    return recording.blindness().threads() > 1
        ? ". Its threads make each run different, so use saveFailuresIn(...) and recheck(...)"
        : "";
  }

  static IllegalArgumentException noSuchState(String token) {
    return new IllegalArgumentException(
        "\""
            + token
            + "\" is no state of this workload; it must be copied from a failure, with the"
            + " workload, the model and the tear size unchanged. For a workload that differs from"
            + " run to run, use saveFailuresIn(...) and recheck(...)");
  }

  private Optional<Throwable> failureIn(Cursor cursor) {
    Acknowledgements sofar = acknowledgedAt(cursor);
    Action<T> action =
        files -> {
          try {
            check.run(files, sofar);
          } catch (OutOfMemoryError e) {
            throw new AssertionError(
                "it ran out of memory, as code does that trusts a damaged length: " + e, e);
          }
        };
    CheckWatch.Watch watch = campaign.checks.begin();
    try (Kernel kernel = cursor.boot(watch.interceptors())) {
      Optional<Throwable> failure =
          scenario.attempt(scenario.processIn(kernel), watch.around(action));
      campaign.noteClockOf(kernel);
      return failure;
    }
  }

  private Acknowledgements acknowledgedAt(Cursor cursor) {
    return acknowledged.first(recording.marksAt(cursor.moment()));
  }

  private ReplayToken tokenOf(Cursor cursor) {
    return new ReplayToken(
        cursor.state(), ReplayToken.digestOf(cursor, acknowledgedAt(cursor).all()));
  }

  private AssertionError failsUntouched(Cursor cursor, Throwable thrown, String why) {
    return new AssertionError(
        "The check fails on the untouched starting state, before any crash: "
            + thrown
            + "\n"
            + why
            + " "
            + Reports.STATIC_STATE
            + "."
            + (String.valueOf(thrown.getMessage()).contains("No such process")
                ? "\n"
                    + "It seems to use a Path that it kept from the workload, whose files are"
                    + " gone; use the ones that it is given."
                : "")
            + campaign.doubtOfClock()
            + Reports.files("The files:", scenario.start(), filesAt(cursor)),
        thrown);
  }

  private static Snapshot filesAt(Cursor cursor) {
    try (Kernel kernel = cursor.boot()) {
      return kernel.snapshot();
    }
  }

  private Finding explain(
      Cursor cursor, Throwable thrown, long cases, String doubt, ReplayToken token) {
    CrashState state = cursor.state();
    List<String> losses = recording.losses(state);
    List<String> promised = acknowledgedAt(cursor).all();
    Snapshot files = filesAt(cursor);
    Recording.Blindness blind = recording.blindness();
    String words =
        "A crash under "
            + model
            + " fails the check: "
            + thrown
            + Reports.section(
                "It comes after:",
                List.of(
                    recording
                        .lastCall(state.moment())
                        .map(CallSite::toString)
                        .orElse("no change at all")))
            + (losses.isEmpty()
                ? "\nNothing was lost: stopping the process there is enough."
                : Reports.section(
                    model == CrashModel.PROCESS_KILL
                        ? "The kill cut this write short:"
                        : "Not durable by then, and lost:",
                    losses))
            + (state.stale()
                ? "\n"
                    + "Where appended data was lost, the file shows stale bytes that were in its"
                    + " new blocks."
                : "")
            + (promised.isEmpty()
                ? ""
                : "\nLast acknowledged: " + promised.get(promised.size() - 1))
            + Reports.files("The files after the crash:", scenario.start(), files)
            + (blind.hidesForce()
                ? "\n"
                    + "The workload maps a file for writing, and without the agent"
                    + " MappedByteBuffer.force() cannot be seen. If the code relies on force(),"
                    + " this state may be one that cannot happen."
                : "")
            + (blind.threads() > 1
                ? "\n"
                    + "Several threads changed files, so another run may differ. To keep this"
                    + " state, add .saveFailuresIn(directory)."
                : "")
            + doubt;
    return new Finding(
        recording.culprit(state).map(CallSite::place),
        cases,
        words,
        thrown,
        "To check this state alone, add .replay(\"" + token + "\")",
        files,
        promised);
  }
}
