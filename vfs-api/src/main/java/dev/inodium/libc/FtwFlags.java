package dev.inodium.libc;

import dev.inodium.vfs.Flags;
import dev.inodium.vfs.constant.Constants;

/** Options of nftw(3). */
public record FtwFlags(int bits) implements Flags<FtwFlags> {
  /** No option. */
  public static final FtwFlags NONE = new FtwFlags(0);

  /** Reports symbolic links instead of following them. */
  public static final FtwFlags FTW_PHYS = new FtwFlags(1);

  /** Stays on the file system of the start. */
  public static final FtwFlags FTW_MOUNT = new FtwFlags(2);

  /** Enters each directory before handling what it holds. */
  public static final FtwFlags FTW_CHDIR = new FtwFlags(4);

  /** Reports a directory after what it holds. */
  public static final FtwFlags FTW_DEPTH = new FtwFlags(8);

  /**
   * Gives {@link FtwVisitor#FTW_SKIP_SUBTREE} and {@link FtwVisitor#FTW_SKIP_SIBLINGS} their
   * meaning.
   */
  public static final FtwFlags FTW_ACTIONRETVAL = new FtwFlags(16);

  @Override
  public FtwFlags withBits(int bits) {
    return new FtwFlags(bits);
  }

  @Override
  public String toString() {
    return Constants.describe(FtwFlags.class, FtwFlags::bits, bits);
  }
}
