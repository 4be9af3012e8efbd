package dev.inodium.kernel.tools.crash;

import java.util.BitSet;

/**
 * What one crash did.
 *
 * @param lost the indices of the effects before the moment that are not on the disk; never changed
 * @param stale whether an append whose data was lost shows stale bytes, and not zeros
 */
public record CrashState(Moment moment, BitSet lost, boolean stale) {
  /** The starting state. */
  public static CrashState untouched() {
    return new CrashState(new Moment(0, 0), new BitSet(), /* stale= */ false);
  }

  /** The same losses in a crash that comes earlier. */
  CrashState at(Moment earlier) {
    return new CrashState(earlier, lost.get(0, earlier.effects()), stale);
  }
}
