package dev.inodium.kernel.path;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.vfs.PathName;
import org.jspecify.annotations.Nullable;

/**
 * The directory that the latest walk ended in. Programs mostly stay in one directory for a while,
 * and their paths then share the very objects of their leading components, so the next walk can
 * begin at its last step.
 */
final class ParentCache {
  private final Tree tree;
  private PathName path = PathName.EMPTY;
  private @Nullable Directory start;
  private @Nullable Credentials who;
  private @Nullable Directory parent;
  private long shape;

  ParentCache(Tree tree) {
    this.tree = tree;
  }

  /**
   * For a walk that met no link and no {@code ..}, since those have effects and depend on the
   * process.
   */
  void remember(Directory from, PathName walked, Credentials by, Directory reached) {
    start = from;
    path = walked;
    who = by;
    parent = reached;
    shape = tree.shape();
  }

  @SuppressWarnings(
      "ReferenceEquality") // Equal names that are other objects only miss the short cut.
  @Nullable Directory recall(Directory from, PathName wanted, Credentials by) {
    if (from != start
        || by != who
        || shape != tree.shape()
        || wanted.componentCount() != path.componentCount()) {
      return null;
    }
    for (int i = wanted.componentCount() - 2; i >= 0; i--) {
      if (wanted.component(i) != path.component(i)) {
        return null;
      }
    }
    return parent;
  }
}
