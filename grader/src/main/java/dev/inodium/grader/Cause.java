package dev.inodium.grader;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** One way in which a model is wrong, with the cases that show it. */
final class Cause {
  /** A fault as a case showed it. */
  record Sighting(Case test, WrongAnswer fault) {}

  /** The topic that the fault belongs to, taken by itself. */
  final Topic topic;

  /** The fault on the plainest script that has been found. */
  final WrongAnswer essence;

  /** Those under which that script shows it. */
  final Terms terms;

  final Set<String> features;
  final Set<String> situations;
  final List<Sighting> sightings = new ArrayList<>();

  private Cause origin = this;

  Cause(Topic topic, WrongAnswer essence, Terms terms) {
    this.topic = topic;
    this.essence = essence;
    this.terms = terms;
    this.features = Features.of(essence.steps());
    this.situations = Kinship.situationsIn(essence.script());
  }

  /** How many calls and flags beyond the basic ones it needs. */
  long reach() {
    return features.stream().filter(feature -> Features.owner(feature).isPresent()).count();
  }

  /** The cause that this one is only another sign of, or else itself. Its topic pays. */
  Cause root() {
    return origin == this ? this : origin.root();
  }

  void traceTo(Cause root) {
    origin = root;
  }

  boolean showsIn(Case test) {
    return sightings.stream().anyMatch(sighting -> sighting.test().equals(test));
  }

  /** Whether the rule's other case, which has other names in it, has shown it at the same step. */
  boolean showsAlike(Case test, WrongAnswer fault) {
    return !test.rule().isEmpty()
        && sightings.stream()
            .anyMatch(
                seen ->
                    seen.test().rule().equals(test.rule())
                        && !seen.test().equals(test)
                        && seen.fault().script().size() == fault.script().size()
                        && seen.fault().call().equals(fault.call())
                        && seen.fault().hasSymptomOf(fault));
  }

  boolean isHidden() {
    return sightings.get(0).test().kind() == Case.Kind.HIDDEN;
  }

  /** Whether a fault looks the same, in a script that has all that this one needs. */
  boolean couldExplain(WrongAnswer fault) {
    return essence.hasSymptomOf(fault) && Features.of(fault.steps()).containsAll(features);
  }
}
