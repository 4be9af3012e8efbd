package dev.inodium.grader;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Measures the grader on mutants of the reference model. docs/instructors.md has the figures. */
class MutationTest {
  /** Most of these make some check refuse every call, which is no bug that a student hands in. */
  private static final String FORCED = "force a condition";

  private static final long SEED = Long.getLong("inodium.mutants.seed", 1);

  /** Only under "linux" is every answer of the reference model one that a rule demands. */
  private static final Syllabus SYLLABUS =
      new Syllabus(
          InProcess.rubric(
              "show = 'marks'\nstrictness = '"
                  + System.getProperty("inodium.mutants.strictness", "linux")
                  + "'"),
          SEED);

  private record Outcome(Mutant mutant, List<Topic> flawed) {}

  private static List<Outcome> grade(List<Mutant> mutants) {
    return mutants.parallelStream()
        .map(mutant -> new Outcome(mutant, flawed(Set.of(mutant), SYLLABUS)))
        .toList();
  }

  private static List<Topic> flawed(Set<Mutant> changes, Syllabus syllabus) {
    return InProcess.flawed(Grader.grade("", Mutant.model(changes), syllabus, topic -> {}));
  }

  @ParameterizedTest
  @ValueSource(strings = {"posix", "linux"})
  void theReferenceModelEarnsFullMarks(String strictness) {
    assertThat(flawed(Set.of(), InProcess.syllabus("strictness = '" + strictness + "'"))).isEmpty();
  }

  @Test
  void eachOfASampleOfMutantsLosesMarksInOneTopic() {
    List<Mutant> all = mutants(mutant -> mutant.kind().matches("drop a check|swap an errno"));
    List<Mutant> sample = IntStream.range(0, 5).mapToObj(i -> all.get(i * all.size() / 5)).toList();
    assertThat(grade(sample)).allSatisfy(outcome -> assertThat(outcome.flawed()).hasSize(1));
  }

  @Test
  @EnabledIfSystemProperty(named = "inodium.mutants", matches = "all")
  void nearlyAllMutantsLoseMarksAndInOneTopic() {
    List<Outcome> outcomes = report(grade(mutants(mutant -> !mutant.kind().equals(FORCED))));
    assertThat(share(outcomes, flawed -> !flawed.isEmpty())).isGreaterThanOrEqualTo(0.98);
    assertThat(share(outcomes, flawed -> flawed.size() == 1)).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  @EnabledIfSystemProperty(named = "inodium.mutants", matches = "forced")
  void nearlyAllForcedConditionsLoseMarks() {
    List<Outcome> outcomes = report(grade(mutants(mutant -> mutant.kind().equals(FORCED))));
    assertThat(share(outcomes, flawed -> !flawed.isEmpty())).isGreaterThanOrEqualTo(0.98);
  }

  /** The price of charging a bug once is that two can be taken for one. */
  @Test
  @EnabledIfSystemProperty(named = "inodium.mutants", matches = "pairs")
  void twoBugsNearlyAlwaysCostBothTheirTopics() {
    List<Mutant> shuffled = new ArrayList<>(mutants(mutant -> !mutant.kind().equals(FORCED)));
    Collections.shuffle(shuffled, new Random(SEED));
    List<Outcome> alone = grade(shuffled);
    List<List<Outcome>> pairs =
        IntStream.range(0, alone.size() / 2)
            .mapToObj(i -> alone.subList(2 * i, 2 * i + 2))
            .filter(pair -> pair.stream().allMatch(one -> one.flawed().size() == 1))
            .filter(pair -> !pair.get(0).flawed().equals(pair.get(1).flawed()))
            .toList();
    List<List<Outcome>> merged =
        pairs.parallelStream()
            .filter(
                pair ->
                    !flawed(Set.of(pair.get(0).mutant(), pair.get(1).mutant()), SYLLABUS)
                        .containsAll(pair.stream().map(one -> one.flawed().get(0)).toList()))
            .toList();
    merged.forEach(System.out::println);
    System.out.println(pairs.size() + " pairs, of which " + merged.size() + " spare a topic");
    assertThat(merged.size()).isLessThanOrEqualTo(pairs.size() / 20);
  }

  private static List<Mutant> mutants(Predicate<Mutant> wanted) {
    return Mutant.all().stream().filter(wanted).toList();
  }

  private static double share(List<Outcome> outcomes, Predicate<List<Topic>> counts) {
    return (double) count(outcomes, counts) / outcomes.size();
  }

  private static long count(List<Outcome> outcomes, Predicate<List<Topic>> counts) {
    return outcomes.stream().map(Outcome::flawed).filter(counts).count();
  }

  private static List<Outcome> report(List<Outcome> outcomes) {
    for (Outcome outcome : outcomes) {
      if (outcome.flawed().size() != 1) {
        System.out.println(
            outcome.mutant().name()
                + ", line "
                + outcome.mutant().line()
                + ": "
                + outcome.flawed());
      }
    }
    Map<String, List<Outcome>> byKind =
        outcomes.stream()
            .collect(
                Collectors.groupingBy(
                    outcome -> outcome.mutant().kind(), TreeMap::new, Collectors.toList()));
    byKind.put("together", outcomes);
    byKind.forEach(
        (kind, some) ->
            System.out.printf(
                Locale.ROOT,
                "%s: %d mutants, %d lose marks, %d in exactly one topic%n",
                kind,
                some.size(),
                count(some, flawed -> !flawed.isEmpty()),
                count(some, flawed -> flawed.size() == 1)));
    return outcomes;
  }
}
