package dev.inodium.conformance.fuzz;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.generator.script.Simplifications;
import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Runs the same steps on two backends in lockstep, and compares every result. */
public final class Differential {
  private final Backend subject;
  private final Backend reference;

  public Differential(Backend subject, Backend reference) {
    this.subject = subject;
    this.reference = reference;
  }

  /**
   * Stops at the first difference. Steps that cannot be made, as shrinking leaves behind, are
   * passed over.
   */
  public Optional<Disagreement> compare(List<Step> steps) {
    return compare(steps, (step, outcome) -> {});
  }

  /** Also tells the listener of each step on which the two agree. */
  public Optional<Disagreement> compare(List<Step> steps, BiConsumer<Step, PrintedResult> agreed) {
    SystemConfig config = Session.configOf(steps);
    List<Step> made = new ArrayList<>();
    List<String> results = new ArrayList<>();
    try (Session truth = new Session(reference.boot(config));
        Session tested = new Session(subject.boot(config))) {
      for (Step step : steps) {
        if (truth.objection(step).isEmpty()) {
          PrintedResult expected = truth.perform(step);
          made.add(step);
          results.add(expected.text());
          String actual = attempt(tested, step);
          if (!actual.equals(expected.text())) {
            return Optional.of(new Disagreement(made, results, actual));
          }
          agreed.accept(step, expected);
        }
      }
      List<String> damage = selfCheck(tested.system());
      return damage.isEmpty()
          ? Optional.empty()
          : Optional.of(
              new Disagreement(
                  made, results, "the same, and then fails its self-check: " + damage));
    }
  }

  /** A crash is one more wrong answer, and worth shrinking. */
  private static String attempt(Session session, Step step) {
    try {
      return session.perform(step).text();
    } catch (HostUnavailableException e) {
      throw e;
    } catch (RuntimeException e) {
      return e.toString().replace('\n', ' ');
    }
  }

  /**
   * What the emulator's fsck finds, now and once every process has ended. This closes an emulator.
   */
  public static List<String> selfCheck(UnixSystem system) {
    if (!(system instanceof Kernel kernel)) {
      return List.of();
    }
    List<String> damage = new ArrayList<>(kernel.fsck());
    kernel.close();
    damage.addAll(kernel.fsck());
    return damage;
  }

  /** A disagreement that no simplification keeps. */
  public Disagreement shrink(Disagreement found) {
    Disagreement smallest = found;
    while (true) {
      Optional<Disagreement> smaller =
          Simplifications.of(smallest.steps())
              .map(this::compare)
              .flatMap(Optional::stream)
              .findFirst();
      if (smaller.isEmpty()) {
        return smallest;
      }
      smallest = smaller.get();
    }
  }
}
