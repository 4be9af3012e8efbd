package dev.inodium.kernel.machine;

/**
 * Pseudo-random numbers by the SplitMix64 algorithm. It is spelled out because a seed must give the
 * same numbers on every JDK.
 */
public final class SeededRandom {
  private long state;

  public SeededRandom(long seed) {
    this.state = seed;
  }

  public long next() {
    state += 0x9e3779b97f4a7c15L;
    return mix(state);
  }

  /** Scrambles a number, giving each a different result. */
  public static long mix(long number) {
    long z = (number ^ (number >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** From 0 up to 1. */
  public double nextFraction() {
    return (next() >>> 11) * 0x1p-53;
  }

  /** From 0 up to the bound. */
  public int nextBelow(int bound) {
    return (int) (nextFraction() * bound);
  }
}
