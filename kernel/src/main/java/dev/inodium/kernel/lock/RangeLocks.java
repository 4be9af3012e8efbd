package dev.inodium.kernel.lock;

import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.machine.Memory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A set of byte-range locks. One owner's ranges never overlap, and those of one type never touch.
 * See fcntl(2).
 */
public final class RangeLocks {
  /**
   * One owner's locks by their first byte. Of several conflicts F_GETLK reports that of the owner
   * that arrived first.
   */
  private record Holder(long arrival, NavigableMap<Long, Range> ranges) {}

  private final Map<LockOwner, Holder> holders = new LinkedHashMap<>();
  private final RangeIndex shared = new RangeIndex();
  private final RangeIndex exclusive = new RangeIndex();
  private long arrivals;
  private Consumer<Range> onRemoval = range -> {};

  /** Names who is told of each lock that goes, splits or merges. */
  public void onRemoval(Consumer<Range> listener) {
    onRemoval = listener;
  }

  public boolean isEmpty() {
    return holders.isEmpty();
  }

  public List<Range> toList() {
    return holders.values().stream().flatMap(holder -> holder.ranges().values().stream()).toList();
  }

  public boolean contains(Range range) {
    Holder holder = holders.get(range.owner());
    return holder != null && range.equals(holder.ranges().get(range.first()));
  }

  /**
   * The first lock in the way of the wanted one, other than those of its owner and of {@code
   * alsoOwn}.
   */
  public @Nullable Range conflict(Range wanted, LockOwner alsoOwn) {
    // A writer may have thousands of readers in its way, and then the first is usually the answer.
    Range earliest = wanted.type() == F_WRLCK ? ofEarliestHolder(wanted) : null;
    if (earliest != null
        && !earliest.owner().equals(wanted.owner())
        && !earliest.owner().equals(alsoOwn)) {
      return earliest;
    }
    List<Range> found = new ArrayList<>();
    Consumer<Range> collect =
        held -> {
          if (!held.owner().equals(wanted.owner()) && !held.owner().equals(alsoOwn)) {
            found.add(held);
          }
        };
    exclusive.forEachOverlapping(wanted, collect);
    if (wanted.type() == F_WRLCK) {
      shared.forEachOverlapping(wanted, collect);
    }
    return found.isEmpty()
        ? null
        : Collections.min(
            found,
            Comparator.comparingLong(
                    (Range held) -> requireNonNull(holders.get(held.owner())).arrival())
                .thenComparingLong(Range::first));
  }

  private @Nullable Range ofEarliestHolder(Range wanted) {
    return holders.isEmpty() ? null : first(holders.values().iterator().next(), wanted);
  }

  /** The first lock that the range's own owner holds in it. */
  public @Nullable Range own(Range range) {
    Holder holder = holders.get(range.owner());
    return holder == null ? null : first(holder, range);
  }

  private static @Nullable Range first(Holder holder, Range within) {
    Map.Entry<Long, Range> found = overlapping(holder, within.first(), within.last()).firstEntry();
    return found == null ? null : found.getValue();
  }

  /** Makes the owner's locks in the range be of its type, splitting and merging as needed. */
  public void set(Range range, Memory memory) {
    Holder holder =
        holders.computeIfAbsent(range.owner(), owner -> new Holder(arrivals++, new TreeMap<>()));
    Map.Entry<Long, Range> around = holder.ranges().floorEntry(range.first());
    if (around != null
        && around.getValue().type() == range.type()
        && around.getValue().last() >= range.last()) {
      return; // Nothing changes, so nobody is woken.
    }
    long first = range.first();
    long last = range.last();
    // One byte wider on each side, to find the neighbours that merge.
    for (Range old :
        List.copyOf(overlapping(holder, first - 1, Math.max(last, last + 1)).values())) {
      if (old.type() != range.type()
          && (old.last() < range.first() || old.first() > range.last())) {
        continue;
      }
      remove(holder, old, memory);
      if (old.type() == range.type()) {
        first = Math.min(first, old.first());
        last = Math.max(last, old.last());
        continue;
      }
      if (old.first() < range.first()) {
        add(holder, old.withBounds(old.first(), range.first() - 1), memory);
      }
      if (old.last() > range.last()) {
        add(holder, old.withBounds(range.last() + 1, old.last()), memory);
      }
    }
    if (range.type() != F_UNLCK) {
      add(holder, range.withBounds(first, last), memory);
    }
    if (holder.ranges().isEmpty()) {
      holders.remove(range.owner());
    }
  }

  public void release(LockOwner owner, Memory memory) {
    Holder holder = holders.remove(owner);
    if (holder != null) {
      List.copyOf(holder.ranges().values()).forEach(range -> remove(holder, range, memory));
    }
  }

  private void add(Holder holder, Range range, Memory memory) {
    holder.ranges().put(range.first(), range);
    (range.type() == F_WRLCK ? exclusive : shared).add(range, holder.arrival());
    memory.add(Range.HEAP_BYTES);
  }

  private void remove(Holder holder, Range range, Memory memory) {
    holder.ranges().remove(range.first());
    (range.type() == F_WRLCK ? exclusive : shared).remove(range, holder.arrival());
    memory.add(-Range.HEAP_BYTES);
    onRemoval.accept(range);
  }

  private static NavigableMap<Long, Range> overlapping(Holder holder, long first, long last) {
    Map.Entry<Long, Range> earlier = holder.ranges().floorEntry(first);
    long from = earlier != null && earlier.getValue().last() >= first ? earlier.getKey() : first;
    return holder.ranges().subMap(from, true, last, true);
  }
}
