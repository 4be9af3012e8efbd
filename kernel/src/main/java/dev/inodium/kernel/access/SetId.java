package dev.inodium.kernel.access;

import static dev.inodium.vfs.MountFlags.MS_NOSUID;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.ModeBits;
import dev.inodium.vfs.Ids;

/**
 * When the set-user-ID and set-group-ID bits are given, kept and lost. They lend an identity, so
 * whatever could abuse one clears them.
 */
public final class SetId {
  private SetId() {}

  /** The group of a new file: that of a setgid directory, and else the creator's. */
  public static int groupOfNew(Credentials who, Directory parent) {
    return parent.hasMode(ModeBits.SET_GID) ? parent.gid() : who.gid();
  }

  /** Nobody may create a program that runs with a group that it is not in. */
  public static int modeOfNewFile(Credentials who, Directory parent, int mode) {
    return (mode & ModeBits.RUNS_AS_GROUP) == ModeBits.RUNS_AS_GROUP
        ? modeForGroup(who, groupOfNew(who, parent), mode)
        : mode;
  }

  /** A new directory is setgid exactly if its parent is. See mkdir(2). */
  public static int modeOfNewDirectory(Directory parent, int mode) {
    return (mode & (ModeBits.PERMISSIONS | ModeBits.STICKY)) | (parent.mode() & ModeBits.SET_GID);
  }

  /** Set-group-ID is silently dropped for a group that the caller is not in. See chmod(2). */
  public static int modeForGroup(Credentials who, int gid, int mode) {
    return speaksFor(who, gid) ? mode : mode & ~ModeBits.SET_GID;
  }

  /** The bits that a write or truncate clears: none for root. */
  public static int lostByWriting(Credentials who, Inode file) {
    return who.isPrivileged() ? 0 : lostByChown(who, file);
  }

  /** The bits that chown clears, even for root and even if no id changes. */
  public static int lostByChown(Credentials who, Inode inode) {
    if (inode instanceof Directory) {
      return 0;
    }
    // Without group execute the bit lends nothing, so the group's members may keep it.
    boolean losesGroup =
        inode.hasMode(ModeBits.SET_GID)
            && (inode.hasMode(ModeBits.GROUP_EXECUTE) || !speaksFor(who, inode.gid()));
    return (inode.mode() & ModeBits.SET_UID) | (losesGroup ? ModeBits.SET_GID : 0);
  }

  /** The ids with which a program starts. See execve(2). */
  public static Credentials afterExec(Credentials who, Inode program) {
    boolean honoured = !program.volume().has(MS_NOSUID);
    int uid = honoured && program.hasMode(ModeBits.SET_UID) ? program.uid() : who.uid();
    int gid = honoured && program.hasMode(ModeBits.RUNS_AS_GROUP) ? program.gid() : who.gid();
    return who.with(new Ids(who.user().real(), uid, uid), new Ids(who.group().real(), gid, gid));
  }

  private static boolean speaksFor(Credentials who, int gid) {
    return who.isPrivileged() || who.isInGroup(gid);
  }
}
