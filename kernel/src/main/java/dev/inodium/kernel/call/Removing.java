package dev.inodium.kernel.call;

import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.Errno.EXDEV;
import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.RenameFlags.RENAME_NOREPLACE;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Namespace;
import dev.inodium.kernel.path.Last;
import dev.inodium.kernel.path.Walk;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.RenameFlags;

/** The calls that take a name away: unlink, rmdir and rename. */
public final class Removing {
  private final Namespace names;
  private final Walker walker;

  public Removing(Namespace names, Walker walker) {
    this.names = names;
    this.walker = walker;
  }

  public void unlinkat(Task task, int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    Arguments.requireOnly(flags, AT_REMOVEDIR);
    Last last = walker.toLastComponent(task, dirfd, path);
    if (flags.has(AT_REMOVEDIR)) {
      rmdir(task, last);
    } else {
      unlink(task, last);
    }
  }

  /** The inode lives on while it has another name or is open. See unlink(2). */
  private void unlink(Task task, Last last) throws ErrnoException {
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
  private void rmdir(Task task, Last last) throws ErrnoException {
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

  /** Neither last component is followed. See rename(2). */
  public void rename(
      Task task, int fromDirfd, PathName fromPath, int toDirfd, PathName toPath, RenameFlags flags)
      throws ErrnoException {
    Arguments.requireOnly(flags, flags.has(RENAME_EXCHANGE) ? RENAME_EXCHANGE : RENAME_NOREPLACE);
    Last from = walker.toLastComponent(task, fromDirfd, fromPath);
    Last to = walker.toLastComponent(task, toDirfd, toPath);
    if (from.parent().volume() != to.parent().volume()) {
      throw EXDEV.because("a rename cannot leave its file system");
    }
    from.requireOrdinaryName(EBUSY);
    to.requireOrdinaryName(flags.has(RENAME_NOREPLACE) ? EEXIST : EBUSY);
    from.parent().volume().requireWritable();
    if (flags.has(RENAME_EXCHANGE)) {
      exchange(task.credentials(), from, to);
    } else {
      move(task.credentials(), from, to, flags.has(RENAME_NOREPLACE));
    }
  }

  private void move(Credentials who, Last from, Last to, boolean noReplace) throws ErrnoException {
    Entry source = from.require();
    Entry target = to.find();
    if (target != null && noReplace) {
      throw to.exists();
    }
    if (from.trailingSlash() || to.trailingSlash()) {
      Walk.requireDirectory(source);
    }
    requireNotAbove(source, to.parent(), EINVAL);
    if (target != null) {
      requireNotAbove(target, from.parent(), ENOTEMPTY);
      // Two names of one file: both stay.
      if (target.inode() == source.inode()) {
        return;
      }
    }
    Permissions.requireMayRemove(who, from.parent(), source);
    if (target == null) {
      Permissions.requireMayAdd(who, to.parent());
    } else {
      Permissions.requireMayRemove(who, to.parent(), target);
      requireKind(target, source.inode() instanceof Directory);
    }
    requireMayReparent(who, source, to.parent());
    requireUncovered(source);
    if (target == null) {
      requireRoomForSubdirectory(source, to.parent());
    } else {
      requireUncovered(target);
      requireEmpty(target);
    }
    names.move(source, to.parent(), to.name(), target);
  }

  private void exchange(Credentials who, Last from, Last to) throws ErrnoException {
    Entry first = from.require();
    Entry second = to.require();
    if (to.trailingSlash()) {
      Walk.requireDirectory(second);
    }
    if (from.trailingSlash()) {
      Walk.requireDirectory(first);
    }
    requireNotAbove(first, to.parent(), EINVAL);
    requireNotAbove(second, from.parent(), EINVAL);
    if (first.inode() == second.inode()) {
      return;
    }
    Permissions.requireMayRemove(who, from.parent(), first);
    Permissions.requireMayRemove(who, to.parent(), second);
    requireMayReparent(who, first, to.parent());
    requireMayReparent(who, second, from.parent());
    requireUncovered(first);
    requireUncovered(second);
    if (first.inode() instanceof Directory != second.inode() instanceof Directory) {
      requireRoomForSubdirectory(first, to.parent());
      requireRoomForSubdirectory(second, from.parent());
    }
    names.exchange(first, second);
  }

  /** A directory put under itself would be cut off from the tree. */
  private static void requireNotAbove(Entry entry, Directory other, Errno otherwise)
      throws ErrnoException {
    if (entry.inode() instanceof Directory directory
        && entry.parent() != other
        && directory.encloses(other)) {
      throw otherwise.because(entry + " contains the other path");
    }
  }

  /** Moving a directory elsewhere rewrites its {@code ..}. */
  private static void requireMayReparent(Credentials who, Entry entry, Directory newParent)
      throws ErrnoException {
    if (entry.inode() instanceof Directory && entry.parent() != newParent) {
      Permissions.require(who, entry, Permissions.WRITE);
    }
  }

  private static void requireRoomForSubdirectory(Entry entry, Directory newParent)
      throws ErrnoException {
    if (entry.inode() instanceof Directory && entry.parent() != newParent) {
      newParent.volume().requireRoomForLink(newParent);
    }
  }

  private static void requireKind(Entry entry, boolean directory) throws ErrnoException {
    if (directory) {
      Walk.requireDirectory(entry);
    } else if (entry.inode() instanceof Directory) {
      throw EISDIR.because(entry + " is a directory");
    }
  }

  private static void requireUncovered(Entry entry) throws ErrnoException {
    if (entry.inode() instanceof Directory directory && directory.mounted() != null) {
      throw EBUSY.because("a file system is mounted on " + entry);
    }
  }

  private static void requireEmpty(Entry entry) throws ErrnoException {
    if (entry.inode() instanceof Directory directory && directory.entries().size() > 0) {
      throw ENOTEMPTY.because(entry + " still has entries");
    }
  }
}
