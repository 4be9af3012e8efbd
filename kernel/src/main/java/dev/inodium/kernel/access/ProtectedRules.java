package dev.inodium.kernel.access;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EPERM;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Fifo;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.ModeBits;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Protections;

/**
 * The {@code fs.protected_*} rules, against traps that one user lays for another. See
 * proc_sys_fs(5).
 */
public final class ProtectedRules {
  private final Protections settings;

  public ProtectedRules(Protections settings) {
    this.settings = settings;
  }

  /** Applies to a link in the last component, and binds root too. */
  public void requireMayFollow(Credentials who, Directory parent, Entry link)
      throws ErrnoException {
    if (settings.symlinks() != 0
        && parent.hasMode(ModeBits.STICKY | ModeBits.OTHERS_WRITE)
        && isStrangers(who, parent, link.inode())) {
      throw EACCES.because(
          "fs.protected_symlinks: "
              + link
              + " is another user's link in a sticky directory that all may write to");
    }
  }

  public void requireMayLink(Credentials who, Entry entry) throws ErrnoException {
    Inode inode = entry.inode();
    if (settings.hardlinks() == 0 || Permissions.actsAsOwner(who, inode)) {
      return;
    }
    boolean harmless =
        inode instanceof RegularFile
            && !inode.hasMode(ModeBits.SET_UID)
            && !inode.hasMode(ModeBits.RUNS_AS_GROUP)
            && Permissions.allows(who, inode, Permissions.READ | Permissions.WRITE);
    if (!harmless) {
      throw EPERM.because(
          "fs.protected_hardlinks: "
              + who
              + " does not own "
              + entry
              + ", nor is it a plain file that this user may read and write");
    }
  }

  /**
   * For O_CREAT on a file that exists. The settings speak of regular files and FIFOs; other kinds
   * are always at level 1.
   */
  public void requireMayReuse(Credentials who, Directory parent, Entry entry)
      throws ErrnoException {
    Inode inode = entry.inode();
    int level =
        inode instanceof RegularFile
            ? settings.regular()
            : inode instanceof Fifo ? settings.fifos() : 1;
    boolean shared =
        (level >= 1 && parent.hasMode(ModeBits.OTHERS_WRITE))
            || (level >= 2 && parent.hasMode(ModeBits.GROUP_WRITE));
    if (shared && parent.hasMode(ModeBits.STICKY) && isStrangers(who, parent, inode)) {
      throw EACCES.because(
          "O_CREAT found " + entry + ", another user's file in a shared sticky directory");
    }
  }

  private static boolean isStrangers(Credentials who, Directory parent, Inode inode) {
    return inode.uid() != who.uid() && inode.uid() != parent.uid();
  }
}
