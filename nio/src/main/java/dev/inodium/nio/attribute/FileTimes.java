package dev.inodium.nio.attribute;

import dev.inodium.nio.jdk.Quirks;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.TimeUnit;

/** Between Java's times and the kernel's, with the JDK's losses of range and precision. */
public final class FileTimes {
  /** The precision of copied times, and of times set on a symbolic link. */
  public static final TimeUnit COARSE =
      Quirks.ALWAYS_NANOSECONDS ? TimeUnit.NANOSECONDS : TimeUnit.MICROSECONDS;

  private static final long BILLION = 1_000_000_000;

  private FileTimes() {}

  public static FileTime of(Timespec time) {
    if (time.nsec() == 0) {
      return FileTime.from(time.sec(), TimeUnit.SECONDS);
    }
    try {
      return FileTime.from(
          Math.addExact(Math.multiplyExact(time.sec(), BILLION), time.nsec()),
          TimeUnit.NANOSECONDS);
    } catch (ArithmeticException beyondTheYear2262) {
      return FileTime.from(time.sec() * 1_000_000 + time.nsec() / 1000, TimeUnit.MICROSECONDS);
    }
  }

  /**
   * As in the JDK, a fraction of a second before 1970 comes out negative, which the kernel refuses.
   */
  public static Times toTimes(FileTime accessed, FileTime modified, TimeUnit precision) {
    return new Times(toTimespec(accessed, precision), toTimespec(modified, precision));
  }

  /** The times with any before 1970 raised to its start. */
  static Times notBefore1970(Times times) {
    return new Times(notBefore1970(times.atime()), notBefore1970(times.mtime()));
  }

  private static Timespec notBefore1970(Timespec time) {
    return time.sec() < 0 || time.nsec() < 0 ? new Timespec(0, 0) : time;
  }

  private static Timespec toTimespec(FileTime time, TimeUnit precision) {
    long count = time.to(precision);
    long perSecond = BILLION / precision.toNanos(1);
    return new Timespec(count / perSecond, (int) precision.toNanos(count % perSecond));
  }
}
