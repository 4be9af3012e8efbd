package dev.inodium.kernel.tools.race;

import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The steps at which a run departs from the plain order, each with the pid that goes instead. In
 * the plain order a process goes on until it cannot, and then the next one does.
 */
public record Schedule(NavigableMap<Integer, Integer> switches) {
  public static final Schedule PLAIN = new Schedule(Collections.emptyNavigableMap());

  public static Schedule parse(String text) {
    if (!text.matches("plain|\\d{1,9}:\\d{1,9}(,\\d{1,9}:\\d{1,9})*+")) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is no schedule; it must be copied from a failure");
    }
    NavigableMap<Integer, Integer> switches = new TreeMap<>();
    Pattern.compile("(\\d+):(\\d+)")
        .matcher(text)
        .results()
        .forEach(
            pair -> switches.put(Integer.valueOf(pair.group(1)), Integer.valueOf(pair.group(2))));
    return new Schedule(switches);
  }

  public int lastStep() {
    return switches.isEmpty() ? -1 : switches.lastKey();
  }

  public Schedule with(int step, int pid) {
    NavigableMap<Integer, Integer> more = new TreeMap<>(switches);
    more.put(step, pid);
    return new Schedule(more);
  }

  /** Those with a run of the switches left out, long runs first. */
  public Stream<Schedule> simpler() {
    List<Integer> steps = List.copyOf(switches.keySet());
    return Stream.iterate(
            steps.size(), length -> length > 0, length -> length > 4 ? length / 2 : length - 1)
        .flatMap(
            length ->
                IntStream.rangeClosed(0, steps.size() - length)
                    .mapToObj(
                        start -> {
                          NavigableMap<Integer, Integer> fewer = new TreeMap<>(switches);
                          steps.subList(start, start + length).forEach(fewer::remove);
                          return new Schedule(fewer);
                        }));
  }

  @Override
  public String toString() {
    return switches.isEmpty()
        ? "plain"
        : switches.entrySet().stream()
            .map(pair -> pair.getKey() + ":" + pair.getValue())
            .collect(Collectors.joining(","));
  }
}
