package dev.inodium.fuse.protocol;

import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.Stat;
import java.nio.ByteBuffer;

/** The structures that several replies share. */
public final class Replies {
  private static final int NEWEST_MINOR = 43;

  private static final long ASYNC_READ = 1;
  private static final long ATOMIC_O_TRUNC = 1 << 3;
  private static final long BIG_WRITES = 1 << 5;
  private static final long MAX_PAGES = 1 << 22;

  /** Without it, the real kernel asks for an extended attribute before every write. */
  private static final long HANDLE_KILLPRIV_V2 = 1 << 28;

  private static final long INIT_EXT = 1 << 30;
  private static final long DIRECT_IO_ALLOW_MMAP = 1L << 36;
  private static final long REQUEST_TIMEOUT = 1L << 42;

  private Replies() {}

  /**
   * Takes what is wanted of what the real kernel offers.
   *
   * @param patience the seconds after which it gives up on a server that does not reply, or 0
   */
  public static void init(Request request, ByteBuffer out, int patience) {
    int minor = request.skip(4).int32();
    int readAhead = request.int32();
    long offered = Integer.toUnsignedLong(request.int32());
    offered |= (offered & INIT_EXT) == 0 ? 0 : (long) request.int32() << 32;
    long flags =
        offered
            & (ASYNC_READ
                | ATOMIC_O_TRUNC
                | BIG_WRITES
                | MAX_PAGES
                | HANDLE_KILLPRIV_V2
                | INIT_EXT
                | DIRECT_IO_ALLOW_MMAP
                | REQUEST_TIMEOUT);
    out.putInt(7).putInt(Math.min(minor, NEWEST_MINOR)).putInt(readAhead).putInt((int) flags);
    out.putShort((short) 64)
        .putShort((short) 48); // requests in the background, and when it is busy
    out.putInt(Device.MOST_BYTES).putInt(1); // the largest write, and times in nanoseconds
    out.putShort((short) (Device.MOST_BYTES / 4096)).putShort((short) 0);
    out.putInt((int) (flags >>> 32)).putInt(0).putShort((short) patience).put(new byte[22]);
  }

  /** The start of {@code fuse_entry_out}, which the attributes follow. Times are in seconds. */
  public static void entry(ByteBuffer out, long node, long nameHolds, long attributesHold) {
    out.putLong(node).putLong(0).putLong(nameHolds).putLong(attributesHold).putLong(0);
  }

  /** An entry that says there is none. */
  public static void noEntry(ByteBuffer out, long holds) {
    entry(out, 0, holds, 0);
    out.put(new byte[88]);
  }

  /** The start of {@code fuse_attr_out}, which the attributes follow. */
  public static void validity(ByteBuffer out, long attributesHold) {
    out.putLong(attributesHold).putLong(0);
  }

  /** {@code fuse_attr}. */
  public static void attributes(ByteBuffer out, Stat stat, long ino, int uid, int gid) {
    out.putLong(ino).putLong(stat.size()).putLong(stat.blocks());
    out.putLong(stat.atime().sec()).putLong(stat.mtime().sec()).putLong(stat.ctime().sec());
    out.putInt(stat.atime().nsec()).putInt(stat.mtime().nsec()).putInt(stat.ctime().nsec());
    out.putInt(stat.type().bits() | stat.mode().bits())
        .putInt(stat.nlink())
        .putInt(uid)
        .putInt(gid);
    DeviceNumber device = stat.rdev();
    out.putInt((device.minor() & 0xff) | device.major() << 8 | (device.minor() & ~0xff) << 12);
    out.putInt(stat.blksize()).putInt(0);
  }

  public static DeviceNumber deviceOf(int encoded) {
    return new DeviceNumber(
        (encoded >>> 8) & 0xfff, (encoded & 0xff) | ((encoded >>> 12) & 0xfff00));
  }
}
