package dev.inodium.vfs;

import dev.inodium.vfs.constant.Constants;

/** An access mode and the flags of open(2), with the values they have on x86-64 Linux. */
public record OpenFlags(int bits) implements Flags<OpenFlags> {
  /** For reading. It has no bit, so test for it with {@link #readable}. */
  public static final OpenFlags O_RDONLY = new OpenFlags(0);

  /** For writing. */
  public static final OpenFlags O_WRONLY = new OpenFlags(01);

  /** For reading and writing. */
  public static final OpenFlags O_RDWR = new OpenFlags(02);

  /** Creates the file if it is missing. */
  public static final OpenFlags O_CREAT = new OpenFlags(0100);

  /** With O_CREAT, fails if the name exists, even as a dangling link. */
  public static final OpenFlags O_EXCL = new OpenFlags(0200);

  /** A terminal does not become the controlling one. */
  public static final OpenFlags O_NOCTTY = new OpenFlags(0400);

  /** Empties a regular file. */
  public static final OpenFlags O_TRUNC = new OpenFlags(01000);

  /** Every write goes to the end, atomically. */
  public static final OpenFlags O_APPEND = new OpenFlags(02000);

  /** Fails with EAGAIN instead of waiting. */
  public static final OpenFlags O_NONBLOCK = new OpenFlags(04000);

  /** A write returns once its data is durable. */
  public static final OpenFlags O_DSYNC = new OpenFlags(010000);

  /** Bypasses the cache, or puts a pipe in packet mode. */
  public static final OpenFlags O_DIRECT = new OpenFlags(040000);

  /** Fails unless the path names a directory. */
  public static final OpenFlags O_DIRECTORY = new OpenFlags(0200000);

  /** Does not follow a link in the last component. */
  public static final OpenFlags O_NOFOLLOW = new OpenFlags(0400000);

  /** Reading leaves the access time alone. */
  public static final OpenFlags O_NOATIME = new OpenFlags(01000000);

  /** The descriptor is closed by exec. */
  public static final OpenFlags O_CLOEXEC = new OpenFlags(02000000);

  /** A write returns once its data and all metadata are durable. */
  public static final OpenFlags O_SYNC = new OpenFlags(04010000);

  /** Only marks a place in the tree, with no right to read or write. */
  public static final OpenFlags O_PATH = new OpenFlags(010000000);

  /** Creates a file without a name in the given directory. */
  public static final OpenFlags O_TMPFILE = new OpenFlags(020200000);

  @Override
  public OpenFlags withBits(int bits) {
    return new OpenFlags(bits);
  }

  /** The access mode alone. */
  public OpenFlags accessMode() {
    return new OpenFlags(bits & 3);
  }

  /** Whether the access mode is O_RDONLY or O_RDWR. */
  public boolean readable() {
    return (bits & 1) == 0;
  }

  /** Whether the access mode is O_WRONLY or O_RDWR. */
  public boolean writable() {
    return (bits & 3) == 1 || (bits & 3) == 2;
  }

  @Override
  public String toString() {
    String names = Constants.describe(OpenFlags.class, OpenFlags::bits, bits);
    return (bits & 3) == 0 && bits != 0 ? "O_RDONLY|" + names : names;
  }
}
