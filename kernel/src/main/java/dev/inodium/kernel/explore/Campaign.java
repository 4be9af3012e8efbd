package dev.inodium.kernel.explore;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.internal.RuntimeNotes.Deed;
import dev.inodium.kernel.machine.Clock;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.tools.runtime.BlindSpots;
import dev.inodium.kernel.tools.saved.SavedState;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One exploration under way: its clock, its threads, its share of the cases, and its verdict. */
final class Campaign {
  private static final int MOST_CAUSES_SHOWN = 20;

  private static final String STILL_CLOCK =
      "The code reads time stamps, and the scenario's clock stands at the start of 2025; if it"
          + " compares them with the present, use withClock(InstantSource.system())";

  final CheckWatch checks = new CheckWatch();

  private final Explorer<?> options;
  private final String noun;
  private final long began = System.nanoTime();
  private final AtomicLong cases = new AtomicLong();
  private final Set<String> gaps = new LinkedHashSet<>();
  private final Set<String> doubts = new LinkedHashSet<>();
  private final Set<String> remarks = new ConcurrentSkipListSet<>();
  private boolean isVerdictPrinted;
  private final Map<Object, Finding> findings = new LinkedHashMap<>();

  private volatile boolean isStopped;
  private long firstCase = began;
  private long lastReport = began;
  private double fraction;

  Campaign(Explorer<?> options, String noun) {
    this.options = options;
    options.runs++;
    this.noun = noun;
  }

  long cases() {
    return cases.get();
  }

  boolean keepsGoing() {
    return options.keepsGoing;
  }

  boolean isSharded() {
    return options.shards > 1;
  }

  /** Whether the case with this key is in this shard's share. */
  boolean owns(long key) {
    return Math.floorMod(SeededRandom.mix(key), options.shards) == options.shard % options.shards;
  }

  /** Whether to begin no further case, after a failure or for lack of time. */
  boolean isOver() {
    Duration budget = options.budget;
    return isStopped || (budget != null && cases() > 0 && elapsed().compareTo(budget) >= 0);
  }

