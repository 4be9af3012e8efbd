package dev.inodium.vfs;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One file in a dump of a tree. It refers to its parent instead of holding a path, so that a deep
 * tree takes no more room than a wide one.
 */
public final class TreeEntry {
  private final @Nullable TreeEntry parent;
  private final Bytes name;
  private final Stat stat;
  private final Bytes target;
  private final long crc32;

  TreeEntry(@Nullable TreeEntry parent, Bytes name, Stat stat, Bytes target, long crc32) {
    this.parent = parent;
    this.name = name;
    this.stat = stat;
    this.target = target;
    this.crc32 = crc32;
  }

  /**
   * Everything under the root directory of the process, depth first and sorted. Backends implement
   * {@link UnixSystem#dump} with this.
   */
  public static List<TreeEntry> walk(UnixProcess process) throws ErrnoException {
    return new TreeWalk(process).run();
  }

  /** The absolute path. */
  public PathName path() {
    Deque<Bytes> names = new ArrayDeque<>();
    for (TreeEntry entry = this; entry.parent != null; entry = entry.parent) {
      names.addFirst(entry.name);
    }
    ByteArrayOutputStream path = new ByteArrayOutputStream();
    for (Bytes component : names) {
      path.write('/');
      path.writeBytes(component.toByteArray());
    }
    return names.isEmpty() ? PathName.of("/") : PathName.of(Bytes.copyOf(path.toByteArray()));
  }

  /** The status, as lstat gives it. */
  public Stat stat() {
    return stat;
  }

  /** What a symbolic link points to, and else nothing. */
  public Bytes target() {
    return target;
  }

  /** The CRC-32 of the first MiB of a regular file, and else 0. */
  public long crc32() {
    return crc32;
  }
}
