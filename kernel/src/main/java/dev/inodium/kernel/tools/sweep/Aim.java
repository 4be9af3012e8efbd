package dev.inodium.kernel.tools.sweep;

/**
 * Which call of a run to fail.
 *
 * @param call as it looks at the precision
 * @param occurrence which of the calls that look so, from 1
 */
public record Aim(SeenCall call, Precision precision, int occurrence) {
  public boolean fits(SeenCall other) {
    return other.at(precision).equals(call);
  }
}