  /** The words for an exploration that {@link #isOver} cut short. */
  String outOfTime() {
    return "the time budget of "
        + Reports.time(Objects.requireNonNullElse(options.budget, Duration.ZERO))
        + " ran out";
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - began);
  }

  /** Counts a case that has been tried. */
  synchronized void count(double progress) {
    if (cases.incrementAndGet() == 1) {
      firstCase = System.nanoTime();
      lastReport = firstCase;
    }
    fraction = Math.min(1, progress);
    if (System.nanoTime() - lastReport
        >= TimeUnit.SECONDS.toNanos(options.listener == null ? 10 : 1)) {
      lastReport = System.nanoTime();
      Progress now =
          new Progress(
              noun, cases(), fraction, elapsed(), Duration.ofNanos(lastReport - firstCase));
      if (options.listener == null) {
        System.err.println("Inodium: " + now);
      } else {
        options.listener.accept(now);
      }
    }
  }

  void noteFailure() {
    if (!options.keepsGoing) {
      isStopped = true;
    }
  }

  /** The first of each culprit is the one that is shown. */
  void add(Finding finding) {
    noteFailure();
    if (options.keepsGoing || findings.isEmpty()) {
      findings.merge(finding.culprit(), finding, Finding::plus);
    }
  }

  /** Something that was not looked at, so that the exploration is no proof. */
  void addGap(String words) {
    gaps.add(words);
  }

  /** A sentence on what lies outside the model, which is printed but is no gap. From any thread. */
  void addRemark(String sentence) {
    remarks.add(sentence);
  }

  /** After the user's code has run on the kernel. From any thread. */
  void noteClockOf(Kernel kernel) {
    Internals internals = Internals.of(kernel);
    if (internals.notes().has(Deed.READS_A_TIME_STAMP)
        && internals.tree().clock().source().equals(Clock.STANDING)) {
      addRemark(STILL_CLOCK);
    }
  }

  /** For a failure's message. */
  String doubtOfClock() {
    return remarks.contains(STILL_CLOCK) ? "\n" + STILL_CLOCK + "." : "";
  }

  void add(BlindSpots blind) {
    gaps.addAll(blind.gaps());
    doubts.addAll(blind.doubts());
    isVerdictPrinted |= blind.printsTheVerdict();
  }

  /** Runs the work in each thread, of which this is one. */
  void inEachThread(Runnable work) {
    AtomicReference<@Nullable Throwable> thrown = new AtomicReference<>();
    Runnable guarded =
        () -> {
          try {
            work.run();
          } catch (RuntimeException | Error e) {
            thrown.compareAndSet(null, e);
            isStopped = true;
          }
        };
    List<Thread> others = new ArrayList<>();
    for (int i = 1; i < options.threads; i++) {
      Thread thread = new Thread(guarded, "inodium explorer " + i);
      thread.setDaemon(true);
      thread.start();
      others.add(thread);
    }
    guarded.run();
    try {
      for (Thread thread : others) {
        thread.join();
      }
    } catch (InterruptedException e) {
      isStopped = true;
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the exploration was interrupted", e);
    }
    if (thrown.get() instanceof Error error) {
      throw error;
    }
    if (thrown.get() instanceof RuntimeException unchecked) {
      throw unchecked;
    }
  }

  /**
   * Tries the items until the campaign is over, and hands the results on in their order, whichever
   * thread had them first. Returns whether all were tried.
   */
  <I, R> boolean tryEach(List<I> items, Function<I, R> trial, Consumer<R> inOrder) {
    AtomicInteger next = new AtomicInteger();
    AtomicInteger handedOn = new AtomicInteger();
    Map<Integer, R> waiting = new HashMap<>();
    inEachThread(
        () -> {
          while (!isOver()) {
            int index = next.getAndIncrement();
            if (index >= items.size()) {
              return;
            }
            R result = trial.apply(items.get(index));
            synchronized (waiting) {
              waiting.put(index, result);
              while (waiting.containsKey(handedOn.get())) {
                inOrder.accept(waiting.remove(handedOn.getAndIncrement()));
              }
            }
          }
        });
    return handedOn.get() == items.size();
  }

  boolean hasFindings() {
    return !findings.isEmpty();
  }

  boolean hasGaps() {
    return !gaps.isEmpty() || isSharded();
  }

  /**
   * The verdict, of which one that is no proof is also printed.
   *
   * @throws AssertionError if anything was found
   */
  Exploration conclude(String covered) {
    if (checks.wereIdle()) {
      addRemark("The check never looked at the files");
    }
    String words =
        covered
            + (isSharded() ? ", as shard " + options.shard + " of " + options.shards : "")
            + (gaps.isEmpty() ? "" : ": " + String.join("; ", gaps))
            + remarks.stream().map(remark -> ". " + remark).collect(Collectors.joining());
    if (options.listener != null) {
      options.listener.accept(
          new Progress(
              noun,
              cases(),
              isOver() ? fraction : 1,
              elapsed(),
              Duration.ofNanos(System.nanoTime() - firstCase)));
    }
    if (!findings.isEmpty()) {
      throw failure(words);
    }
    if ((hasGaps() || !remarks.isEmpty()) && !isVerdictPrinted) {
      System.err.println("Inodium: no failure found, but this is no proof. It " + words);
    }
    return new Exploration(cases(), !hasGaps(), words);
  }

  /** For a failure after which nothing else can be trusted. */
  AssertionError abort(Finding finding) {
    return new AssertionError(describe(finding), finding.cause());
  }

  private AssertionError failure(String covered) {
    List<Finding> all = List.copyOf(findings.values());
    if (!options.keepsGoing) {
      return abort(all.get(0));
    }
    StringBuilder text =
        new StringBuilder(
            Reports.count(all.stream().mapToLong(Finding::cases).sum(), noun)
                + " failed, with "
                + Reports.count(all.size(), "cause")
                + ". The explorer "
                + covered);
    for (int i = 0; i < Math.min(all.size(), MOST_CAUSES_SHOWN); i++) {
      text.append(
          "\n\nCause "
              + (i + 1)
              + ", in "
              + Reports.count(all.get(i).cases(), noun)
              + ":\n"
              + describe(all.get(i)));
    }
    if (all.size() > MOST_CAUSES_SHOWN) {
      text.append("\n\nNot shown: " + Reports.count(all.size() - MOST_CAUSES_SHOWN, "more cause"));
    }
    return new AssertionError(text.toString(), all.get(0).cause());
  }

  private String describe(Finding finding) {
    Path directory = options.savesIn;
    return finding.words()
        + doubtOfClock()
        + doubts.stream().map(doubt -> "\n" + doubt).collect(Collectors.joining())
        + (directory == null ? "" : "\n" + save(finding, directory))
        + (finding.hint().isEmpty() ? "" : "\n" + finding.hint());
  }

  private static String save(Finding finding, Path directory) {
    try (Kernel kernel = finding.files().restore()) {
      return "Saved, for recheck(...), in "
          + new SavedState(kernel, finding.facts()).saveIn(directory, finding.files().config());
    } catch (IOException e) {
      return "The files could not be saved in " + directory + ": " + e;
    }
  }
}
