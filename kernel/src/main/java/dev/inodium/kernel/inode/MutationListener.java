package dev.inodium.kernel.inode;

import dev.inodium.vfs.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Hears of each change to the tree, just after it is made and under the kernel's lock. The entries
 * are the kernel's own and may move later, so a listener copies what it wants to keep. A change to
 * an inode comes with the entry through which it was made.
 */
public interface MutationListener {
  /** The entry is now in its directory, for a new inode or as a further link. */
  default void entryAdded(Entry entry) {}

  /** The entry has left its directory, which it still gives as its parent. */
  default void entryRemoved(Entry entry) {}

  /**
   * The entry has moved from the given place, and taken that of {@code replaced} if there was one.
   */
  default void entryMoved(Entry entry, Directory from, Bytes oldName, @Nullable Entry replaced) {}

  /** The two have swapped places. */
  default void entriesExchanged(Entry first, Entry second) {}

  /** Bytes of a regular file were written. */
  default void written(Entry file, long offset, int count) {}

  /** A range of a regular file became a hole. */
  default void punched(Entry file, long offset, long count) {}

  /** Space was reserved in a regular file, which was to be at least so long. */
  default void preallocated(Entry file, long leastSize) {}

  /** Bytes of a regular file went back to what the disk has, since writing them out had failed. */
  default void evicted(Entry file, long offset, int count) {}

  /** The size of a regular file was set, maybe to what it was. */
  default void resized(Entry file) {}

  /**
   * Mode, owner, extended attributes or times were set. The stamps that come with other changes do
   * not count.
   */
  default void attributesChanged(Entry entry) {}

  /** The inode has no name left and nothing holds it. */
  default void freed(Inode inode) {}

  /** The file system has left the tree, with all its inodes. */
  default void unmounted(Volume volume) {}

  /**
   * Everything in the inode is to be made durable; with {@code dataOnly}, what is needed to read it
   * back.
   */
  default void synced(Inode inode, boolean dataOnly) {}

  /** As {@link #synced}, but of the contents only these bytes: a write under O_SYNC or O_DSYNC. */
  default void rangeSynced(Inode inode, long offset, int count, boolean dataOnly) {}

  /** Everything is to be made durable. */
  default void allSynced() {}

  /**
   * What was written to the file and is not yet durable may now never be, whatever is synced later.
   */
  default void writebackFailed(Inode inode) {}
}
