package dev.inodium.conformance.laws;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.fuzz.Differential;
import dev.inodium.generator.Topic;
import dev.inodium.vfs.notation.Step;
import java.util.EnumSet;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/**
 * The {@link Laws}, and the property that a backend answers generated scripts exactly as a
 * reference does.
 */
public abstract class Conformance extends Laws {
  /** For subclasses. */
  protected Conformance() {}

  /** The backend that is taken to be right: by default the emulator. It is never closed. */
  protected Backend reference() {
    return Backend.emulator();
  }

  @Provide
  Arbitrary<List<Step>> scriptsForBoth() {
    return Scripts.suitedTo(
        reference() instanceof HostBackend ? reference() : backend(), EnumSet.allOf(Topic.class));
  }

  @Property(seed = Law.SEED, tries = 200)
  void agreesWithTheReference(@ForAll("scriptsForBoth") List<Step> steps) {
    new Differential(backend(), reference())
        .compare(steps)
        .ifPresent(
            disagreement -> {
              throw new AssertionError(
                  "the backends disagree; here is a script with the reference's results:\n\n"
                      + disagreement.toScript("The backend under test"));
            });
  }
}
