package dev.inodium.grader;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a report says of the causes that a topic is charged with: a rule and an example each. */
final class Findings {
  private final Shrinker shrinker;
  private final ImplementedCalls implemented;

  Findings(Shrinker shrinker, ImplementedCalls implemented) {
    this.shrinker = shrinker;
    this.implemented = implemented;
  }

  List<Marks.Finding> of(List<Cause> causes, Rubric.Show show) {
    if (show == Rubric.Show.MARKS) {
      return List.of();
    }
    boolean scripts = show == Rubric.Show.SCRIPTS;
    Map<String, List<Cause>> byRule = new LinkedHashMap<>();
    causes.forEach(
        cause ->
            byRule
                .computeIfAbsent(
                    BrokenRules.ruleFor(cause, scripts, implemented), any -> new ArrayList<>())
                .add(cause));
    List<Marks.Finding> findings = new ArrayList<>();
    byRule.forEach(
        (rule, alike) -> {
          Cause plainest =
              alike.stream()
                  .min(Comparator.comparing(cause -> cause.essence.script().size()))
                  .orElseThrow();
          // A rule's two cases can be equal.
          Set<Case> cases = Collections.newSetFromMap(new IdentityHashMap<>());
          alike.forEach(cause -> cause.sightings.forEach(seen -> cases.add(seen.test())));
          findings.add(
              new Marks.Finding(
                  rule,
                  cases.size(),
                  scripts && !plainest.isHidden()
                      ? Optional.of(example(plainest))
                      : Optional.empty()));
        });
    return findings;
  }

  private WrongAnswer example(Cause cause) {
    // Each try of the one would take seconds, and any arguments do for the other.
    return cause.essence.wasSlow() || cause.essence.kind() == WrongAnswer.Kind.MISSING
        ? cause.essence
        : shrinker.example(cause.terms, cause.essence);
  }
}
