package dev.inodium.vfs;

/**
 * The status of an inode. See stat(2).
 *
 * @param dev identifies the file system, and is never reused while the system runs
 * @param ino identifies the inode within its file system
 * @param type the kind of inode
 * @param mode the permission, set-id and sticky bits
 * @param nlink the number of names, with {@code .} and {@code ..} for a directory
 * @param uid the owner
 * @param gid the group
 * @param rdev the device that a device node stands for
 * @param size the length in bytes, with holes
 * @param blksize the preferred size of a read or write
 * @param blocks the space in use, in units of 512 bytes
 * @param atime when the contents were last read
 * @param mtime when the contents last changed
 * @param ctime when the contents or the status last changed
 * @param btime when the inode was created
 */
public record Stat(
    long dev,
    long ino,
    FileType type,
    Mode mode,
    int nlink,
    int uid,
    int gid,
    DeviceNumber rdev,
    long size,
    int blksize,
    long blocks,
    Timespec atime,
    Timespec mtime,
    Timespec ctime,
    Timespec btime) {
  /** Whether both describe one inode. */
  public boolean isSameFile(Stat other) {
    return dev == other.dev && ino == other.ino;
  }

  /**
   * A status with what scripts show of one, and zeros for the rest. For models that keep no more.
   */
  public static Stat of(
      FileType type, long ino, Mode mode, int nlink, int uid, int gid, long size) {
    Timespec never = new Timespec(0, 0);
    return new Stat(
        0,
        ino,
        type,
        mode,
        nlink,
        uid,
        gid,
        DeviceNumber.NONE,
        size,
        0,
        0,
        never,
        never,
        never,
        never);
  }
}
