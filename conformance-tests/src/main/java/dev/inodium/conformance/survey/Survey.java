package dev.inodium.conformance.survey;

import dev.inodium.conformance.fuzz.Disagreement;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Step;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** The disagreements of many scripts, grouped by cause. */
public final class Survey {
  /**
   * The disagreements of one cause.
   *
   * @param scripts how many scripts had one
   * @param example a short one, with the emulator's results
   */
  public record Group(Cause cause, long scripts, Disagreement example) {
    private Group with(Group other) {
      return new Group(
          cause,
          scripts + other.scripts,
          other.example.steps().size() < example.steps().size() ? other.example : example);
    }
  }

  private final Comparison comparison;
  private final Map<Cause, Group> groups = new HashMap<>();

  public Survey(Comparison comparison) {
    this.comparison = comparison;
  }

  /** Runs one more script. */
  public void add(List<Step> steps, BiConsumer<Step, Result> compared) {
    comparison
        .run(steps, compared)
        .forEach((cause, found) -> groups.merge(cause, new Group(cause, 1, found), Group::with));
  }

  /** The known causes in the order of their table, and then the others. */
  public List<Group> groups() {
    Comparator<Group> known =
        Comparator.comparing(
            group -> group.cause().difference().orElse(null),
            Comparator.nullsLast(Comparator.<Difference>naturalOrder()));
    return groups.values().stream()
        .sorted(known.thenComparing(group -> group.cause().name()))
        .toList();
  }

  /** The group's example, made minimal. */
  public Disagreement shrink(Group group) {
    return comparison.shrink(group.cause(), group.example());
  }
}
