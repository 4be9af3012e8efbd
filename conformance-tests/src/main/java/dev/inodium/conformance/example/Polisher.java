package dev.inodium.conformance.example;

import dev.inodium.generator.script.Simplifications;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a script as short and as plain as it can be while its last call ends as it does. */
final class Polisher {
  /** Beyond this length, only dropping steps is tried. */
  private static final int SHORT = 12;

  private static final List<String> NAMES = List.of("a", "b", "c");

  private final Catalogue catalogue;
  private final Function<List<Step>, Optional<Ending>> endingOf;

  Polisher(Catalogue catalogue, Function<List<Step>, Optional<Ending>> endingOf) {
    this.catalogue = catalogue;
    this.endingOf = endingOf;
  }

  List<Step> polish(List<Step> found, Ending ending) {
    List<Step> best = found;
    while (true) {
      List<Step> present = best;
      long cost = catalogue.cost(present);
      // Each family is made only if those before it have nothing.
      Optional<List<Step>> better =
          Stream.<Function<List<Step>, Stream<List<Step>>>>of(
                  this::shorter, this::inOneProcess, this::plainer, this::merged)
              .map(
                  family ->
                      family
                          .apply(present)
                          .filter(
                              steps ->
                                  catalogue.cost(steps) < cost
                                      && endingOf.apply(steps).equals(Optional.of(ending)))
                          .findFirst())
              .filter(Optional::isPresent)
              .map(Optional::get)
              .findFirst();
      if (better.isEmpty()) {
        return best;
      }
      best = better.get();
    }
  }

  private Stream<List<Step>> shorter(List<Step> steps) {
    return Stream.concat(
        Stream.of(without(steps, 0)),
        steps.size() < 3 ? Stream.empty() : Simplifications.of(steps));
  }

  private Stream<List<Step>> plainer(List<Step> steps) {
    if (steps.size() > SHORT) {
      return Stream.empty();
    }
    Stream<List<Step>> renamed =
        steps.stream()
            .flatMap(step -> step.call().paths().stream())
            .flatMap(path -> Stream.of(path.toString().split("/", -1)))
            .filter(name -> !name.matches("\\.{0,2}"))
            .distinct()
            .flatMap(name -> NAMES.stream().map(other -> swap(steps, name, other)));

    Stream<List<Step>> replaced =
        indices(steps.size() - 1)
            .flatMap(i -> catalogue.moves().stream().map(call -> replace(steps, i, call)));
    return Stream.concat(renamed, Stream.concat(varied(steps), replaced));
  }

  private Stream<List<Step>> varied(List<Step> steps) {
    return indices(steps.size())
        .flatMap(i -> catalogue.variants(steps.get(i).call()).map(call -> replace(steps, i, call)));
  }

  /** Lets one call, changed, do the work of two. */
  private Stream<List<Step>> merged(List<Step> steps) {
    return steps.size() > SHORT || steps.size() < 3
        ? Stream.empty()
        : indices(steps.size() - 1)
            .map(i -> without(steps, i))
            .flatMap(steps.size() == 3 ? this::varied : this::plainer);
  }

  /** Lets process 1 do everything, with one step, such as giving up root, put off to the end. */
  private Stream<List<Step>> inOneProcess(List<Step> steps) {
    List<Step> alone =
        steps.stream()
            .filter(step -> !step.call().name().equals("fork"))
            .map(step -> new Step(1, step.call()))
            .toList();
    return alone.size() == steps.size()
        ? Stream.empty()
        : indices(alone.size() - 1)
            .map(
                i -> {
                  List<Step> moved = without(alone, i);
                  moved.add(moved.size() - 1, alone.get(i));
                  return moved;
                });
  }

  /** Exchanges two names in every path. */
  private static List<Step> swap(List<Step> steps, String one, String other) {
    List<Step> swapped = new ArrayList<>();
    for (Step step : steps) {
      Call call = step.call();
      for (int i = 0; i < call.arguments().size(); i++) {
        if (call.arguments().get(i) instanceof PathName path) {
          call =
              call.withArgument(
                  i,
                  PathName.of(
                      Stream.of(path.toString().split("/", -1))
                          .map(name -> name.equals(one) ? other : name.equals(other) ? one : name)
                          .collect(Collectors.joining("/"))));
        }
      }
      swapped.add(new Step(step.pid(), call));
    }
    return swapped;
  }

  private static List<Step> replace(List<Step> steps, int index, Call call) {
    List<Step> changed = new ArrayList<>(steps);
    changed.set(index, new Step(steps.get(index).pid(), call));
    return changed;
  }

  private static List<Step> without(List<Step> steps, int index) {
    List<Step> rest = new ArrayList<>(steps);
    rest.remove(index);
    return rest;
  }

  private static Stream<Integer> indices(int count) {
    return IntStream.range(0, count).boxed();
  }
}
