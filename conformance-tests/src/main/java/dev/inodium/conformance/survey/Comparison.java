package dev.inodium.conformance.survey;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostFileSystem;
import dev.inodium.conformance.fuzz.Differential;
import dev.inodium.conformance.fuzz.Disagreement;
import dev.inodium.generator.script.Simplifications;
import dev.inodium.generator.session.Emulator;
import dev.inodium.generator.session.Session;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Step;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Runs a script on the emulator and the host, and names the cause of each disagreement. */
public final class Comparison {
  private final Backend host;
  private final List<Difference> differences;

  public Comparison(Backend host, HostFileSystem fileSystem) {
    this.host = host;
    this.differences =
        Stream.of(Difference.values())
            .filter(each -> each.fileSystems().contains(fileSystem))
            .toList();
  }

  /**
   * The first disagreement of each cause, with the emulator's results. It goes on past a difference
   * that leaves both systems in the same state, and stops at any other.
   *
   * @param compared is told of each step that was compared, with the emulator's result
   */
  public Map<Cause, Disagreement> run(List<Step> steps, BiConsumer<Step, Result> compared) {
    SystemConfig config = Session.configOf(steps);
    Map<Cause, Disagreement> found = new LinkedHashMap<>();
    List<Step> made = new ArrayList<>();
    List<String> results = new ArrayList<>();
    History history = new History();
    try (Session scout = new Session(Emulator.boot(config));
        Session emulator = new Session(Emulator.boot(config));
        Session real = new Session(host.boot(config))) {
      long root = rootDevice(scout);
      boolean inStep = true;
      for (int i = 0; inStep && i < steps.size(); i++) {
        if (emulator.objection(steps.get(i)).isPresent()) {
          continue;
        }
        Event event = Event.of(steps.get(i), scout, emulator, real);
        made.add(event.step());
        results.add(event.emulator().text());
        compared.accept(event.step(), event.emulator().result());
        history.pairInodes(event);
        for (Symptom symptom : Symptom.of(event)) {
          Cause cause = causeOf(symptom, history, root);
          found.computeIfAbsent(
              cause,
              unused ->
                  new Disagreement(List.copyOf(made), List.copyOf(results), event.host().text()));
          inStep &= cause.difference().isPresent() && changesNothing(symptom);
        }
        differences.forEach(difference -> difference.note(event, history));
      }
      List<String> damage = Differential.selfCheck(emulator.system());
      if (!damage.isEmpty()) {
        found.put(
            Cause.unknown("the emulator fails its self-check"),
            new Disagreement(made, results, "the same, but the emulator has " + damage));
      }
    }
    return found;
  }

  private Cause causeOf(Symptom symptom, History history, long root) {
    // Pipes, devices and what a script mounts are the same whatever the root is.
    boolean elsewhere =
        symptom.file().filter(file -> file.dev() != root).isPresent() && !symptom.isStatus("ino");
    return differences.stream()
        .filter(difference -> !elsewhere && difference.explains(symptom, history))
        .findFirst()
        .map(Cause::known)
        .orElseGet(() -> Cause.unknown(symptom.signature()));
  }

  /** A directory's offset does change, but whatever depends on it is a difference of its own. */
  private static boolean changesNothing(Symptom symptom) {
    Event event = symptom.event();
    return !symptom.field().isEmpty()
        || event.is("getdents|f?listxattr")
        || (event.is("lseek|p?read") && event.isOn(FileType.DIRECTORY));
  }

  private static long rootDevice(Session emulator) {
    try {
      return emulator.system().init().stat("/").dev();
    } catch (ErrnoException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A disagreement of the same cause that no simplification keeps. */
  public Disagreement shrink(Cause cause, Disagreement found) {
    Disagreement smallest = found;
    while (true) {
      String ending = ending(smallest.steps());
      Optional<Disagreement> smaller =
          Simplifications.of(smallest.steps())
              // The emulator is far quicker, and rules most candidates out.
              .filter(candidate -> ending(candidate).equals(ending))
              .flatMap(
                  candidate -> Stream.ofNullable(run(candidate, (step, result) -> {}).get(cause)))
              .findFirst();
      if (smaller.isEmpty()) {
        return smallest;
      }
      smallest = smaller.get();
    }
  }

  private static String ending(List<Step> steps) {
    String outcome = "";
    try (Session emulator = new Session(Emulator.boot(Session.configOf(steps)))) {
      for (Step step : steps) {
        outcome =
            emulator.objection(step).isEmpty()
                ? Symptom.outcome(emulator.perform(step).result())
                : "";
      }
    }
    return outcome;
  }
}
