package dev.inodium.vfs;

import dev.inodium.vfs.constant.Constants;

/** Rights to a file, as access(2) asks for them. */
public record Access(int bits) implements Flags<Access> {
  /** No right: asks only whether the file exists. */
  public static final Access F_OK = new Access(0);

  /** To execute a file or search a directory. */
  public static final Access X_OK = new Access(1);

  /** To write. */
  public static final Access W_OK = new Access(2);

  /** To read. */
  public static final Access R_OK = new Access(4);

  @Override
  public Access withBits(int bits) {
    return new Access(bits);
  }

  @Override
  public String toString() {
    return Constants.describe(Access.class, Access::bits, bits);
  }
}
