package dev.inodium.grader;

import dev.inodium.generator.script.Simplifications;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the plainest script on which a model shows a fault, within budgets that count runs. */
final class Shrinker {
  private static final int MOST_RUNS = 8000;
  private static final int MOST_RESTARTS = 100;
  private static final int MOST_TIMEOUTS = 4;
  private static final int MOST_POLISHING_CANDIDATES = 150;

  private record Trial(Terms terms, List<Step> steps) {}

  private final Examiner examiner;
  private final Duration patience;
  private final Map<Trial, List<WrongAnswer>> tried = new HashMap<>();
  private int restarts;
  private int timeouts;

  Shrinker(Examiner examiner, Duration patience) {
    this.examiner = examiner;
    this.patience = patience;
  }

  /** Whether it could still shrink such a fault. */
  boolean hasBudgetFor(WrongAnswer fault) {
    return !fault.script().isEmpty()
        && tried.size() < MOST_RUNS
        && restarts < MOST_RESTARTS
        && timeouts < (fault.wasSlow() ? MOST_TIMEOUTS : 2 * MOST_TIMEOUTS)
        && !examiner.isOverdue();
  }

  /** The fault without any step, flag or call of a topic that it can do without. */
  WrongAnswer essence(Terms terms, WrongAnswer fault) {
    return shrink(terms, fault, Integer.MAX_VALUE, true);
  }

  /** The same with short names and data too, for a report. */
  WrongAnswer example(Terms terms, WrongAnswer fault) {
    return shrink(terms, fault, MOST_POLISHING_CANDIDATES, false);
  }

  private WrongAnswer shrink(Terms terms, WrongAnswer found, int mostCandidates, boolean roughly) {
    WrongAnswer smallest = found;
    Iterator<List<Step>> simpler = simpler(smallest, roughly);
    for (int i = 0; i < mostCandidates && hasBudgetFor(found) && simpler.hasNext(); i++) {
      Optional<WrongAnswer> fault =
          faultIn(
              terms,
              simpler.next(),
              other -> found.hasSymptomOf(other) || (roughly && found.missesErrorOf(other)));
      if (fault.isPresent()) {
        smallest = fault.get();
        simpler = simpler(smallest, roughly);
      }
    }
    return smallest;
  }

  private static Iterator<List<Step>> simpler(WrongAnswer fault, boolean roughly) {
    List<Step> steps = fault.steps();
    if (steps.isEmpty()) {
      return Stream.<List<Step>>empty().iterator();
    }
    if (!roughly) {
      return Simplifications.of(steps).iterator();
    }
    long weight = weight(steps);
    return Stream.concat(Simplifications.of(steps), Rewrites.of(steps))
        .filter(candidate -> weight(candidate) < weight)
        .iterator();
  }

  /** What belongs to a topic weighs more than the few basic calls that can stand in for it. */
  private static long weight(List<Step> steps) {
    return steps.stream()
        .mapToLong(
            step ->
                (step.pid() == 1 ? 0 : 1)
                    + Features.of(step.call()).stream().mapToLong(Shrinker::weight).sum())
        .sum();
  }

  private static long weight(String feature) {
    return feature.equals("stat") || feature.equals("fstat")
        ? 1
        : Features.owner(feature).isPresent() ? 5 : 2;
  }

  /** The first wrong answer to the steps, if it is of the kind that is sought. */
  Optional<WrongAnswer> faultIn(Terms terms, List<Step> steps, Predicate<WrongAnswer> sought) {
    return tried.computeIfAbsent(new Trial(terms, steps), this::run).stream()
        .filter(fault -> !fault.script().isEmpty())
        .filter(sought)
        .findFirst();
  }

  private List<WrongAnswer> run(Trial trial) {
    List<WrongAnswer> faults =
        examiner.ask(trial.terms(), trial.terms().script(trial.steps()), patience);
    for (WrongAnswer fault : faults) {
      restarts += fault.misbehaviour() == null ? 0 : 1;
      timeouts += fault.wasSlow() ? 1 : 0;
    }
    return faults;
  }
}
