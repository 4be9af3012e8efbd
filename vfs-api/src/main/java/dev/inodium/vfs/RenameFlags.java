package dev.inodium.vfs;

import dev.inodium.vfs.constant.Constants;

/** Options of renameat2(2). */
public record RenameFlags(int bits) implements Flags<RenameFlags> {
  /** A plain rename. */
  public static final RenameFlags NONE = new RenameFlags(0);

  /** Fails if the new name exists. */
  public static final RenameFlags RENAME_NOREPLACE = new RenameFlags(1);

  /** Swaps two names, which must both exist. */
  public static final RenameFlags RENAME_EXCHANGE = new RenameFlags(2);

  @Override
  public RenameFlags withBits(int bits) {
    return new RenameFlags(bits);
  }

  @Override
  public String toString() {
    return Constants.describe(RenameFlags.class, RenameFlags::bits, bits);
  }
}
