package dev.inodium.kernel.machine;

import dev.inodium.vfs.Timespec;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * The time of day: what the user's source says, plus however far the kernel has been told to
 * advance.
 */
public final class Clock {
  private static final InstantSource SYSTEM = InstantSource.system();

  private final InstantSource source;
  private int roughReadings;
  private Duration advanced = Duration.ZERO;
  // Inodes stamped at one moment share one object.
  private @Nullable Instant lastReading;
  private Timespec now = new Timespec(0, 0);

  public Clock(InstantSource source) {
    this.source = source;
  }

  public Timespec now() {
    Instant reading = source.instant();
    if (!reading.equals(lastReading)) {
      now = Timespec.of(advanced.isZero() ? reading : reading.plus(advanced));
      lastReading = reading;
    }
    return now;
  }

  /**
   * For a question about days. The system's clock costs as much to read as a small file does, so an
   * earlier reading may serve.
   */
  public Timespec roughlyNow() {
    return source.equals(SYSTEM) && lastReading != null && ++roughReadings % 256 != 0 ? now : now();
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
    now = Timespec.of(source.instant().plus(total));
    advanced = total;
    lastReading = null;
  }
}
