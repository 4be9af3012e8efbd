package dev.inodium.kernel.inode;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import org.jspecify.annotations.Nullable;

/**
 * An inode that maps names to inodes. {@code .} and {@code ..} are not stored: the path walker
 * knows them.
 */
public final class Directory extends Inode {
  /** What tmpfs adds to a directory's size for each name. */
  private static final int ENTRY_SIZE = 20;

  final EntryTable entries = new EntryTable();

  /** A directory has exactly one entry, which is how {@code ..} and getcwd find their way up. */
  private final Entry entry = new Entry(this);

  @Nullable Volume mounted;

  /** Set while some entries are still on the disk that the kernel started from. */
  InodeReader.@Nullable Unread unread;

  public Directory(Birth birth) {
    super(birth);
  }

  public Entry entry() {
    return entry;
  }

  public EntryTable entries() {
    if (unread != null) {
      unread.readAll();
    }
    return entries;
  }

  public @Nullable Entry find(Bytes name) {
    Entry found = entries.get(name);
    return found == null && unread != null ? unread.read(name) : found;
  }

  /** The directory that has or last had this one in it, or null at the root of a file system. */
  public @Nullable Directory parent() {
    return entry.parent();
  }

  /** The file system that covers this directory. */
  public @Nullable Volume mounted() {
    return mounted;
  }

  /**
   * What is seen in this directory's place: the root of the last file system mounted on it, or else
   * itself.
   */
  public Directory topmost() {
    Directory top = this;
    while (top.mounted != null) {
      top = top.mounted.root();
    }
    return top;
  }

  /**
   * The directory whose name leads to this one: itself, or for a mounted root the first one
   * covered. It stops at {@code limit}.
   */
  public Directory bottommost(Directory limit) {
    Directory bottom = this;
    while (bottom != limit && bottom.parent() == null) {
      Directory covered = bottom.volume().mountPoint();
      if (covered == null) {
        break;
      }
      bottom = covered;
    }
    return bottom;
  }

  public boolean isRemoved() {
    return links == 0;
  }

  /** Whether the other is this directory or lies under it, in the same file system. */
  public boolean encloses(Directory other) {
    for (Directory at = other; at != null; at = at.parent()) {
      if (at == this) {
        return true;
      }
    }
    return false;
  }

  @Override
  public FileType type() {
    return FileType.DIRECTORY;
  }

  @Override
  public long size() {
    return ENTRY_SIZE * (2L + (unread == null ? entries.size() : unread.entryCount()));
  }

  @Override
  public long heapBytes() {
    return super.heapBytes() + 256;
  }
}
