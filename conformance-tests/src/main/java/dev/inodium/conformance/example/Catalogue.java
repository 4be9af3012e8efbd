package dev.inodium.conformance.example;

import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every call with the {@link Arguments} that are worth trying, and how plain a script is. */
final class Catalogue {
  private static final int UNLISTED = 40;
  private static final int ONLY_ON_THE_EMULATOR = 1000;

  private final Map<String, List<List<?>>> values = new TreeMap<>();
  private final List<Call> probes = new ArrayList<>();
  private final List<Call> moves = new ArrayList<>();

  /** The samples, one of each call, give the types of the parameters. */
  Catalogue(Collection<Call> samples) {
    for (Call sample : samples) {
      values.put(
          sample.name(),
          IntStream.range(0, sample.arguments().size())
              .<List<?>>mapToObj(i -> Arguments.of(sample, i))
              .toList());
    }
    values.keySet().stream()
        .filter(name -> !name.equals("boot"))
        .forEach(name -> combine(name, new ArrayList<>()));
    probes.stream()
        .filter(
            call ->
                call.name()
                    .matches(
                        "open|creat|mk(dir|fifo)|symlink|chmod|ch(dir|root)|setuid|setrlimit|(re)?mount|pipe2|fork|rmdir|unlink|close"))
        .filter(call -> oddness(call) <= (call.name().equals("open") ? 7 : 4))
        .forEach(moves::add);
  }

  private void combine(String name, List<Object> chosen) {
    List<List<?>> parameters = requireNonNull(values.get(name));
    if (chosen.size() == parameters.size()) {
      Call call = Call.of(name, chosen.toArray());
      probes.add(takesMode(call) ? call : call.withArgument(chosen.size() - 1, Mode.of(0)));
      return;
    }
    List<?> next = parameters.get(chosen.size());
    // A mode matters to later calls only, and a directory descriptor only to a relative path.
    boolean idleMode =
        next.get(0) instanceof Mode && !name.startsWith("mknod") && !name.equals("chmod");
    for (Object value : idleMode ? next.subList(0, 1) : next) {
      boolean afterDirfd =
          name.matches(".*at2?|statx")
              && !chosen.isEmpty()
              && chosen.get(chosen.size() - 1).equals(3);
      if (!(afterDirfd && value instanceof PathName path && !path.toString().matches("a?"))) {
        chosen.add(value);
        combine(name, chosen);
        chosen.remove(chosen.size() - 1);
      }
    }
  }

  private static boolean takesMode(Call call) {
    if (!call.name().startsWith("open")) {
      return true;
    }
    OpenFlags flags = call.argument(call.arguments().size() - 2, OpenFlags.class);
    return flags.has(O_CREAT) || flags.has(O_TMPFILE);
  }

  /** The calls to try in each scene. */
  List<Call> probes() {
    return probes;
  }

  /** The probes whose arguments are at most so far down their lists, in all. */
  Stream<Call> plainest(int steps) {
    return probes.stream().filter(call -> oddness(call) <= steps);
  }

  /** The plainest calls that change something, with which to set a scene. */
  List<Call> moves() {
    return moves;
  }

  /** One move of each kind. */
  Stream<Call> basicMoves() {
    return moves.stream().filter(call -> oddness(call) == 0);
  }

  /** The call with one argument replaced by a listed one. */
  Stream<Call> variants(Call call) {
    List<List<?>> parameters = requireNonNull(values.get(call.name()));
    Stream<Call> listed =
        IntStream.range(0, parameters.size())
            .boxed()
            .flatMap(i -> parameters.get(i).stream().map(value -> call.withArgument(i, value)));
    return Stream.concat(Stream.of(call), listed)
        .map(
            other ->
                takesMode(other) ? other : other.withArgument(parameters.size() - 1, Mode.of(0)));
  }

  /** Fewer calls count most, then that the real kernel can run them, and then plain arguments. */
  long cost(List<Step> steps) {
    long cost = (long) steps.size() << 32;
    for (Step step : steps) {
      cost +=
          oddness(step.call())
              + step.call().name().length()
              + step.call().arguments().size()
              + step.pid();
    }
    return cost + (Examples.runsOnHost(steps) ? 0 : ONLY_ON_THE_EMULATOR);
  }

  private long oddness(Call call) {
    List<List<?>> parameters = requireNonNull(values.get(call.name()));
    long sum = 0;
    for (int i = 0; i < parameters.size(); i++) {
      Object argument = call.arguments().get(i);
      int rank =
          argument.equals(Mode.of(0)) && !takesMode(call) ? 0 : parameters.get(i).indexOf(argument);
      sum +=
          rank >= 0
              ? rank
              : UNLISTED
                  + (argument instanceof Bytes data
                      ? data.length()
                      : argument instanceof SystemConfig
                          ? call.toString().length()
                          : argument.toString().length());
    }
    // The same path twice looks as if that were the point.
    List<PathName> paths = call.paths();
    return sum + (paths.size() == 2 && paths.get(0).equals(paths.get(1)) ? 3 : 0);
  }
}
