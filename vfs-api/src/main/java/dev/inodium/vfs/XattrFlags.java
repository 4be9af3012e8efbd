package dev.inodium.vfs;

import dev.inodium.vfs.constant.Constants;

/** Options of setxattr(2). */
public record XattrFlags(int bits) implements Flags<XattrFlags> {
  /** Creates or replaces. */
  public static final XattrFlags NONE = new XattrFlags(0);

  /** Fails if the attribute exists. */
  public static final XattrFlags XATTR_CREATE = new XattrFlags(1);

  /** Fails if the attribute is missing. */
  public static final XattrFlags XATTR_REPLACE = new XattrFlags(2);

  @Override
  public XattrFlags withBits(int bits) {
    return new XattrFlags(bits);
  }

  @Override
  public String toString() {
    return Constants.describe(XattrFlags.class, XattrFlags::bits, bits);
  }
}
