package dev.inodium.kernel.call;

import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOTEMPTY;

import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Namespace;
import dev.inodium.kernel.path.LastComponent;
import dev.inodium.kernel.path.Walk;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;

/** The calls that take a name away: unlink and rmdir. */
public final class Removing {
  private final Namespace names;
  private final Walker walker;

  public Removing(Namespace names, Walker walker) {
    this.names = names;
    this.walker = walker;
  }

  public void unlinkat(Task task, int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    Arguments.requireOnly(flags, AT_REMOVEDIR);
    LastComponent last = walker.toLastComponent(task, dirfd, path);
    if (flags.has(AT_REMOVEDIR)) {
      rmdir(task, last);
    } else {
      unlink(task, last);
    }
  }

  /** The inode lives on while it has another name or is open. See unlink(2). */
  private void unlink(Task task, LastComponent last) throws ErrnoException {
    last.requireOrdinaryName(EISDIR);
    last.parent().volume().requireWritable();
    Entry victim = last.require();
    if (last.trailingSlash()) {
      requireKind(Walk.requireDirectory(victim).entry(), false);
    }
    Permissions.requireMayRemove(task.credentials(), last.parent(), victim);
    requireKind(victim, false);
    names.remove(victim);
  }

  /** See rmdir(2). */
  private void rmdir(Task task, LastComponent last) throws ErrnoException {
    last.requireOrdinaryName(
        switch (last.kind()) {
          case DOT -> EINVAL;
          case DOT_DOT -> ENOTEMPTY;
          default -> EBUSY;
        });
    last.parent().volume().requireWritable();
    Entry victim = last.require();
    Permissions.requireMayRemove(task.credentials(), last.parent(), victim);
    requireKind(victim, true);
    requireUncovered(victim);
    requireEmpty(victim);
    names.remove(victim);
  }

  static void requireKind(Entry entry, boolean directory) throws ErrnoException {
    if (directory) {
      Walk.requireDirectory(entry);
    } else if (entry.inode() instanceof Directory) {
      throw EISDIR.because(entry + " is a directory");
    }
  }

  static void requireUncovered(Entry entry) throws ErrnoException {
    if (entry.inode() instanceof Directory directory && directory.mounted() != null) {
      throw EBUSY.because("a file system is mounted on " + entry);
    }
  }

  static void requireEmpty(Entry entry) throws ErrnoException {
    if (entry.inode() instanceof Directory directory && directory.entries().size() > 0) {
      throw ENOTEMPTY.because(entry + " still has entries");
    }
  }
}
