package dev.inodium.kernel.path;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.vfs.Bytes;
import java.util.ArrayDeque;
import java.util.Deque;

/** The way back from an entry to a path, for messages and patterns. */
public final class EntryPaths {
  private EntryPaths() {}

  /**
   * The path from the true root, or for a removed entry the one that it last had. Empty for an
   * unnamed pipe.
   */
  public static String of(Entry entry) {
    Directory top = null;
    Deque<String> names = new ArrayDeque<>();
    for (Entry at = entry; at != null; at = top == null ? null : top.entry()) {
      if (at.parent() != null) {
        names.addFirst(at.name().text());
      }
      top = at.parent() != null ? at.parent() : at.inode().volume().mountPoint();
    }
    return names.isEmpty() && !(entry.inode() instanceof Directory)
        ? ""
        : "/" + String.join("/", names);
  }

  public static String of(Directory parent, Bytes name) {
    String above = of(parent.entry());
    return (above.equals("/") ? "/" : above + "/") + name.text();
  }
}
