package dev.inodium.vfs;

import dev.inodium.vfs.constant.Constants;

/** Options of the calls that take a directory descriptor. */
public record AtFlags(int bits) implements Flags<AtFlags> {
  /** No option. */
  public static final AtFlags NONE = new AtFlags(0);

  /** Acts on a link in the last component, not on its target. */
  public static final AtFlags AT_SYMLINK_NOFOLLOW = new AtFlags(0x100);

  /** Makes unlinkat act as rmdir. */
  public static final AtFlags AT_REMOVEDIR = new AtFlags(0x200);

  /** Makes faccessat use the effective ids. */
  public static final AtFlags AT_EACCESS = new AtFlags(0x200);

  /** Makes linkat follow a link in the last component. */
  public static final AtFlags AT_SYMLINK_FOLLOW = new AtFlags(0x400);

  /** Accepted by fstatat, without effect. */
  public static final AtFlags AT_NO_AUTOMOUNT = new AtFlags(0x800);

  /** An empty path means the descriptor itself. */
  public static final AtFlags AT_EMPTY_PATH = new AtFlags(0x1000);

  @Override
  public AtFlags withBits(int bits) {
    return new AtFlags(bits);
  }

  @Override
  public String toString() {
    return Constants.describe(AtFlags.class, AtFlags::bits, bits);
  }
}
