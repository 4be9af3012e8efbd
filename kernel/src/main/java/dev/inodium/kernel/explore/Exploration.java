package dev.inodium.kernel.explore;

/**
 * How much an explorer covered without finding a failure. Its {@code toString} says so in words,
 * with all that it did not look at.
 */
public final class Exploration {
  private final long cases;
  private final boolean exhaustive;
  private final String words;

  Exploration(long cases, boolean exhaustive, String words) {
    this.cases = cases;
    this.exhaustive = exhaustive;
    this.words = words;
  }

  /** The number of faults, distinct crash states or schedules that were tried. */
  public long cases() {
    return cases;
  }

  /** Whether these were all that there are within the explorer's bounds, with nothing unseen. */
  public boolean isExhaustive() {
    return exhaustive;
  }

  /**
   * Returns this, if it {@link #isExhaustive is exhaustive}.
   *
   * @throws AssertionError that says what was left out, if it is not
   */
  public Exploration requireExhaustive() {
    if (!exhaustive) {
      throw new AssertionError("The exploration was not exhaustive: it " + words);
    }
    return this;
  }

  @Override
  public String toString() {
    return words;
  }
}
