package dev.inodium.kernel.inode;

import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A hash table of entries by name. It chains the entries themselves, since a map's node for each
 * would be a tenth of a small file's cost.
 */
final class NameIndex {
  private static final Entry[] NO_BUCKETS = new Entry[1];

  private @Nullable Entry[] buckets = NO_BUCKETS;
  private int size;

  int size() {
    return size;
  }

  @Nullable Entry get(Bytes name) {
    int hash = name.hashCode();
    Entry entry = buckets[bucket(hash)];
    while (entry != null && !(entry.nameHash == hash && entry.name.equals(name))) {
      entry = entry.nextInBucket;
    }
    return entry;
  }

  void add(Entry entry) {
    if (2 * ++size > buckets.length) {
      resize(Math.max(8, 2 * buckets.length));
    }
    entry.nameHash = entry.name.hashCode();
    chain(entry);
  }

  void remove(Entry entry) {
    int bucket = bucket(entry.nameHash);
    Entry previous = requireNonNull(buckets[bucket]);
    if (previous == entry) {
      buckets[bucket] = entry.nextInBucket;
    } else {
      while (previous.nextInBucket != entry) {
        previous = requireNonNull(previous.nextInBucket);
      }
      previous.nextInBucket = entry.nextInBucket;
    }
    entry.nextInBucket = null;
    if (--size < buckets.length / 16 && buckets.length > 64) {
      resize(buckets.length / 4);
    }
  }

  private void resize(int length) {
    @Nullable Entry[] old = buckets;
    buckets = new Entry[length];
    for (Entry first : old) {
      for (Entry entry = first, next; entry != null; entry = next) {
        next = entry.nextInBucket;
        chain(entry);
      }
    }
  }

  private void chain(Entry entry) {
    int bucket = bucket(entry.nameHash);
    entry.nextInBucket = buckets[bucket];
    buckets[bucket] = entry;
  }

  private int bucket(int hash) {
    return (hash ^ (hash >>> 16)) & (buckets.length - 1);
  }
}
