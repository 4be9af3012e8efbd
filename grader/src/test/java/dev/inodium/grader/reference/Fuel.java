package dev.inodium.grader.reference;

/**
 * Stops a mutant that loops, after a count of steps and not a time. Mutants are made to call it.
 */
public final class Fuel {
  /** Stands for a model that hangs. */
  public static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exhausted() {
      super(null, null, false, false);
    }
  }

  private static final ThreadLocal<int[]> LEFT = ThreadLocal.withInitial(() -> new int[1]);

  private Fuel() {}

  public static void refill() {
    LEFT.get()[0] = 30_000;
  }

  public static void burn() {
    if (--LEFT.get()[0] < 0) {
      throw new Exhausted();
    }
  }
}
