package dev.inodium.grader;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Grades one model: first it runs every case, then it traces the faults to their causes, which
 * decides the marks, and last it finds the examples for the report.
 */
public final class Grader {
  private record Run(Case test, Terms terms, List<WrongAnswer> faults) {}

  private final Syllabus syllabus;
  private final Rubric rubric;
  private final ModelUnderTest model;
  private final Examiner examiner;
  private final Set<String> notes = new LinkedHashSet<>();

  private Grader(Syllabus syllabus, ModelUnderTest model) {
    this.syllabus = syllabus;
    this.rubric = syllabus.rubric();
    this.model = model;
    this.examiner = new Examiner(rubric, model);
  }

  /** Tells {@code progress} of each topic as it begins. */
  public static Marks grade(
      String name, ModelUnderTest model, Syllabus syllabus, Consumer<Topic> progress) {
    return new Grader(syllabus, model).grade(name, progress);
  }

  private Marks grade(String name, Consumer<Topic> progress) {
    Optional<WrongAnswer> firstStart = examiner.start();
    Map<Topic, List<Case>> cases = syllabus.cases(model.isProvider());
    if (cases.size() < rubric.topics().size()) {
      notes.add(
          "This is a java.nio.file provider, so the marks are spread over the topics that it can"
              + " express.");
    }
    List<Run> runs = runAll(cases, progress);
    Duration callTime = rubric.callTime();
    Shrinker shrinker = new Shrinker(examiner, callTime);
    Diagnosis diagnosis = new Diagnosis(cases.keySet(), shrinker, examiner.implemented());
    // What the rules show is known by the time that the walks show it again.
    runs.sort(Comparator.comparing(run -> run.test().kind() == Case.Kind.WALK));
    List<List<Cause>> explained =
        runs.stream().map(run -> diagnosis.explain(run.test(), run.terms(), run.faults())).toList();
    List<Cause> roots = diagnosis.settle(cases);
    if (diagnosis.ranOutOfBudget()) {
      notes.add(
          "Not every failure could be traced to its cause, so some cost the topic where they"
              + " showed.");
    }
    Tally tally = new Tally();
    for (int i = 0; i < runs.size(); i++) {
      tally.add(runs.get(i).test(), runs.get(i).faults(), explained.get(i));
    }
    Findings findings = new Findings(new Shrinker(examiner, callTime), examiner.implemented());
    double scale =
        rubric.weightOf(rubric.topics().keySet())
            / Math.max(Double.MIN_NORMAL, rubric.weightOf(cases.keySet()));
    List<Marks.OfTopic> topics = new ArrayList<>();
    cases.forEach(
        (topic, own) -> {
          Rubric.Setting setting = rubric.of(topic);
          List<Cause> charged = roots.stream().filter(cause -> cause.topic == topic).toList();
          topics.add(
              new Marks.OfTopic(
                  topic,
                  setting.weight() * scale,
                  setting.visibility(),
                  tally.count(own, charged),
                  examiner.hasStarted() ? findings.of(charged, setting.show()) : List.of()));
        });
    boolean started = examiner.hasStarted();
    return new Marks(
        name,
        syllabus.seed(),
        rubric.visibility(),
        topics,
        List.copyOf(notes),
        started,
        firstStart.filter(any -> !started));
  }

  private List<Run> runAll(Map<Topic, List<Case>> cases, Consumer<Topic> progress) {
    List<Run> runs = new ArrayList<>();
    cases.forEach(
        (topic, own) -> {
          progress.accept(topic);
          Terms terms = syllabus.terms(topic, model.isProvider());
          for (Case test : own) {
            examiner
                .reasonToGiveUp()
                .ifPresentOrElse(
                    why -> notes.add(why + ", so the remaining cases failed without being run."),
                    () -> runs.add(new Run(test, terms, examiner.faultsIn(test, terms))));
          }
        });
    return runs;
  }

  /** No marks, for a submission with nothing in it that can be run. */
  static Marks nothing(String name, Syllabus syllabus, String why) {
    Rubric rubric = syllabus.rubric();
    return new Marks(
        name,
        syllabus.seed(),
        rubric.visibility(),
        syllabus.cases(false).entrySet().stream()
            .map(
                topic ->
                    new Marks.OfTopic(
                        topic.getKey(),
                        rubric.of(topic.getKey()).weight(),
                        rubric.of(topic.getKey()).visibility(),
                        new Tally().count(topic.getValue(), List.of()),
                        List.of()))
            .toList(),
        List.of(ReportText.printable(why)),
        false,
        Optional.empty());
  }
}
