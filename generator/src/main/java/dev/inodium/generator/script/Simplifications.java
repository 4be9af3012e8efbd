package dev.inodium.generator.script;

import static dev.inodium.vfs.OpenFlags.O_CREAT;

import dev.inodium.generator.session.Session;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Flags;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The scripts that are a little simpler than a given one, boldest first. Each is strictly simpler
 * by {@link #weight}, so shrinking ends.
 */
public final class Simplifications {
  /** Beyond this length, dropping steps is the only thing worth trying. */
  private static final int SHORT = 40;

  private Simplifications() {}

  /** The length of the text, which decides between scripts with equally many steps. */
  public static long weight(List<Step> steps) {
    return steps.stream()
        .mapToLong(step -> step.toString().length() + 3L * bytesIn(step.call()))
        .sum();
  }

  /** One number that falls with each simplification: fewer steps count most. */
  public static long distance(List<Step> steps) {
    return ((long) steps.size() << 32) + weight(steps);
  }

  private static int bytesIn(Call call) {
    return call.arguments().stream()
        .mapToInt(argument -> argument instanceof Bytes bytes ? bytes.length() : 0)
        .sum();
  }

  public static Stream<List<Step>> of(List<Step> steps) {
    return all(steps).filter(candidate -> keepsCapacity(steps, candidate));
  }

  /**
   * Without its boot, a script that asks for space would show a known difference, and hide the one
   * being shrunk.
   */
  private static boolean keepsCapacity(List<Step> steps, List<Step> candidate) {
    return Session.configOf(candidate).equals(Session.configOf(steps))
        || candidate.stream().noneMatch(step -> step.call().name().matches("f?statvfs|fallocate"));
  }

  private static Stream<List<Step>> all(List<Step> steps) {
    Renumbering script = new Renumbering(steps);
    Stream<List<Step>> shorter =
        Stream.iterate(steps.size() / 2, length -> length > 0, length -> length / 2)
            .flatMap(length -> withoutRuns(script, steps.size(), length));
    if (steps.size() > SHORT) {
      return shorter;
    }
    long weight = weight(steps);
    Stream<List<Step>> plainer =
        Stream.concat(
            withShorterPaths(steps),
            indices(steps)
                .flatMap(i -> plainer(steps.get(i)).map(step -> replaced(steps, i, step))));
    Stream<List<Step>> withoutPairs =
        indices(steps)
            .flatMap(
                i -> IntStream.range(0, i).mapToObj(j -> script.without(k -> k == i || k == j)));
    return Stream.of(
            shorter,
            plainer.filter(candidate -> weight(candidate) < weight),
            withOpensMerged(steps),
            withoutPairs)
        .reduce(Stream.empty(), Stream::concat);
  }

  private static Stream<List<Step>> withoutRuns(Renumbering script, int size, int length) {
    return Stream.iterate(size, end -> end > 0, end -> end - length)
        .map(end -> script.without(i -> i >= end - length && i < end));
  }

  /** Lets one open do the work of another, which may only have been there to create the file. */
  private static Stream<List<Step>> withOpensMerged(List<Step> steps) {
    return indices(steps)
        .filter(i -> steps.get(i).call().name().equals("open"))
        .flatMap(
            i -> {
              Call open = steps.get(i).call();
              Call creating = open.withArgument(1, open.argument(1, OpenFlags.class).or(O_CREAT));
              Renumbering script =
                  new Renumbering(replaced(steps, i, new Step(steps.get(i).pid(), creating)));
              return IntStream.range(0, i).mapToObj(j -> script.without(k -> k == j));
            });
  }

  /** Drops one component from every path at once, so that the paths still agree with each other. */
  private static Stream<List<Step>> withShorterPaths(List<Step> steps) {
    return steps.stream()
        .flatMap(step -> step.call().paths().stream())
        .filter(path -> path.isAbsolute() && path.componentCount() > 1)
        .map(path -> path.component(0))
        .distinct()
        .map(
            first ->
                mapped(
                    steps,
                    call ->
                        withArguments(
                            call,
                            (parameter, argument) ->
                                argument instanceof PathName path
                                        && path.componentCount() > 1
                                        && path.component(0).equals(first)
                                    ? path.subpath(1, path.componentCount(), path.isAbsolute())
                                    : argument)));
  }

  private static Stream<Step> plainer(Step step) {
    Call call = step.call();
    Stream<Call> calls =
        IntStream.range(0, call.arguments().size())
            .boxed()
            .flatMap(
                i ->
                    plainer(call.parameterNames().get(i), call.arguments().get(i))
                        .map(argument -> call.withArgument(i, argument)));
    return Stream.concat(
        Stream.of(new Step(1, call)),
        Stream.concat(withoutDirfd(call).stream(), calls)
            .map(simpler -> new Step(step.pid(), simpler)));
  }

  /** The older call that one ending in {@code at} stands for. */
  private static Optional<Call> withoutDirfd(Call call) {
    String older =
        Map.of(
                "openat",
                "open",
                "mkdirat",
                "mkdir",
                "mknodat",
                "mknod",
                "symlinkat",
                "symlink",
                "linkat",
                "link",
                "unlinkat",
                "unlink",
                "renameat",
                "rename",
                "renameat2",
                "rename",
                "fchmodat",
                "chmod",
                "fchownat",
                "chown")
            .get(call.name());
    Object[] arguments =
        IntStream.range(0, call.arguments().size())
            .filter(i -> !call.parameterNames().get(i).endsWith("dirfd"))
            .mapToObj(call.arguments()::get)
            .filter(argument -> !(argument instanceof AtFlags || argument instanceof RenameFlags))
            .toArray();
    return Optional.ofNullable(older).map(name -> Call.of(name, arguments));
  }

  private static Stream<?> plainer(String parameter, Object argument) {
    if (argument instanceof Flags<?> flags) {
      return IntStream.range(0, 32)
          .filter(bit -> (flags.bits() >>> bit & 1) != 0)
          .mapToObj(bit -> flags.withBits(flags.bits() & ~(1 << bit)));
    }
    if (argument instanceof Bytes bytes && !parameter.equals("name")) {
      return Stream.of(1, bytes.length() / 2)
          .filter(length -> length < bytes.length())
          .map(length -> bytes.slice(0, length));
    }
    if (argument instanceof Long number) {
      return Stream.of(0L, 1L, number / 10);
    }
    if (argument instanceof Integer count && parameter.equals("count")) {
      return Stream.of(1, count / 10);
    }
    if (argument instanceof PathName path) {
      String tidy =
          path.toString()
              .replaceAll("/+", "/")
              .replace("/./", "/")
              .replaceFirst("^(\\./|/\\.\\.(?=/))", "");
      return Stream.of(
              tidy,
              tidy.replaceFirst("(.)/\\.?$", "$1"),
              tidy.replaceFirst("/[^/]+/\\.\\.", ""),
              "/",
              "/a",
              "/b")
          .map(PathName::of);
    }
    return Stream.empty();
  }

  static Call withArguments(Call call, BiFunction<String, Object, Object> change) {
    List<String> names = call.parameterNames();
    return Call.of(
        call.name(),
        IntStream.range(0, names.size())
            .mapToObj(i -> change.apply(names.get(i), call.arguments().get(i)))
            .toArray());
  }

  private static Stream<Integer> indices(List<Step> steps) {
    return IntStream.range(0, steps.size()).boxed();
  }

  private static List<Step> mapped(List<Step> steps, UnaryOperator<Call> change) {
    return steps.stream().map(step -> new Step(step.pid(), change.apply(step.call()))).toList();
  }

  private static List<Step> replaced(List<Step> steps, int index, Step step) {
    List<Step> changed = new ArrayList<>(steps);
    changed.set(index, step);
    return changed;
  }
}
