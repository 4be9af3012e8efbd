package dev.inodium.vfs;

import dev.inodium.vfs.constant.Constants;

/**
 * Options of a mounted file system. With no flag for access times, a new file system takes the
 * policy of the root, and a remounted one keeps its own.
 */
public record MountFlags(int bits) implements Flags<MountFlags> {
  /** Writable, with device nodes disabled. */
  public static final MountFlags NONE = new MountFlags(0);

  /** Refuses every change. */
  public static final MountFlags MS_RDONLY = new MountFlags(1);

  /** Makes exec ignore the set-id bits. */
  public static final MountFlags MS_NOSUID = new MountFlags(2);

  /** Device nodes cannot be opened. This holds anyway unless {@link #MS_DEV} is given. */
  public static final MountFlags MS_NODEV = new MountFlags(4);

  /** Refuses exec. */
  public static final MountFlags MS_NOEXEC = new MountFlags(8);

  /** Enforces record locks on files that are setgid without group execute. */
  public static final MountFlags MS_MANDLOCK = new MountFlags(64);

  /** Reading never changes the access time. */
  public static final MountFlags MS_NOATIME = new MountFlags(1024);

  /** Reading changes the access time once after each change, and once a day. */
  public static final MountFlags MS_RELATIME = new MountFlags(0x200000);

  /** Reading always changes the access time. */
  public static final MountFlags MS_STRICTATIME = new MountFlags(0x1000000);

  /** Device nodes can be opened. Linux has no such flag: there it is the default. */
  public static final MountFlags MS_DEV = new MountFlags(0x40000000);

  @Override
  public MountFlags withBits(int bits) {
    return new MountFlags(bits);
  }

  @Override
  public String toString() {
    return Constants.describe(MountFlags.class, MountFlags::bits, bits);
  }
}
