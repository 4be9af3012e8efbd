package dev.inodium.kernel.lock;

import static dev.inodium.vfs.LockType.F_UNLCK;

import dev.inodium.kernel.machine.Memory;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A set of byte-range locks. One owner's ranges never overlap, and those of one type never touch.
 * See fcntl(2).
 */
public final class RangeLocks {
  // Owners in order of arrival, which decides the conflict that F_GETLK reports.
  private final Map<LockOwner, NavigableMap<Long, Range>> byOwner = new LinkedHashMap<>();

  public boolean isEmpty() {
    return byOwner.isEmpty();
  }

  public List<Range> toList() {
    return byOwner.values().stream().flatMap(ranges -> ranges.values().stream()).toList();
  }

  public boolean contains(Range range) {
    NavigableMap<Long, Range> ranges = byOwner.get(range.owner());
    return ranges != null && range.equals(ranges.get(range.first()));
  }

  /**
   * The first lock in the way of the wanted one, other than those of its owner and of {@code
   * alsoOwn}.
   */
  public @Nullable Range conflict(Range wanted, LockOwner alsoOwn) {
    for (Map.Entry<LockOwner, NavigableMap<Long, Range>> holder : byOwner.entrySet()) {
      if (!holder.getKey().equals(wanted.owner()) && !holder.getKey().equals(alsoOwn)) {
        for (Range held : overlapping(holder.getValue(), wanted.first(), wanted.last())) {
          if (held.conflictsWith(wanted)) {
            return held;
          }
        }
      }
    }
    return null;
  }

  /** The first lock that the range's own owner holds in it. */
  public @Nullable Range own(Range range) {
    NavigableMap<Long, Range> ranges = byOwner.get(range.owner());
    Iterator<Range> found =
        ranges == null
            ? Collections.emptyIterator()
            : overlapping(ranges, range.first(), range.last()).iterator();
    return found.hasNext() ? found.next() : null;
  }

  /** Makes the owner's locks in the range be of its type, splitting and merging as needed. */
  public void set(Range range, Memory memory) {
    NavigableMap<Long, Range> ranges =
        byOwner.computeIfAbsent(range.owner(), owner -> new TreeMap<>());
    int before = ranges.size();
    long first = range.first();
    long last = range.last();
    // One byte wider on each side, to find the neighbours that merge.
    for (Range old : List.copyOf(overlapping(ranges, first - 1, Math.max(last, last + 1)))) {
      ranges.remove(old.first());
      if (old.type() == range.type()) {
        first = Math.min(first, old.first());
        last = Math.max(last, old.last());
        continue;
      }
      if (old.first() < range.first()) {
        ranges.put(old.first(), old.withBounds(old.first(), range.first() - 1));
      }
      if (old.last() > range.last()) {
        ranges.put(range.last() + 1, old.withBounds(range.last() + 1, old.last()));
      }
    }
    if (range.type() != F_UNLCK) {
      ranges.put(first, range.withBounds(first, last));
    }
    if (ranges.isEmpty()) {
      byOwner.remove(range.owner());
    }
    memory.add((long) (ranges.size() - before) * Range.HEAP_BYTES);
  }

  public void release(LockOwner owner, Memory memory) {
    NavigableMap<Long, Range> ranges = byOwner.remove(owner);
    if (ranges != null) {
      memory.add((long) -ranges.size() * Range.HEAP_BYTES);
    }
  }

  private static Collection<Range> overlapping(
      NavigableMap<Long, Range> ranges, long first, long last) {
    Map.Entry<Long, Range> earlier = ranges.floorEntry(first);
    long from = earlier != null && earlier.getValue().last() >= first ? earlier.getKey() : first;
    return ranges.subMap(from, true, last, true).values();
  }
}
