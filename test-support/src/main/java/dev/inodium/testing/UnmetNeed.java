package dev.inodium.testing;

import org.opentest4j.TestAbortedException;

/** Skips a test. A type of its own, since jqwik rejects a sample with the superclass. */
public final class UnmetNeed extends TestAbortedException {
  private static final long serialVersionUID = 1;

  UnmetNeed(String reason) {
    super(reason);
  }
}
