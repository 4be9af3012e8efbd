package dev.inodium.kernel.tools.runtime;

import java.util.List;

/** What a way into the kernel could not see of a workload. A scenario's resource may say so. */
public interface BlindSpots {
  /** Why a pass is no proof. */
  List<String> gaps();

  /** Why a state that fails may be one that cannot happen, a sentence each. */
  List<String> doubts();

  /** Whether its owner prints the verdict, so that the explorer need not warn of gaps itself. */
  default boolean printsTheVerdict() {
    return false;
  }
}
