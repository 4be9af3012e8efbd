package dev.inodium.generator.script;

import dev.inodium.vfs.Flags;
import java.util.List;
import java.util.Random;

/**
 * Random choices. {@link Random} is used because its algorithm is specified, so a seed means the
 * same on every JDK.
 */
final class RandomChoices {
  private final Random random;

  RandomChoices(long seed) {
    // Nearby seeds would start with nearly the same number.
    random = new Random(seed * 0x9e3779b97f4a7c15L ^ (seed >>> 29));
    random.nextLong();
  }

  /** From 0 up to the bound. */
  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean percent(int chance) {
    return below(100) < chance;
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return choices[below(choices.length)];
  }

  /** The flags with one more, by the given chance. */
  <F extends Flags<F>> F maybe(F flags, F more, int chance) {
    return percent(chance) ? flags.or(more) : flags;
  }
}
