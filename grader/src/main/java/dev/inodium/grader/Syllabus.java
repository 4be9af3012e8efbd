package dev.inodium.grader;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The cases that a rubric and a seed stand for. A class shares one. */
public final class Syllabus {
  private final Rubric rubric;
  private final long seed;
  private final Map<Boolean, Map<Topic, List<Case>>> made = new ConcurrentHashMap<>();

  public Syllabus(Rubric rubric, long seed) {
    this.rubric = rubric;
    this.seed = seed;
  }

  Rubric rubric() {
    return rubric;
  }

  long seed() {
    return seed;
  }

  /** The same for two that give a model the same marks. */
  String description() {
    StringBuilder text = new StringBuilder(ReportText.VERSION + " " + seed + " " + rubric);
    cases(false).values().forEach(text::append);
    return text.toString();
  }

  Terms terms(Topic topic, boolean provider) {
    return new Terms(topic, rubric.of(topic).strict(), provider);
  }

  /** By topic, without any case that needs a topic that is not graded. */
  Map<Topic, List<Case>> cases(boolean provider) {
    return made.computeIfAbsent(provider, this::make);
  }

  private Map<Topic, List<Case>> make(boolean provider) {
    Set<Topic> graded =
        rubric.topics().keySet().stream()
            .filter(
                topic ->
                    !provider || (topic instanceof CourseTopic course && course.suitsProviders))
            .collect(Collectors.toSet());
    Map<Topic, List<Case>> cases = new LinkedHashMap<>();
    for (Topic topic : rubric.topics().keySet()) {
      if (graded.contains(topic)) {
        cases.put(
            topic,
            topic instanceof CustomTopic custom
                ? custom.cases()
                : Cases.of(terms(topic, provider), seed).stream()
                    .filter(test -> graded.containsAll(test.needs()))
                    .filter(test -> !provider || ProviderLimits.allow(test))
                    .toList());
      }
    }
    return Collections.unmodifiableMap(cases);
  }
}
