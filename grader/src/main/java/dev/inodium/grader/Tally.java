package dev.inodium.grader;

import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Counts a topic's cases, of which those that another topic's fault has spoilt do not count. */
final class Tally {
  private enum Verdict {
    PASSED,
    FAILED,
    SPOILT
  }

  private final IdentityHashMap<Case, Verdict> verdicts = new IdentityHashMap<>();
  private final IdentityHashMap<Case, Topic> spoilers = new IdentityHashMap<>();

  /** Notes a case that has been run, with its faults and the cause of each. */
  void add(Case test, List<WrongAnswer> faults, List<Cause> causes) {
    Verdict verdict = Verdict.PASSED;
    for (int i = 0; i < faults.size() && verdict != Verdict.FAILED; i++) {
      if (causes.get(i).root().topic == test.topic()) {
        verdict = Verdict.FAILED;
      } else if (spoils(faults.get(i))) {
        verdict = Verdict.SPOILT;
        spoilers.putIfAbsent(test, causes.get(i).root().topic);
      }
    }
    verdicts.put(test, verdict);
  }

  /** With another error in place of the right one, the case has still shown all that it should. */
  private static boolean spoils(WrongAnswer fault) {
    return !(fault.kind() == WrongAnswer.Kind.OUTCOME
        && fault.last().fails()
        && fault.actual().startsWith("-1 "));
  }

  /** A case that was not run has failed. */
  Marks.Count count(List<Case> cases, List<Cause> charged) {
    // A cause that only other topics' cases have shown counts as one more case, which failed.
    int extra =
        (int)
            charged.stream()
                .filter(
                    cause ->
                        cause.sightings.stream()
                            .noneMatch(sighting -> sighting.test().topic() == cause.topic))
                .count();
    List<Case> passed = withVerdict(cases, Verdict.PASSED);
    List<Case> spoilt = withVerdict(cases, Verdict.SPOILT);
    Set<Topic> spoiltBy = new LinkedHashSet<>();
    spoilt.forEach(test -> spoiltBy.add(spoilers.getOrDefault(test, test.topic())));
    // A topic of which too little could be seen has not earned the benefit of the doubt.
    boolean excused = spoilt.isEmpty() || 4 * selfContained(spoilt) <= 3 * selfContained(cases);
    double asked = weightOf(cases) + extra - (excused ? weightOf(spoilt) : 0);
    return new Marks.Count(
        asked == 0 ? 0 : weightOf(passed) / asked,
        passed.size(),
        cases.size() + extra - (excused ? spoilt.size() : 0),
        spoilt.size(),
        excused,
        List.copyOf(spoiltBy));
  }

  private List<Case> withVerdict(List<Case> cases, Verdict verdict) {
    return cases.stream().filter(test -> verdicts.get(test) == verdict).toList();
  }

  /** A case that joins two topics cannot be held against the one for want of the other. */
  private static long selfContained(List<Case> cases) {
    return cases.stream().filter(test -> test.needs().isEmpty()).count();
  }

  private static double weightOf(List<Case> cases) {
    return cases.stream().mapToDouble(Case::weight).sum();
  }
}
