package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.Errno.EXDEV;
import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.RenameFlags.RENAME_NOREPLACE;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Namespace;
import dev.inodium.kernel.path.LastComponent;
import dev.inodium.kernel.path.Walk;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.RenameFlags;

/** The call that moves a name, or swaps two. */
public final class Renaming {
  private final Namespace names;
  private final Walker walker;

  public Renaming(Namespace names, Walker walker) {
    this.names = names;
    this.walker = walker;
  }

  /** Neither last component is followed. See rename(2). */
  public void rename(
      Task task, int fromDirfd, PathName fromPath, int toDirfd, PathName toPath, RenameFlags flags)
      throws ErrnoException {
    Arguments.requireOnly(flags, flags.has(RENAME_EXCHANGE) ? RENAME_EXCHANGE : RENAME_NOREPLACE);
    LastComponent from = walker.toLastComponent(task, fromDirfd, fromPath);
    LastComponent to = walker.toLastComponent(task, toDirfd, toPath);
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

  private void move(Credentials who, LastComponent from, LastComponent to, boolean noReplace)
      throws ErrnoException {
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
      Removing.requireKind(target, source.inode() instanceof Directory);
    }
    requireMayReparent(who, source, to.parent());
    Removing.requireUncovered(source);
    if (target == null) {
      requireRoomForSubdirectory(source, to.parent());
    } else {
      Removing.requireUncovered(target);
      Removing.requireEmpty(target);
    }
    names.move(source, to.parent(), to.name(), target);
  }

  private void exchange(Credentials who, LastComponent from, LastComponent to)
      throws ErrnoException {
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
    Removing.requireUncovered(first);
    Removing.requireUncovered(second);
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
}
