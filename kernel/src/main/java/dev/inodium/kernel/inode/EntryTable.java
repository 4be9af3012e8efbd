package dev.inodium.kernel.inode;

import dev.inodium.vfs.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one directory, by name and by position. Each new entry gets a higher position than
 * any before and keeps it, so a reader that remembers a position neither skips nor repeats an entry
 * when others come and go.
 */
public final class EntryTable {
  /**
   * The lowest position of an entry. Below it are {@code .}, {@code ..} and "before the first
   * entry".
   */
  public static final long FIRST_POSITION = 3;

  /** The position after the last entry, as on tmpfs. */
  public static final long END_POSITION = Integer.MAX_VALUE;

  private static final Entry[] NO_ENTRIES = {};
  private static final long[] NO_POSITIONS = {};

  private final NameIndex byName = new NameIndex();
  // In order of position. A removal leaves a gap, so that it need not move the rest.
  private @Nullable Entry[] slots = NO_ENTRIES;
  private long[] positions = NO_POSITIONS;
  private int slotsUsed;
  private long nextPosition = FIRST_POSITION;

  public @Nullable Entry get(Bytes name) {
    return byName.get(name);
  }

  public int size() {
    return byName.size();
  }

  /** Oldest first. */
  public List<Entry> toList() {
    List<Entry> list = new ArrayList<>(size());
    for (int i = 0; i < slotsUsed; i++) {
      if (slots[i] != null) {
        list.add(slots[i]);
      }
    }
    return list;
  }

  public long positionOf(Entry entry) {
    return positions[entry.slot];
  }

  /** The entry with the highest position up to this one. */
  public @Nullable Entry atOrBefore(long position) {
    int found = Arrays.binarySearch(positions, 0, slotsUsed, position);
    return atOrBeforeSlot(found >= 0 ? found : -found - 2);
  }

  /** The next older entry. */
  public @Nullable Entry before(Entry entry) {
    return atOrBeforeSlot(entry.slot - 1);
  }

  private @Nullable Entry atOrBeforeSlot(int slot) {
    for (int i = slot; i >= 0; i--) {
      if (slots[i] != null) {
        return slots[i];
      }
    }
    return null;
  }

  void add(Entry entry) {
    if (slotsUsed == slots.length) {
      repack();
    }
    if (nextPosition == END_POSITION) {
      nextPosition++;
    }
    entry.slot = slotsUsed++;
    slots[entry.slot] = entry;
    positions[entry.slot] = nextPosition++;
    byName.add(entry);
  }

  void remove(Entry entry) {
    byName.remove(entry);
    slots[entry.slot] = null;
    entry.slot = -1;
    while (slotsUsed > 0 && slots[slotsUsed - 1] == null) {
      slotsUsed--;
    }
    if (slots.length > 64 && size() < slots.length / 4) {
      repack();
    }
  }

  /** Closes the gaps and leaves room for as many entries again. */
  private void repack() {
    int capacity = 2 * size() + 4;
    @Nullable Entry[] packed = new Entry[capacity];
    long[] packedPositions = new long[capacity];
    int count = 0;
    for (int i = 0; i < slotsUsed; i++) {
      Entry entry = slots[i];
      if (entry != null) {
        packedPositions[count] = positions[i];
        packed[count] = entry;
        entry.slot = count++;
      }
    }
    slots = packed;
    positions = packedPositions;
    slotsUsed = count;
  }
}
