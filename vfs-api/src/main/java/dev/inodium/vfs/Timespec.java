package dev.inodium.vfs;

import java.time.Instant;

/**
 * A moment, in seconds and nanoseconds since 1970. Unlike {@link Instant} it holds every value that
 * C can pass.
 */
public record Timespec(long sec, int nsec) implements Comparable<Timespec> {
  /** Asks utimensat for the current time. */
  public static final Timespec UTIME_NOW = new Timespec(0, (1 << 30) - 1);

  /** Asks utimensat to leave a time alone. */
  public static final Timespec UTIME_OMIT = new Timespec(0, (1 << 30) - 2);

  /** The same moment as the instant. */
  public static Timespec of(Instant instant) {
    return new Timespec(instant.getEpochSecond(), instant.getNano());
  }

  /** The same moment, which must be in the range of {@link Instant}. */
  public Instant toInstant() {
    return Instant.ofEpochSecond(sec, nsec);
  }

  /** Whether this is {@link #UTIME_NOW}, whose seconds are ignored. */
  public boolean isNow() {
    return nsec == UTIME_NOW.nsec;
  }

  /** Whether this is {@link #UTIME_OMIT}, whose seconds are ignored. */
  public boolean isOmit() {
    return nsec == UTIME_OMIT.nsec;
  }

  @Override
  public int compareTo(Timespec other) {
    return sec != other.sec ? Long.compare(sec, other.sec) : Integer.compare(nsec, other.nsec);
  }
}
