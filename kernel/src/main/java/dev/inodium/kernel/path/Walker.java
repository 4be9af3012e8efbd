package dev.inodium.kernel.path;

import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Safeguards;
import dev.inodium.kernel.inode.Attributes;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;

/** Starts the walks of one kernel. */
public final class Walker {
  private final Safeguards safeguards;
  private final Attributes attributes;
  private final LastParent lastParent;

  public Walker(Safeguards safeguards, Tree tree) {
    this.safeguards = safeguards;
    this.attributes = tree.attributes();
    this.lastParent = new LastParent(tree);
  }

  public Walk walk(Task task) {
    return walk(task, task.credentials());
  }

  /** A walk that is judged by other ids than the process's effective ones. */
  public Walk walk(Task task, Credentials who) {
    return new Walk(task, who, safeguards, attributes, lastParent);
  }

  /** The file that a path names, following every link. */
  public Entry toTarget(Task task, PathName path) throws ErrnoException {
    return walk(task).toTarget(AT_FDCWD, path, AtFlags.NONE);
  }

  /** The file that a path names, heeding AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. */
  public Entry toTarget(Task task, int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    return walk(task).toTarget(dirfd, path, flags);
  }

  public Last toLastComponent(Task task, int dirfd, PathName path) throws ErrnoException {
    return walk(task).toLastComponent(dirfd, path);
  }
}
