package dev.inodium.conformance.host;

import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_NODEV;
import static dev.inodium.vfs.MountFlags.MS_NOEXEC;
import static dev.inodium.vfs.MountFlags.MS_NOSUID;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.MountFlags.MS_RELATIME;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kernel's structures, as x86-64 lays them out. */
public final class Structs {
  /** Asks statx for the basic fields, the birth time, and a mount id that is never reused. */
  static final int STATX_MASK = 0x7ff | 0x800 | 0x4000;

  static final int LARGEST = 256;

  private Structs() {}

  public static ByteBuffer longs(long... values) {
    ByteBuffer struct = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    struct.asLongBuffer().put(values);
    return struct;
  }

  static ByteBuffer ints(List<Integer> values) {
    ByteBuffer struct = ByteBuffer.allocate(4 * values.size()).order(ByteOrder.LITTLE_ENDIAN);
    values.forEach(struct::putInt);
    return struct;
  }

  static ByteBuffer times(Times times) {
    return longs(
        times.atime().sec(), times.atime().nsec(), times.mtime().sec(), times.mtime().nsec());
  }

  static ByteBuffer flock(LockRequest lock) {
    return longs(
        lock.type().number() | (long) lock.whence().number() << 16, lock.start(), lock.len(), 0);
  }

  static Optional<HeldLock> heldLock(
      ByteBuffer flock, java.util.function.IntUnaryOperator scriptPid) {
    int type = flock.getShort(0);
    return type == F_UNLCK.number()
        ? Optional.empty()
        : Optional.of(
            new HeldLock(
                type == F_RDLCK.number() ? F_RDLCK : F_WRLCK,
                flock.getLong(8),
                flock.getLong(16),
                scriptPid.applyAsInt(flock.getInt(24))));
  }

  static int device(int major, int minor) {
    return (minor & 0xff) | (major << 8) | ((minor & ~0xff) << 12);
  }

  static Stat statx(ByteBuffer in) {
    int mode = Short.toUnsignedInt(in.getShort(28));
    // Device numbers come back after umount. Since Linux 6.8 there is something that does not.
    long dev =
        (in.getInt(0) & 0x4000) != 0 ? in.getLong(144) : device(in.getInt(136), in.getInt(140));
    return new Stat(
        dev,
        in.getLong(32),
        FileType.ofMode(mode).orElseThrow(),
        Mode.of(mode & 07777),
        in.getInt(16),
        in.getInt(20),
        in.getInt(24),
        new DeviceNumber(in.getInt(128), in.getInt(132)),
        in.getLong(40),
        in.getInt(4),
        in.getLong(48),
        time(in, 64),
        time(in, 112),
        time(in, 96),
        time(in, 80));
  }

  static Timespec time(ByteBuffer in, int at) {
    return new Timespec(in.getLong(at), in.getInt(at + 8));
  }

  static StatVfs statfs(ByteBuffer in) {
    int bits = (int) in.getLong(80);
    // These have the same values for statfs as for mount, and relatime has not.
    MountFlags flags =
        new MountFlags(bits).and(MS_RDONLY.or(MS_NOSUID).or(MS_NODEV).or(MS_NOEXEC).or(MS_NOATIME));
    return new StatVfs(
        (int) in.getLong(8),
        in.getLong(16),
        in.getLong(24),
        in.getLong(40),
        in.getLong(48),
        (int) in.getLong(64),
        (bits & 4096) != 0 ? flags.or(MS_RELATIME) : flags);
  }

  static List<DirEntry> dirents(ByteBuffer in) {
    List<DirEntry> entries = new ArrayList<>();
    for (int at = 0; at < in.limit(); at += Short.toUnsignedInt(in.getShort(at + 16))) {
      entries.add(
          new DirEntry(
              cString(in, at + 19),
              FileType.ofMode(in.get(at + 18) << 12).orElseThrow(),
              in.getLong(at),
              in.getLong(at + 8)));
    }
    return entries;
  }

  /** Names one after the other, sorted. */
  static List<Bytes> names(ByteBuffer in) {
    List<Bytes> names = new ArrayList<>();
    for (int at = 0; at < in.limit(); at += names.get(names.size() - 1).length() + 1) {
      names.add(cString(in, at));
    }
    // A machine with SELinux labels every file, which says nothing about the calls.
    names.remove(Bytes.of("security.selinux"));
    Collections.sort(names);
    return names;
  }

  static Bytes cString(ByteBuffer in, int start) {
    int end = start;
    while (in.get(end) != 0) {
      end++;
    }
    return Bytes.readFrom(in.slice(start, end - start));
  }

  /** The first word of a field in a file of {@code /proc} that has one on each line. */
  static String field(String text, String name) {
    Matcher field = Pattern.compile("^" + name + ":\\s*(\\S+)", Pattern.MULTILINE).matcher(text);
    if (!field.find()) {
      throw new IllegalStateException("/proc shows no field " + name);
    }
    return field.group(1);
  }
}
