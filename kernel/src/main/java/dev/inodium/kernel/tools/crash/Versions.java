package dev.inodium.kernel.tools.crash;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The effects on one thing that holds one version at a time: a sector, a size, a name, a set of
 * attributes. Each includes those before it, so those that reach the disk are always a prefix.
 */
final class Versions {
  private static final Effect[] NONE = {};

  private Effect[] effects = NONE;
  private int count;

  /** Adds the next version, which requires the one before. */
  void add(Effect effect) {
    effect.require(last());
    note(effect);
  }

  /** Adds one that is known to require the one before, through other versions. */
  void note(Effect effect) {
    if (count == effects.length) {
      effects = Arrays.copyOf(effects, Math.max(1, 2 * count));
    }
    effects[count++] = effect;
  }

  int size() {
    return count;
  }

  Effect get(int position) {
    return effects[position];
  }

  @Nullable Effect last() {
    return count == 0 ? null : effects[count - 1];
  }

  int countKept(Losses losses) {
    if (count == 0 || losses.isKept(effects[count - 1])) {
      return count;
    }
    int low = 0;
    for (int high = count - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (losses.isKept(effects[middle])) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The version on the disk, or null for the one that the recording began with. */
  @Nullable Effect lastKept(Losses losses) {
    int kept = countKept(losses);
    return kept == 0 ? null : effects[kept - 1];
  }
}
