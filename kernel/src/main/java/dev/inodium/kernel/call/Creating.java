package dev.inodium.kernel.call;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_FOLLOW;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.Errno.EXDEV;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.access.ProtectedRules;
import dev.inodium.kernel.access.SetId;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Fifo;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.ModeBits;
import dev.inodium.kernel.inode.Namespace;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.inode.SpecialFile;
import dev.inodium.kernel.inode.Symlink;
import dev.inodium.kernel.path.LastComponent;
import dev.inodium.kernel.path.Walk;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;

/** The calls that add a name: mkdir, mknod, symlink and link, and the creating half of open. */
public final class Creating {
  private final Namespace names;
  private final Walker walker;
  private final ProtectedRules protectedRules;

  public Creating(Namespace names, Walker walker, ProtectedRules protectedRules) {
    this.names = names;
    this.walker = walker;
    this.protectedRules = protectedRules;
  }

  /** See mkdir(2). */
  public void mkdir(Task task, int dirfd, PathName path, Mode mode) throws ErrnoException {
    LastComponent last = freeName(task, dirfd, path, true);
    Directory parent = last.parent();
    Permissions.requireMayAdd(task.credentials(), parent);
    parent.volume().requireRoomForLink(parent);
    names.create(
        parent,
        last.name(),
        new Directory(
            birth(task, parent, SetId.modeOfNewDirectory(parent, mode.bits() & ~task.umask()))));
  }

  /** See mknod(2). */
  public void mknod(Task task, int dirfd, PathName path, Mode mode, DeviceNumber device)
      throws ErrnoException {
    FileType type =
        (mode.bits() & 0170000) == 0
            ? FileType.REGULAR
            : FileType.ofMode(mode.bits()).orElse(FileType.SYMLINK);
    if (type == FileType.DIRECTORY) {
      throw EPERM.because("a directory is made by mkdir");
    }
    if (type == FileType.SYMLINK) {
      throw EINVAL.because("mknod cannot make this type of file");
    }
    LastComponent last = freeName(task, dirfd, path, false);
    Permissions.requireMayAdd(task.credentials(), last.parent());
    // Character device 0:0 is the whiteout of overlay file systems, which anyone may make.
    if (type.isDevice()
        && !(type == FileType.CHARACTER_DEVICE && device.equals(DeviceNumber.NONE))) {
      Permissions.requirePrivilege(task.credentials(), "create a device node");
    }
    Inode.Birth birth = birthOfFile(task, last.parent(), mode);
    names.create(
        last.parent(),
        last.name(),
        switch (type) {
          case REGULAR -> new RegularFile(birth);
          case FIFO -> new Fifo(birth);
          default -> new SpecialFile(birth, type, type.isDevice() ? device : DeviceNumber.NONE);
        });
  }

  /** The target is only text: nothing checks where it leads. See symlink(2). */
  public void symlink(Task task, PathName target, int dirfd, PathName path) throws ErrnoException {
    Walk.requireWellFormed(target);
    LastComponent last = freeName(task, dirfd, path, false);
    Permissions.requireMayAdd(task.credentials(), last.parent());
    names.create(
        last.parent(),
        last.name(),
        new Symlink(birth(task, last.parent(), ModeBits.PERMISSIONS), target));
  }

  /** See link(2). */
  public void link(
      Task task, int dirfd, PathName path, int newDirfd, PathName newPath, AtFlags flags)
      throws ErrnoException {
    Arguments.requireOnly(flags, AT_SYMLINK_FOLLOW.or(AT_EMPTY_PATH));
    if (flags.has(AT_EMPTY_PATH)
        && dirfd != AT_FDCWD
        && !path.isAbsolute()
        && path.length() < PathName.PATH_MAX) {
      requireOwnDescriptor(task, dirfd);
    }
    Entry entry =
        walker.toTarget(
            task,
            dirfd,
            path,
            flags.has(AT_SYMLINK_FOLLOW) ? flags : flags.or(AT_SYMLINK_NOFOLLOW));
    Inode inode = entry.inode();
    LastComponent last = freeName(task, newDirfd, newPath, false);
    if (inode.volume() != last.parent().volume()) {
      throw EXDEV.because("a link cannot lead into another file system");
    }
    protectedRules.requireMayLink(task.credentials(), entry);
    Permissions.requireMayAdd(task.credentials(), last.parent());
    if (inode instanceof Directory) {
      throw EPERM.because(entry + " is a directory, which has exactly one name");
    }
    if (inode.links() == 0 && !(inode instanceof RegularFile file && file.mayGetFirstName())) {
      throw ENOENT.because("a file that has lost its last name cannot get another");
    }
    inode.volume().requireRoomForLink(inode);
    names.link(last.parent(), last.name(), inode);
  }

  /** Naming a descriptor's file would turn access that was lent into access for good. */
  private static void requireOwnDescriptor(Task task, int fd) throws ErrnoException {
    if (task.descriptors().getAny(fd).opener() != task.credentials()
        && !task.credentials().isPrivileged()) {
      throw ENOENT.because(
          "AT_EMPTY_PATH needs a descriptor that this process opened with its present ids");
    }
  }

  /** For O_CREAT, once the name is known to be free. */
  Entry regularFile(Task task, LastComponent last, Mode mode) throws ErrnoException {
    Permissions.requireMayAdd(task.credentials(), last.parent());
    return names.create(
        last.parent(), last.name(), new RegularFile(birthOfFile(task, last.parent(), mode)));
  }

  /** For O_TMPFILE. The caller holds the entry. */
  Entry unnamedFile(Task task, Directory parent, Mode mode, boolean mayGetName)
      throws ErrnoException {
    Permissions.requireMayAdd(task.credentials(), parent);
    RegularFile file = new RegularFile(birthOfFile(task, parent, mode));
    if (mayGetName) {
      names.allowFirstName(file);
    }
    return names.createUnnamed(parent, file);
  }

  /** A link in the last component is not followed: even a dangling one makes the name taken. */
  private LastComponent freeName(Task task, int dirfd, PathName path, boolean forDirectory)
      throws ErrnoException {
    LastComponent last = walker.toLastComponent(task, dirfd, path);
    last.requireOrdinaryName(EEXIST);
    if (last.find() != null) {
      throw last.exists();
    }
    if (last.trailingSlash() && !forDirectory) {
      throw ENOENT.because("a trailing slash asks for a directory, and there is none of that name");
    }
    last.parent().volume().requireWritable();
    return last;
  }

  private Inode.Birth birthOfFile(Task task, Directory parent, Mode mode) {
    return birth(
        task,
        parent,
        SetId.modeOfNewFile(task.credentials(), parent, mode.bits() & ModeBits.ALL)
            & ~task.umask());
  }

  private Inode.Birth birth(Task task, Directory parent, int mode) {
    return names.birth(
        parent.volume(),
        mode,
        task.credentials().uid(),
        SetId.groupOfNew(task.credentials(), parent));
  }
}
