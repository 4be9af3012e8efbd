package dev.inodium.conformance.laws;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.generator.script.Simplifications;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.notation.Step;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Shrinkable;
import net.jqwik.api.ShrinkingDistance;

/** Generated scripts as jqwik values, which shrink as the fuzzer's do. */
final class Scripts {
  private Scripts() {}

  /** Scripts that the backend can run. */
  static Arbitrary<List<Step>> suitedTo(Backend backend, Set<Topic> topics) {
    ScriptGenerator generator =
        backend instanceof HostBackend host
            ? new ScriptGenerator(topics, host.isPrivileged(), host.protections())
            : new ScriptGenerator(topics, true, Protections.DEFAULT);
    return Arbitraries.fromGenerator(
        random -> new Shrinking(generator.generate(random.nextLong())));
  }

  private record Shrinking(List<Step> value) implements Shrinkable<List<Step>> {
    @Override
    public Stream<Shrinkable<List<Step>>> shrink() {
      return Simplifications.of(value).map(Shrinking::new);
    }

    // One number, since jqwik asks that no dimension grow.
    @Override
    public ShrinkingDistance distance() {
      return ShrinkingDistance.of(Simplifications.distance(value));
    }
  }
}
