package dev.inodium.kernel.machine;

import dev.inodium.vfs.Timespec;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

/**
 * The time of day: what the user's source says, plus however far the kernel has been told to
 * advance.
 */
public final class Clock {
  /** The start of 2025. Parsing a date would add 20 ms to a cold start. */
  public static final InstantSource STANDING =
      InstantSource.fixed(Instant.ofEpochSecond(1_735_689_600));

  private static final InstantSource SYSTEM = InstantSource.system();

  private final InstantSource source;
  private int roughReadings;
  private Duration advanced = Duration.ZERO;
  private long roughSecond;
  private Timespec last = new Timespec(0, 0);

  public Clock(InstantSource source) {
    this.source = source;
  }

  public Timespec now() {
    Instant reading = source.instant();
    Timespec now = Timespec.of(advanced.isZero() ? reading : reading.plus(advanced));
    // A store on every call would take the cache line from threads that read the shared objects
    // which the collector puts next to this one.
    if (roughSecond != now.sec()) {
      roughSecond = now.sec();
    }
    return source.equals(SYSTEM) ? now : shared(now);
  }

  /** Under a clock that stands still, all inodes keep one object. */
  private Timespec shared(Timespec now) {
    if (now.compareTo(last) != 0) {
      last = now;
    }
    return last;
  }

  /**
   * For a question about days. The system's clock costs as much to read as a small file does, so an
   * earlier reading may serve.
   */
  public long roughSecond() {
    return source.equals(SYSTEM) && ++roughReadings % 256 != 0 ? roughSecond : now().sec();
  }

  public InstantSource source() {
    return source;
  }

  public Duration advanced() {
    return advanced;
  }

  public void advance(Duration duration) {
    Duration total = advanced.plus(duration);
    // Computed first, so that a step out of Instant's range changes nothing.
    roughSecond = source.instant().plus(total).getEpochSecond();
    advanced = total;
  }
}
