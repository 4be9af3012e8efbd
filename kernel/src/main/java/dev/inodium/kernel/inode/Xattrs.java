package dev.inodium.kernel.inode;

import dev.inodium.vfs.Bytes;
import java.util.Map;

/** What extended attributes cost. */
public final class Xattrs {
  private Xattrs() {}

  /** What tmpfs charges against the room for inodes. */
  static long room(Bytes name, Bytes value) {
    return 40L + name.length() + value.length();
  }

  public static long room(Inode inode) {
    long total = 0;
    if (inode.xattrs != null) {
      for (Map.Entry<Bytes, Bytes> xattr : inode.xattrs.entrySet()) {
        total += room(xattr.getKey(), xattr.getValue());
      }
    }
    return total;
  }

  static long heapBytes(Bytes name, Bytes value) {
    return 96 + room(name, value);
  }

  static long heapBytes(Inode inode) {
    return inode.xattrs == null ? 0 : 96L * inode.xattrs.size() + room(inode);
  }
}
