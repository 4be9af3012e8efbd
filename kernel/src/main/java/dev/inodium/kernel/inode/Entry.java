package dev.inodium.kernel.inode;

import dev.inodium.vfs.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A name of an inode, which Linux calls a dentry. A rename moves this very object, so whoever holds
 * it sees the file's present name.
 */
public final class Entry {
  private final Inode inode;
  @Nullable Directory parent;
  Bytes name = Bytes.EMPTY;

  /** Its index in the parent's table, or -1 while it is in none. */
  int slot = -1;

  int holds;

  // For the parent's NameIndex.
  int nameHash;
  @Nullable Entry nextInBucket;

  Entry(Inode inode) {
    this.inode = inode;
  }

  /** Roughly what an entry takes on the heap. */
  public static long heapBytes(Bytes name) {
    return 104L + name.length();
  }

  public Inode inode() {
    return inode;
  }

  /** The directory that it is or last was in, or null for a root or an unnamed pipe. */
  public @Nullable Directory parent() {
    return parent;
  }

  public Bytes name() {
    return name;
  }

  public int holds() {
    return holds;
  }

  /**
   * Whether it is in no directory any more, or never was in one. The root of a file system does not
   * count.
   */
  public boolean isRemoved() {
    return slot < 0 && (parent != null || !(inode instanceof Directory));
  }

  /** For messages. */
  @Override
  public String toString() {
    return name.isEmpty()
        ? inode instanceof Directory ? "the root directory" : "the pipe"
        : name.toString();
  }
}
