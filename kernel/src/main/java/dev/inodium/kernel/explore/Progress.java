package dev.inodium.kernel.explore;

import java.time.Duration;

/** How far a running exploration is. Its {@code toString} says so in one line. */
public final class Progress {
  private final String noun;
  private final long cases;
  private final double fraction;
  private final Duration elapsed;

  /** The part of that since the first case, before which the workload was recorded. */
  private final Duration trying;

  Progress(String noun, long cases, double fraction, Duration elapsed, Duration trying) {
    this.trying = trying;
    this.noun = noun;
    this.cases = cases;
    this.fraction = fraction;
    this.elapsed = elapsed;
  }

  /** The faults, crash states or schedules that have been tried. */
  public long cases() {
    return cases;
  }

  /** An estimate of the share of the work that is done, from 0 to 1. */
  public double fraction() {
    return fraction;
  }

  /** The time since the exploration began. */
  public Duration elapsed() {
    return elapsed;
  }

  /** An estimate of the time that the rest would take, whatever the time budget. */
  public Duration remaining() {
    return Duration.ofMillis(
        (long) (trying.toMillis() * (1 - fraction) / Math.max(fraction, 1e-9)));
  }

  @Override
  public String toString() {
    return Reports.count(cases, noun)
        + " in "
        + Reports.time(elapsed)
        + ", about "
        + (int) (100 * fraction)
        + "% of the work; about "
        + Reports.time(remaining())
        + " to go";
  }
}
