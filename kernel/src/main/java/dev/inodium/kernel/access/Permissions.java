package dev.inodium.kernel.access;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EPERM;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.ModeBits;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Times;

/** The rules of mode bits and ownership. */
public final class Permissions {
  public static final int READ = 4;
  public static final int WRITE = 2;
  public static final int EXECUTE = 1;

  private Permissions() {}

  /**
   * Exactly one class of bits counts: the owner's, else the group's, else the others'. See
   * path_resolution(7).
   */
  public static boolean allows(Credentials who, Inode inode, int rights) {
    if (who.isPrivileged()) {
      // Even root runs only what someone may run.
      return (rights & EXECUTE) == 0
          || inode instanceof Directory
          || (inode.mode() & ModeBits.ANY_EXECUTE) != 0;
    }
    return ((inode.mode() >> classShift(who, inode)) & rights) == rights;
  }

  private static int classShift(Credentials who, Inode inode) {
    return who.uid() == inode.uid() ? 6 : who.isInGroup(inode.gid()) ? 3 : 0;
  }

  /** EROFS for writing to a read-only file system, then EACCES. */
  public static void require(Credentials who, Entry entry, int rights) throws ErrnoException {
    Inode inode = entry.inode();
    if ((rights & WRITE) != 0 && inode.isStored()) {
      inode.volume().requireWritable();
    }
    if (!allows(who, inode, rights)) {
      throw denied(who, entry, rights);
    }
  }

  private static ErrnoException denied(Credentials who, Entry entry, int rights) {
    Inode inode = entry.inode();
    int shift = classShift(who, inode);
    int missing = who.isPrivileged() ? EXECUTE : rights & ~(inode.mode() >> shift);
    String verb =
        (missing & READ) != 0
            ? "read"
            : (missing & WRITE) != 0
                ? "write to"
                : inode instanceof Directory ? "search" : "execute";
    String bits =
        who.isPrivileged()
            ? "no execute bit is set"
            : "the bits for "
                + (shift == 6 ? "the owner" : shift == 3 ? "the group" : "others")
                + " apply";
    return EACCES.because(
        who
            + " may not "
            + verb
            + " "
            + entry
            + ": its mode is "
            + Mode.of(inode.mode())
            + ", its owner "
            + Integer.toUnsignedString(inode.uid())
            + ":"
            + Integer.toUnsignedString(inode.gid())
            + ", and "
            + bits);
  }

  public static boolean actsAsOwner(Credentials who, Inode inode) {
    return who.uid() == inode.uid() || who.isPrivileged();
  }

  /** EPERM unless the caller is the owner or root. */
  public static void requireOwner(Credentials who, Entry entry, String action)
      throws ErrnoException {
    if (!actsAsOwner(who, entry.inode())) {
      throw EPERM.because(
          "only root or the owner of " + entry + " may " + action + ", and " + who + " is neither");
    }
  }

  /** EPERM unless the caller is root. */
  public static void requirePrivilege(Credentials who, String action) throws ErrnoException {
    if (!who.isPrivileged()) {
      throw EPERM.because("only root may " + action + ", not " + who);
    }
  }

  /** Adding a name is a change to the directory. */
  public static void requireMayAdd(Credentials who, Directory parent) throws ErrnoException {
    require(who, parent.entry(), WRITE | EXECUTE);
  }

  /**
   * So is removing one: the file's own mode does not matter. A sticky directory also asks for
   * ownership. See inode(7).
   */
  public static void requireMayRemove(Credentials who, Directory parent, Entry victim)
      throws ErrnoException {
    require(who, parent.entry(), WRITE | EXECUTE);
    if (parent.hasMode(ModeBits.STICKY)
        && who.uid() != parent.uid()
        && !actsAsOwner(who, victim.inode())) {
      throw EPERM.because(
          parent.entry() + " is sticky, and " + who + " owns neither it nor " + victim);
    }
  }

  /** An owner may not give a file away, and may only choose among its own groups. See chown(2). */
  public static void requireMayChown(Credentials who, Entry entry, int uid, int gid)
      throws ErrnoException {
    if (uid != Ids.UNCHANGED || gid != Ids.UNCHANGED) {
      requireOwner(who, entry, "change its owner or group");
    }
    if (uid != Ids.UNCHANGED && uid != entry.inode().uid()) {
      requirePrivilege(who, "give a file to another user");
    }
    if (gid != Ids.UNCHANGED && gid != entry.inode().gid() && !who.isInGroup(gid)) {
      requirePrivilege(who, "give a file to a group that it is not in");
    }
  }

  /**
   * Whoever may write to a file may stamp it with the present time. Any other time is for the
   * owner. See utimensat(2).
   */
  public static void requireMaySetTimes(Credentials who, Entry entry, Times times)
      throws ErrnoException {
    if (!times.atime().isNow() || !times.mtime().isNow()) {
      requireOwner(who, entry, "choose its times");
    } else if (!actsAsOwner(who, entry.inode())) {
      require(who, entry, WRITE);
    }
  }
}
