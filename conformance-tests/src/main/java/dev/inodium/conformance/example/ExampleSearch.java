package dev.inodium.conformance.example;

import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static java.util.Objects.requireNonNull;

import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.generator.session.Session;
import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Finds the smallest script for each {@link Ending}, the same on every run.
 *
 * <p>The fuzzer's scripts meet endings by chance, and each new one is shrunk. What leads up to it
 * is a scene, in which every call of the {@link Catalogue} is then tried: the state in which rmdir
 * gives EBUSY is a good one for rename too.
 */
final class ExampleSearch {
  private static final int SCRIPTS = 1500;

  /** In a longer scene only calls with at most one argument are tried. */
  private static final int LONG_SCENE = 12;

  /** Up to this length, every scene of the plainest calls is tried. */
  private static final int PLAIN_SCENE = 3;

  /** Low, so that no call takes long. An ending that it causes is no example. */
  private static final long MEMORY = 8 << 20;

  private final Ending.Reader endings = new Ending.Reader();
  private final ScriptGenerator generator =
      new ScriptGenerator(EnumSet.allOf(Topic.class), true, Protections.DEFAULT);
  private final Catalogue catalogue = new Catalogue(samples());
  private final Polisher polisher = new Polisher(catalogue, this::endingOf);
  private final Map<Ending, List<Step>> best = new LinkedHashMap<>();

  private final Set<List<Step>> explored = new HashSet<>();

  private ExampleSearch() {}

  /** The text of the table that {@link Examples} reads. */
  static String table() {
    ExampleSearch search = new ExampleSearch();
    search.run();
    StringBuilder table =
        new StringBuilder("# Written by ExampleSearch. CONTRIBUTING.md has the command.\n");
    Comparator<Ending> order =
        Comparator.comparing(Ending::call)
            .thenComparing(Ending::outcome)
            .thenComparingLong(ending -> search.catalogue.cost(search.bestFor(ending)))
            .thenComparing(Ending::rule);
    search.best.keySet().stream()
        .sorted(order)
        .forEach(
            ending -> {
              table.append(Examples.heading(ending.call() + " " + ending.outcome())).append('\n');
              search.bestFor(ending).forEach(step -> table.append(step).append('\n'));
            });
    return table.toString();
  }

  private List<Step> bestFor(Ending ending) {
    return requireNonNull(best.get(ending));
  }

  private Collection<Call> samples() {
    Map<String, Call> samples = new TreeMap<>();
    for (int seed = 0; seed < SCRIPTS && samples.size() < Call.usages().size(); seed++) {
      generator
          .generate(seed)
          .forEach(step -> samples.putIfAbsent(step.call().name(), step.call()));
    }
    return samples.values();
  }

  private void run() {
    explore(List.of());
    Arguments.starts().forEach(start -> explore(List.of(new Step(1, Call.of("boot", start)))));
    Scenes.opened().forEach(this::explore);
    for (int seed = 0; seed < SCRIPTS; seed++) {
      List<Step> script = generator.generate(seed);
      follow(script);
      follow(Scenes.strict(script));
      if (script.stream().anyMatch(step -> step.call().name().equals("F_SETLKW"))) {
        follow(Scenes.mandatory(script, O_RDONLY));
      }
    }
    explore(Scenes.contended());
    Scenes.grown().forEach(this::explore);
    rebuildLongOnes();
    best.putAll(
        best.keySet().parallelStream()
            .collect(
                Collectors.toMap(
                    ending -> ending, ending -> polisher.polish(bestFor(ending), ending))));
  }

