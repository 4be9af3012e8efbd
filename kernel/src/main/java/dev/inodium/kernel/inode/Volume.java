package dev.inodium.kernel.inode;

import static dev.inodium.vfs.Errno.EMLINK;
import static dev.inodium.vfs.Errno.EROFS;
import static dev.inodium.vfs.MountFlags.MS_DEV;
import static dev.inodium.vfs.MountFlags.MS_MANDLOCK;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_NODEV;
import static dev.inodium.vfs.MountFlags.MS_NOEXEC;
import static dev.inodium.vfs.MountFlags.MS_NOSUID;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.MountFlags.MS_RELATIME;
import static dev.inodium.vfs.MountFlags.MS_STRICTATIME;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.machine.Memory;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.Timespec;
import org.jspecify.annotations.Nullable;

/**
 * One file system and its place in the tree. There are no bind mounts, so Linux's superblock and
 * mount are one thing here.
 */
public final class Volume {
  /** The flags that choose a policy for access times. */
  public static final MountFlags ATIME_FLAGS = MS_NOATIME.or(MS_RELATIME).or(MS_STRICTATIME);

  private static final MountFlags SHOWN =
      MS_RDONLY.or(MS_NOSUID).or(MS_NOEXEC).or(MS_MANDLOCK).or(MS_NOATIME).or(MS_RELATIME);

  private final long device;
  private final MountOptions options;
  private final Space space;
  private final Directory root;
  MountFlags flags;
  @Nullable Directory mountPoint;
  long lastInodeNumber = 1;

  /** The holds on its entries, and the file systems mounted on it. */
  int users;

  /** The descriptions that are open for writing on its regular files. */
  int writers;

  /** The inodes that have no link and still live. */
  int orphans;

  /** Set for good once a symbolic link may be here, or in a file system under it. */
  volatile boolean mayHaveSymlinks;

  @Nullable InodeReader reader;

  Volume(long device, MountOptions options, Memory memory, Timespec now) {
    this.device = device;
    this.options = options;
    this.flags = options.flags();
    this.space = new Space(memory, options);
    this.root = new Directory(new Inode.Birth(this, 1, 0755, 0, 0, now));
    root.links = 2;
    space.add(0, Space.INODE_ROOM, root.heapBytes());
  }

  public long device() {
    return device;
  }

  public Directory root() {
    return root;
  }

  public Space space() {
    return space;
  }

  /** As it was mounted, with the flags that it has now. */
  public MountOptions options() {
    return options.withFlags(flags);
  }

  public MountFlags flags() {
    return flags;
  }

  public boolean has(MountFlags flag) {
    return flags.has(flag);
  }

  /** The directory that it covers, or null for the root file system and the kernel's own. */
  public @Nullable Directory mountPoint() {
    return mountPoint;
  }

  public int users() {
    return users;
  }

  public int writers() {
    return writers;
  }

  public int orphans() {
    return orphans;
  }

  public boolean allowsDevices() {
    return has(MS_DEV) && !has(MS_NODEV);
  }

  public void requireWritable() throws ErrnoException {
    if (has(MS_RDONLY)) {
      throw EROFS.because("the file system is mounted read-only");
    }
  }

  public void requireRoomForLink(Inode inode) throws ErrnoException {
    if (options.maxLinks() != 0 && inode.links >= options.maxLinks()) {
      throw EMLINK.because(
          "this file system limits the links to an inode to " + options.maxLinks());
    }
  }

  /** Makes {@link #space} count the files that have not been looked at too. */
  public void readAll() {
    if (reader != null) {
      reader.readAll();
    }
  }

  public StatVfs stat() {
    readAll();
    MountFlags shown = flags.and(SHOWN).or(allowsDevices() ? MountFlags.NONE : MS_NODEV);
    return new StatVfs(
        FileData.PAGE_SIZE,
        space.totalPages(),
        space.freePages(),
        space.totalInodes(),
        space.freeInodes(),
        PathName.NAME_MAX,
        shown);
  }
}
