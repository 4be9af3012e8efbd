package dev.inodium.kernel.path;

import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.access.ProtectedRules;
import dev.inodium.kernel.inode.Attributes;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.Symlink;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import org.jspecify.annotations.Nullable;

/**
 * Starts the walks of one kernel, and spares the walk to a plain name in the {@link ParentCache}.
 */
public final class Walker {
  private final ProtectedRules protectedRules;
  private final Attributes attributes;
  private final ParentCache parentCache;

  public Walker(ProtectedRules protectedRules, Tree tree) {
    this.protectedRules = protectedRules;
    this.attributes = tree.attributes();
    this.parentCache = new ParentCache(tree);
  }

  public Walk walk(Task task) {
    return walk(task, task.credentials());
  }

  /** A walk that is judged by other ids than the process's effective ones. */
  public Walk walk(Task task, Credentials who) {
    return new Walk(task, who, protectedRules, attributes, parentCache);
  }

  /** The file that a path names, following every link. */
  public Entry toTarget(Task task, PathName path) throws ErrnoException {
    return walk(task).toTarget(AT_FDCWD, path, AtFlags.NONE);
  }

  /** The file that a path names, heeding AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. */
  public Entry toTarget(Task task, int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    return requireNonNull(find(task, dirfd, path, flags, true));
  }

  /** See {@link Walk#find}. */
  public @Nullable Entry find(Task task, int dirfd, PathName path, AtFlags flags, boolean mustExist)
      throws ErrnoException {
    Directory parent = knownParent(task, path);
    if (parent != null) {
      Entry entry = LastComponent.find(parent, path.component(path.componentCount() - 1));
      if (entry == null ? !mustExist : leadsNowhereElse(entry.inode())) {
        return entry;
      }
    }
    return walk(task).find(dirfd, path, flags, mustExist);
  }

  private static boolean leadsNowhereElse(Inode inode) {
    return inode instanceof Directory directory
        ? directory.mounted() == null
        : !(inode instanceof Symlink);
  }

  /** The searchable directory that holds the path's plain last name, if that needs no walk. */
  private @Nullable Directory knownParent(Task task, PathName path) {
    if (!path.isAbsolute()
        || path.componentCount() < 2
        || path.hasTrailingSlash()
        || path.length() >= PathName.PATH_MAX
        || LastComponent.Kind.of(path.component(path.componentCount() - 1))
            != LastComponent.Kind.NAME) {
      return null;
    }
    Directory parent = parentCache.recall(task.root(), path, task.credentials());
    return parent != null && Permissions.allows(task.credentials(), parent, Permissions.EXECUTE)
        ? parent
        : null;
  }

  public LastComponent toLastComponent(Task task, int dirfd, PathName path) throws ErrnoException {
    Directory parent = knownParent(task, path);
    return parent != null
        ? new LastComponent(
            parent, path.component(path.componentCount() - 1), LastComponent.Kind.NAME, false)
        : walk(task).toLastComponent(dirfd, path);
  }
}
