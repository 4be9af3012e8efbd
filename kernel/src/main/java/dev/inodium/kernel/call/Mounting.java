package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;

import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.inode.Volumes;
import dev.inodium.kernel.path.Walk;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.StatVfs;

/** The calls on whole file systems. See mount(2), umount(2) and statvfs(3). */
public final class Mounting {
  private static final StatVfs OF_PIPES =
      new StatVfs(FileData.PAGE_SIZE, 0, 0, 0, 0, PathName.NAME_MAX, MountFlags.NONE);

  private final Volumes volumes;
  private final Walker walker;
  private final Tree tree;

  public Mounting(Volumes volumes, Walker walker, Tree tree) {
    this.tree = tree;
    this.volumes = volumes;
    this.walker = walker;
  }

  public void mount(Task task, PathName path, MountOptions options) throws ErrnoException {
    Directory covered = Walk.requireDirectory(reach(task, path)).topmost();
    if (covered.isRemoved()) {
      throw ENOENT.because("the directory has been removed");
    }
    volumes.mount(covered, options);
    tree.reshaped();
  }

  public void remount(Task task, PathName path, MountFlags flags) throws ErrnoException {
    remount(volumeAt(reach(task, path)), flags);
  }

  private void remount(Volume volume, MountFlags flags) throws ErrnoException {
    if (flags.has(MS_RDONLY) && volume.writers() > 0) {
      throw EBUSY.because("a file is open for writing");
    }
    if (flags.has(MS_RDONLY) && volume.orphans() > 0) {
      throw EBUSY.because("a removed file is still in use, and freeing it later would be a change");
    }
    volumes.remount(volume, flags);
  }

  public void umount(Task task, PathName path) throws ErrnoException {
    Entry entry = reach(task, path);
    Volume volume =
        volumeAt(
            entry.inode() instanceof Directory directory ? directory.topmost().entry() : entry);
    if (volume == task.root().volume()) {
      // The caller cannot do without its root, so Linux does the next best thing.
      remount(volume, volume.flags().or(MS_RDONLY));
    } else if (volume.users() > 0) {
      throw EBUSY.because(
          "an open file, a process's directory or another mount is in the file system");
    } else {
      volumes.unmount(volume);
      tree.reshaped();
      tree.unmounted(volume);
    }
  }

  public StatVfs statvfs(Entry entry) {
    Volume volume = entry.inode().volume();
    return volume == volumes.pipes() ? OF_PIPES : volume.stat();
  }

  private Entry reach(Task task, PathName path) throws ErrnoException {
    Entry entry = walker.toTarget(task, path);
    Permissions.requirePrivilege(task.credentials(), "change mounts");
    return entry;
  }

  private static Volume volumeAt(Entry entry) throws ErrnoException {
    Volume volume = entry.inode().volume();
    if (entry.inode() != volume.root()) {
      throw EINVAL.because(entry + " is not the root of a file system");
    }
    return volume;
  }
}
