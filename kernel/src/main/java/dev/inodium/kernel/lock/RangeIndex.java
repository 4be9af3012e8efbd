package dev.inodium.kernel.lock;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Finds the locks that overlap a range, whoever owns them. Locks are grouped by the power of two of
 * their length, so in each group only those that start a bounded way before the range can reach it.
 */
final class RangeIndex {
  private record Key(long first, long arrival) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      return first != other.first
          ? Long.compare(first, other.first)
          : Long.compare(arrival, other.arrival);
    }
  }

  /** By the greatest distance from first to last byte in the group. */
  private final Map<Long, NavigableMap<Key, Range>> groups = new HashMap<>();

  /** The arrival tells apart the owners of locks that start alike. */
  void add(Range range, long arrival) {
    groups
        .computeIfAbsent(reach(range), key -> new TreeMap<>())
        .put(new Key(range.first(), arrival), range);
  }

  void remove(Range range, long arrival) {
    NavigableMap<Key, Range> group = requireNonNull(groups.get(reach(range)));
    group.remove(new Key(range.first(), arrival));
    if (group.isEmpty()) {
      groups.remove(reach(range));
    }
  }

  void forEachOverlapping(Range wanted, Consumer<Range> action) {
    groups.forEach(
        (reach, group) -> {
          for (Range held :
              group.tailMap(new Key(wanted.first() - reach, Long.MIN_VALUE), true).values()) {
            if (held.first() > wanted.last()) {
              break;
            }
            if (held.last() >= wanted.first()) {
              action.accept(held);
            }
          }
        });
  }

  private static long reach(Range range) {
    return range.first() == range.last()
        ? 0
        : -1L >>> Long.numberOfLeadingZeros(range.last() - range.first());
  }
}
