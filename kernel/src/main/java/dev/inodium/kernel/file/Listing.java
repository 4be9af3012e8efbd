package dev.inodium.kernel.file;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.EntryTable;
import dev.inodium.kernel.machine.SeededRandom;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a directory's entries are read: by falling position, however positions are
 * given out.
 */
public interface Listing {
  /** The first entry at or below the position. */
  @Nullable Entry from(long position);

  /** The entry that follows the one just returned. */
  @Nullable Entry after(Entry entry);

  long positionOf(Entry entry);

  /** Newest first, as tmpfs lists. */
  static Listing newestFirst(Directory directory) {
    EntryTable table = directory.entries();
    return new Listing() {
      @Override
      public @Nullable Entry from(long position) {
        return table.atOrBefore(position);
      }

      @Override
      public @Nullable Entry after(Entry entry) {
        return table.before(entry);
      }

      @Override
      public long positionOf(Entry entry) {
        return table.positionOf(entry);
      }
    };
  }

  /**
   * In an order that the seed decides, as on a file system that lists by hash. Entries added after
   * this call are not seen.
   */
  static Listing shuffled(Directory directory, long seed) {
    long salt = SeededRandom.mix(seed);
    return new Listing() {
      private final NavigableMap<Long, Entry> order = new TreeMap<>();

      {
        directory.entries().toList().forEach(entry -> order.put(positionOf(entry), entry));
      }

      @Override
      public @Nullable Entry from(long position) {
        for (Map.Entry<Long, Entry> candidate :
            order.headMap(position, true).descendingMap().entrySet()) {
          Entry entry = candidate.getValue();
          if (!entry.isRemoved()
              && directory.equals(entry.parent())
              && positionOf(entry) == candidate.getKey()) {
            return entry;
          }
        }
        return null;
      }

      @Override
      public @Nullable Entry after(Entry entry) {
        return from(positionOf(entry) - 1);
      }

      // The high bit keeps clear of the positions that have a meaning of their own.
      @Override
      public long positionOf(Entry entry) {
        return (SeededRandom.mix(salt + directory.entries().positionOf(entry)) >>> 2) | (1L << 62);
      }
    };
  }
}
