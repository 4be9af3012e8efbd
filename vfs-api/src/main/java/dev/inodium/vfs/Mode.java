package dev.inodium.vfs;

/**
 * Permission bits, with the set-id and sticky bits. Only the mode given to mknod also has a file
 * type. See inode(7).
 */
public record Mode(int bits) implements Flags<Mode> {
  /** Set-user-ID. */
  public static final Mode S_ISUID = new Mode(04000);

  /** Set-group-ID. */
  public static final Mode S_ISGID = new Mode(02000);

  /** Sticky: in a directory, only owners may remove entries. */
  public static final Mode S_ISVTX = new Mode(01000);

  /** The mode with these bits, usually written in octal. */
  public static Mode of(int bits) {
    return new Mode(bits);
  }

  /** A mode for mknod. */
  public static Mode of(FileType type, int permissions) {
    return new Mode(type.bits() | permissions);
  }

  @Override
  public Mode withBits(int bits) {
    return new Mode(bits);
  }

  /** In octal, as {@code 0644}. */
  @Override
  public String toString() {
    String octal = Integer.toOctalString(bits);
    return "0".repeat(Math.max(1, 4 - octal.length())) + octal;
  }
}
