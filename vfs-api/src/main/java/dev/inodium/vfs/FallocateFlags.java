package dev.inodium.vfs;

import dev.inodium.vfs.constant.Constants;

/** Modes of fallocate(2). */
public record FallocateFlags(int bits) implements Flags<FallocateFlags> {
  /** Reserves space and extends the file. */
  public static final FallocateFlags NONE = new FallocateFlags(0);

  /** Leaves the size alone. */
  public static final FallocateFlags FALLOC_FL_KEEP_SIZE = new FallocateFlags(1);

  /** With FALLOC_FL_KEEP_SIZE, frees the range. */
  public static final FallocateFlags FALLOC_FL_PUNCH_HOLE = new FallocateFlags(2);

  /** Refused, as by tmpfs. */
  public static final FallocateFlags FALLOC_FL_COLLAPSE_RANGE = new FallocateFlags(8);

  /** Refused, as by tmpfs. */
  public static final FallocateFlags FALLOC_FL_ZERO_RANGE = new FallocateFlags(0x10);

  /** Refused, as by tmpfs. */
  public static final FallocateFlags FALLOC_FL_INSERT_RANGE = new FallocateFlags(0x20);

  @Override
  public FallocateFlags withBits(int bits) {
    return new FallocateFlags(bits);
  }

  @Override
  public String toString() {
    return Constants.describe(FallocateFlags.class, FallocateFlags::bits, bits);
  }
}
