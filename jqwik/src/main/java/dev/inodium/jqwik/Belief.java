package dev.inodium.jqwik;

import java.io.IOException;

/** Something that is thought to hold for every call. */
@FunctionalInterface
public interface Belief {
  /** Whether it holds for this one. A failed assertion counts as false. */
  boolean holdsFor(Transition transition) throws IOException;
}
