package dev.inodium.kernel.call;

import static dev.inodium.vfs.Access.R_OK;
import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.Access.X_OK;
import static dev.inodium.vfs.AtFlags.AT_EACCESS;
import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_NO_AUTOMOUNT;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.access.SetId;
import dev.inodium.kernel.inode.Attributes;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.ModeBits;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.inode.Symlink;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Access;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import java.util.Optional;

/** The calls that read and set an inode's status. */
public final class Status {
  /** Two bits choose how statx treats network file systems. */
  private static final AtFlags STAT_FLAGS =
      Arguments.LOOKUP_FLAGS.or(AT_NO_AUTOMOUNT).or(new AtFlags(0x6000));

  private final Attributes attributes;
  private final Walker walker;

  public Status(Attributes attributes, Walker walker) {
    this.attributes = attributes;
    this.walker = walker;
  }

  /** It needs no right to the file itself, only to search the way there. See stat(2). */
  public Stat stat(Task task, int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    // For a descriptor Linux takes a short cut, past this check.
    if (!(path.isEmpty() && flags.has(AT_EMPTY_PATH) && dirfd >= 0)) {
      Arguments.requireOnly(flags, STAT_FLAGS);
    }
    return walker.toTarget(task, dirfd, path, flags).inode().stat();
  }

  public Optional<Stat> statIfExists(Task task, PathName path, AtFlags flags)
      throws ErrnoException {
    Arguments.requireOnly(flags, STAT_FLAGS);
    try {
      Entry entry = walker.find(task, AT_FDCWD, path, flags, false);
      return entry == null ? Optional.empty() : Optional.of(entry.inode().stat());
    } catch (ErrnoException e) {
      if (e.errno() != ENOENT) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** See readlink(2). */
  public Bytes readlink(Task task, int dirfd, PathName path) throws ErrnoException {
    Entry entry = walker.toTarget(task, dirfd, path, Arguments.LOOKUP_FLAGS);
    if (!(entry.inode() instanceof Symlink link)) {
      throw (path.isEmpty() ? ENOENT : EINVAL).because(entry + " is not a symbolic link");
    }
    attributes.accessed(link);
    return link.target().bytes();
  }

  /** Lets a set-user-ID program ask what its real user may do. See access(2). */
  public void access(Task task, int dirfd, PathName path, Access rights, AtFlags flags)
      throws ErrnoException {
    Arguments.requireOnly(rights, R_OK.or(W_OK).or(X_OK));
    Arguments.requireOnly(flags, Arguments.LOOKUP_FLAGS.or(AT_EACCESS));
    Credentials who = flags.has(AT_EACCESS) ? task.credentials() : task.credentials().asReal();
    Entry entry = walker.walk(task, who).toTarget(dirfd, path, flags);
    if (rights.has(X_OK) && entry.inode() instanceof RegularFile) {
      ProcessControl.requireMountAllowsExec(entry);
    }
    Permissions.require(who, entry, rights.bits());
  }

  /** The file that chownat and utimensat act on. */
  public Entry find(Task task, int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    Arguments.requireOnly(flags, Arguments.LOOKUP_FLAGS);
    return walker.toTarget(task, dirfd, path, flags);
  }

  /** See chmod(2). */
  public void chmod(Task task, Entry entry, Mode mode) throws ErrnoException {
    Inode inode = entry.inode();
    inode.volume().requireWritable();
    Permissions.requireOwner(task.credentials(), entry, "change its mode");
    attributes.set(
        entry,
        SetId.modeForGroup(task.credentials(), inode.gid(), mode.bits() & ModeBits.ALL),
        inode.uid(),
        inode.gid());
  }

  /** See chown(2). */
  public void chown(Task task, Entry entry, int uid, int gid) throws ErrnoException {
    Inode inode = entry.inode();
    Credentials who = task.credentials();
    inode.volume().requireWritable();
    Permissions.requireMayChown(who, entry, uid, gid);
    int newGid = gid == Ids.UNCHANGED ? inode.gid() : gid;
    int mode = inode.mode() & ~SetId.lostByChown(who, inode);
    if (mode != inode.mode()) {
      Permissions.requireOwner(who, entry, "clear its set-id bits, as chown does");
      mode = SetId.modeForGroup(who, newGid, mode);
    }
    if (uid == Ids.UNCHANGED && gid == Ids.UNCHANGED && mode == inode.mode()) {
      attributes.stamp(inode);
    } else {
      attributes.set(entry, mode, uid == Ids.UNCHANGED ? inode.uid() : uid, newGid);
    }
  }

  /** With nothing to set, Linux does not even look for the file. See utimensat(2). */
  public void utimensat(Task task, int dirfd, PathName path, Times times, AtFlags flags)
      throws ErrnoException {
    if (setsAny(times)) {
      setTimes(task, find(task, dirfd, path, flags), times);
    }
  }

  public void futimens(Task task, int fd, Times times) throws ErrnoException {
    if (setsAny(times)) {
      setTimes(task, task.descriptors().get(fd).entry(), times);
    }
  }

  private static boolean setsAny(Times times) {
    return !times.atime().isOmit() || !times.mtime().isOmit();
  }

  private void setTimes(Task task, Entry entry, Times times) throws ErrnoException {
    requireValid(times.atime());
    requireValid(times.mtime());
    entry.inode().volume().requireWritable();
    Permissions.requireMaySetTimes(task.credentials(), entry, times);
    attributes.setTimes(entry, times);
  }

  private static void requireValid(Timespec time) throws ErrnoException {
    if (!time.isNow() && !time.isOmit() && (time.nsec() < 0 || time.nsec() > 999_999_999)) {
      throw EINVAL.because("nanoseconds lie between 0 and 999999999");
    }
  }
}
