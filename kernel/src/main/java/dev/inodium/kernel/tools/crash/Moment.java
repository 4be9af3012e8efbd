package dev.inodium.kernel.tools.crash;

/**
 * A time at which to crash.
 *
 * @param point the number of the stretch that it lies in
 * @param effects how many effects had been made
 */
public record Moment(int point, int effects) {
  /** Greater for each later moment. */
  int order() {
    return point + effects;
  }
}