  /**
   * Shrinking can get stuck, so the calls that have a long example are tried in every short scene.
   */
  private void rebuildLongOnes() {
    Set<String> names =
        best.keySet().stream()
            .filter(ending -> bestFor(ending).size() > PLAIN_SCENE + 2)
            .map(Ending::call)
            .collect(Collectors.toSet());
    List<Call> probes = catalogue.plainest(3).filter(call -> names.contains(call.name())).toList();
    List<List<Step>> scenes = List.of(List.of());
    for (int length = 1; length <= PLAIN_SCENE; length++) {
      scenes =
          scenes.stream()
              .flatMap(scene -> Scenes.extended(scene, catalogue))
              .filter(
                  scene ->
                      endingOf(scene)
                          .filter(ending -> ending.outcome().equals(Ending.SUCCESS))
                          .isPresent())
              .toList();
      scenes.forEach(scene -> probe(scene, 1, probes));
    }
  }

  /** Runs a script, and explores the scene of each ending that is new. */
  private void follow(List<Step> script) {
    List<Step> made = new ArrayList<>();
    try (Session session = start(script)) {
      for (Step step : script) {
        if (session.objection(step).isEmpty()) {
          made.add(step);
          ending(made, session.perform(step).result())
              .filter(ending -> !best.containsKey(ending))
              .ifPresent(
                  ending -> {
                    List<Step> example = polisher.polish(List.copyOf(made), ending);
                    best.put(ending, example);
                    explore(example.subList(0, example.size() - 1));
                  });
        }
      }
    }
  }

  private void explore(List<Step> scene) {
    if (!explored.add(scene)) {
      return;
    }
    int processes =
        1 + (int) scene.stream().filter(step -> step.call().name().equals("fork")).count();
    for (int pid = 1; pid <= processes; pid++) {
      probe(scene, pid, catalogue.probes());
    }
    if (scene.stream().anyMatch(step -> step.call().name().matches("F_.*SETLKW?|lockf"))) {
      explore(Scenes.mandatory(scene, O_RDONLY));
      explore(Scenes.mandatory(scene, O_NONBLOCK));
    }
  }

  private void probe(List<Step> scene, int pid, List<Call> probes) {
    Session session = play(scene);
    List<Step> steps = new ArrayList<>(scene);
    for (Call call : probes) {
      Step step = new Step(pid, call);
      if (session.objection(step).isPresent()
          || (scene.size() > LONG_SCENE && call.arguments().size() > 1)) {
        continue;
      }
      steps.add(step);
      Result result = session.perform(step).result();
      ending(steps, result).ifPresent(ending -> offer(ending, steps));
      steps.remove(scene.size());
      // A failed call nearly always changes nothing, and offer runs the script afresh.
      if (!(result instanceof Result.Failure)) {
        session.close();
        session = play(scene);
      }
    }
    session.close();
  }

  private void offer(Ending ending, List<Step> steps) {
    List<Step> known = best.get(ending);
    boolean better =
        known == null
            || (steps.size() <= known.size() && catalogue.cost(steps) < catalogue.cost(known));
    if (better && endingOf(steps).equals(Optional.of(ending))) {
      best.put(ending, List.copyOf(steps));
    }
  }

  /** How the last call ends, if every step can be made. */
  private Optional<Ending> endingOf(List<Step> steps) {
    Result result = Result.BLOCKED;
    try (Session session = start(steps)) {
      for (Step step : steps) {
        if (session.objection(step).isPresent()) {
          return Optional.empty();
        }
        result = session.perform(step).result();
      }
    } catch (IllegalArgumentException cannotStart) {
      return Optional.empty();
    }
    return steps.isEmpty() ? Optional.empty() : ending(steps, result);
  }

  /** None for a result that would depend on the size of the heap. */
  private Optional<Ending> ending(List<Step> steps, Result result) {
    return endings
        .of(steps.get(steps.size() - 1).call(), result)
        .filter(ending -> !ending.dependsOnMemory(Session.configOf(steps).root()));
  }

  private Session play(List<Step> scene) {
    Session session = start(scene);
    scene.stream().filter(step -> session.objection(step).isEmpty()).forEach(session::perform);
    return session;
  }

  private static Session start(List<Step> steps) {
    return new Session(
        Kernel.builder().config(Session.configOf(steps)).memoryLimit(MEMORY).build());
  }
}
