package dev.inodium.conformance.host;

import static dev.inodium.vfs.MountFlags.MS_DEV;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_NODEV;
import static dev.inodium.vfs.MountFlags.MS_NOEXEC;
import static dev.inodium.vfs.MountFlags.MS_NOSUID;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.MountFlags.MS_RELATIME;
import static dev.inodium.vfs.MountFlags.MS_STRICTATIME;

import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.StatVfs;

/**
 * Makes the mounts that scripts ask for, and no others: always a tmpfs of bounded size, and always
 * without devices.
 */
final class Mounts {
  /** So that a script cannot take the machine's memory with one call. */
  private static final long LARGEST_SIZE = 1L << 30;

  private static final long MOST_INODES = 1L << 20;
  private static final MountFlags ATIME = MS_NOATIME.or(MS_RELATIME).or(MS_STRICTATIME);

  /** No other bit may reach the kernel, where it could mean a bind or a move. */
  private static final MountFlags PASSED = MS_RDONLY.or(MS_NOSUID).or(MS_NOEXEC).or(ATIME);

  private Mounts() {}

  static MountFlags flags(MountFlags asked, boolean mayHaveDevices) {
    return asked.and(PASSED).or(mayHaveDevices && asked.has(MS_DEV) ? MountFlags.NONE : MS_NODEV);
  }

  static boolean choosesAtime(MountFlags flags) {
    return !flags.and(ATIME).isEmpty();
  }

  static MountFlags atimeOf(StatVfs fs) {
    return choosesAtime(fs.flags()) ? fs.flags().and(ATIME) : MS_STRICTATIME;
  }

  static String data(MountOptions options) {
    return "mode=755,uid=0,gid=0,size="
        + bounded(options.size(), LARGEST_SIZE)
        + ",nr_inodes="
        + bounded(options.inodes(), MOST_INODES);
  }

  private static long bounded(long asked, long most) {
    return asked == 0 ? most : Math.min(asked, most);
  }
}
