package dev.inodium.grader;

import static java.util.Objects.requireNonNull;

import dev.inodium.generator.script.Simplifications;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Grades one model: first every case, which decides the marks, and only then the shrinking that
 * explains them.
 */
public final class Grader {
  // A model that misbehaves must not hold up a class. These count events, not time, so that marks
  // repeat.
  private static final int STRIKES = 2;
  private static final int MOST_TIMEOUTS = 12;
  private static final int MOST_RESTARTS = 80;

  private static final int MOST_SHRINKING_RUNS = 300;
  private static final int MOST_SHRINKING_RESTARTS = 20;
  private static final Duration SHRINKING_PATIENCE = Duration.ofMillis(500);

  private final Rubric rubric;
  private final ModelUnderTest model;
  private final long deadline;
  private final ImplementedCalls implemented = new ImplementedCalls();
  private final Map<String, List<WrongAnswer>> strikes = new HashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<String, CourseTopic> shown = new HashMap<>();
  private boolean started;
  private int failedStarts;
  private int timeouts;
  private int restarts;
  private int shrinkingRestarts;

  private record Failed(Case test, WrongAnswer fault) {}

  private Grader(Rubric rubric, ModelUnderTest model) {
    this.rubric = rubric;
    this.model = model;
    this.deadline = System.nanoTime() + rubric.totalTime().toNanos();
  }

  /** Tells {@code progress} of each topic as it begins. */
  public static Marks grade(
      String name, ModelUnderTest model, Rubric rubric, long seed, Consumer<CourseTopic> progress) {
    return new Grader(rubric, model).grade(name, seed, progress);
  }

  private Marks grade(String name, long seed, Consumer<CourseTopic> progress) {
    // An empty script starts the model, which shows what kind it is.
    Optional<WrongAnswer> firstStart =
        new AnswerChecker(CourseTopic.PATHS, false, model)
            .run(List.of(), rubric.callTime(), implemented::note);
    started = firstStart.isEmpty();
    failedStarts = started ? 0 : 1;
    List<CourseTopic> areas =
        rubric.topics().keySet().stream()
            .filter(area -> area.suitsProviders || !model.isProvider())
            .toList();
    if (areas.size() < rubric.topics().size()) {
      notes.add(
          "This is a java.nio.file provider, so the marks are spread over the topics that it can"
              + " express.");
    }
    Map<CourseTopic, List<Case>> cases = new EnumMap<>(CourseTopic.class);
    Map<CourseTopic, List<Optional<Failed>>> failures = new EnumMap<>(CourseTopic.class);
    for (CourseTopic area : areas) {
      progress.accept(area);
      cases.put(area, Cases.of(area, seed));
      failures.put(area, new ArrayList<>());
      for (Case test : requireNonNull(cases.get(area))) {
        run(test, requireNonNull(failures.get(area)));
      }
    }
    double scale =
        rubric.weightOf(rubric.topics().keySet())
            / Math.max(Double.MIN_NORMAL, rubric.weightOf(areas));
    List<Marks.Topic> topics = new ArrayList<>();
    for (CourseTopic area : areas) {
      List<Optional<Failed>> failed = requireNonNull(failures.get(area));
      int count = requireNonNull(cases.get(area)).size();
      topics.add(
          new Marks.Topic(
              area,
              rubric.of(area).weight() * scale,
              count - failed.size(),
              count,
              started
                  ? explain(area, failed.stream().flatMap(Optional::stream).toList())
                  : List.of()));
    }
    return new Marks(
        name, seed, topics, List.copyOf(notes), started, firstStart.filter(any -> !started));
  }

  /** Adds to the failures if the case fails: an empty one if it was not even run. */
  private void run(Case test, List<Optional<Failed>> failures) {
    Optional<String> givenUp = reasonToGiveUp();
    if (givenUp.isPresent()) {
      notes.add(givenUp.get() + ", so the remaining cases failed without being run.");
      failures.add(Optional.empty());
      return;
    }
    Optional<WrongAnswer> fault =
        test.steps().stream()
            .map(step -> strikes.getOrDefault(step.call().name(), List.of()))
            .filter(
                earlier ->
                    earlier.size() >= STRIKES && !implemented.hasAnswered(earlier.get(0).call()))
            .map(earlier -> earlier.get(0))
            .findFirst();
    if (fault.isEmpty()) {
      fault = judge(test.area(), test.steps(), rubric.callTime());
      failedStarts =
          fault.filter(found -> found.steps().isEmpty()).isPresent() ? failedStarts + 1 : 0;
      started |= failedStarts == 0;
      fault
          .filter(found -> found.misbehaviour() != null)
          .ifPresent(
              found -> {
                restarts++;
                timeouts += found.misbehaviour() == Misbehaviour.Kind.TOO_SLOW ? 1 : 0;
                strikes.computeIfAbsent(found.call(), call -> new ArrayList<>()).add(found);
              });
    }
    fault.ifPresent(found -> failures.add(Optional.of(new Failed(test, found))));
  }

