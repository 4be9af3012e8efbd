package dev.inodium.conformance.survey;

import java.util.Optional;

/**
 * Why two results differ.
 *
 * @param name that of the {@link Difference}, or else what was seen
 * @param difference empty if nothing known explains it
 */
public record Cause(String name, Optional<Difference> difference) {
  static Cause known(Difference difference) {
    return new Cause(difference.toString(), Optional.of(difference));
  }

  static Cause unknown(String seen) {
    return new Cause(seen, Optional.empty());
  }
}