  private Optional<String> reasonToGiveUp() {
    return failedStarts > STRIKES || (failedStarts == STRIKES && implemented.isEmpty())
        ? Optional.of("The model did not start")
        : timeouts >= MOST_TIMEOUTS
            ? Optional.of("The model was too slow " + timeouts + " times")
            : restarts >= MOST_RESTARTS
                ? Optional.of("The model had to be restarted " + restarts + " times")
                : isOverdue()
                    ? Optional.of(
                        "The model used up its " + rubric.totalTime().toSeconds() + " seconds")
                    : Optional.empty();
  }

  private boolean isOverdue() {
    return System.nanoTime() - deadline > 0;
  }

  private Optional<WrongAnswer> judge(CourseTopic area, List<Step> steps, Duration patience) {
    return new AnswerChecker(area, rubric.of(area).strict(), model)
        .run(steps, patience, implemented::note);
  }

  private List<Marks.Finding> explain(CourseTopic area, List<Failed> failures) {
    if (rubric.of(area).show() == Rubric.Show.MARKS) {
      return List.of();
    }
    Map<String, List<Failed>> bySymptom =
        failures.stream()
            .collect(Collectors.groupingBy(this::symptom, LinkedHashMap::new, Collectors.toList()));
    List<Marks.Finding> findings = new ArrayList<>();
    bySymptom.forEach(
        (symptom, group) -> findings.add(finding(symptom, group.get(0), group.size())));
    return findings;
  }

  private String symptom(Failed failed) {
    return failed.fault().isMissing()
        ? implemented.lack(failed.fault()) + " is missing"
        : failed.fault().symptom();
  }

  private Marks.Finding finding(String symptom, Failed first, int cases) {
    Case test = first.test();
    CourseTopic area = test.area();
    boolean scripts = rubric.of(area).show() == Rubric.Show.SCRIPTS;
    // The same words about a result can mean another mistake under another rule.
    String cause =
        symptom.matches(".* (gives a wrong|should) .*") && !isInSetUpOrGeneral(first)
            ? area + " " + symptom
            : symptom;
    Optional<CourseTopic> earlier = Optional.ofNullable(shown.putIfAbsent(cause, area));
    boolean hasExample = scripts && earlier.isEmpty();
    WrongAnswer fault =
        hasExample || test.needs().isPresent() ? shrink(area, first.fault()) : first.fault();
    Optional<CourseTopic> wanting =
        test.needs()
            .filter(
                any -> !BrokenRules.isBesideTheRule(test, first.fault()) && !usesOwnCalls(fault));
    if (wanting.isPresent() && rubric.topics().containsKey(wanting.get())) {
      return new Marks.Finding(
          BrokenRules.forWantOf(wanting.get()), cases, Optional.empty(), wanting);
    }
    return new Marks.Finding(
        wanting
            .map(BrokenRules::forWantOf)
            .orElseGet(
                () ->
                    BrokenRules.ruleFor(
                        test, first.fault(), scripts ? fault.reason() : "", implemented)),
        cases,
        Optional.of(fault).filter(any -> hasExample),
        earlier);
  }

  private static boolean usesOwnCalls(WrongAnswer fault) {
    return fault.steps().stream()
        .anyMatch(step -> !CourseTopic.BASIC_CALLS.contains(step.call().name()));
  }

  private static boolean isInSetUpOrGeneral(Failed failed) {
    return failed.test().rule().isEmpty()
        || BrokenRules.isBesideTheRule(failed.test(), failed.fault());
  }

  private WrongAnswer shrink(CourseTopic area, WrongAnswer found) {
    WrongAnswer smallest = found;
    int runs = 0;
    for (Iterator<List<Step>> simpler = simpler(smallest);
        simpler.hasNext()
            && runs++ < MOST_SHRINKING_RUNS
            && shrinkingRestarts < MOST_SHRINKING_RESTARTS
            && !isOverdue(); ) {
      Optional<WrongAnswer> fault = judge(area, simpler.next(), SHRINKING_PATIENCE);
      shrinkingRestarts += fault.filter(other -> other.misbehaviour() != null).isPresent() ? 1 : 0;
      if (fault.isPresent() && fault.get().symptom().equals(found.symptom())) {
        smallest = fault.get();
        simpler = simpler(smallest);
      }
    }
    return smallest;
  }

  private static Iterator<List<Step>> simpler(WrongAnswer fault) {
    return fault.steps().isEmpty()
        ? Collections.emptyIterator()
        : Simplifications.of(fault.steps()).iterator();
  }
}
