package dev.inodium.jqwik;

import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.generator.script.Simplifications;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.notation.Step;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.arbitraries.ArbitraryDecorator;

/** Generates sequences of calls. Immutable. {@link CallOptions} describes the choices. */
public final class CallArbitrary extends ArbitraryDecorator<CallSequence> {
  static final CallArbitrary USUAL =
      new CallArbitrary(EnumSet.allOf(Topic.class), Integer.MAX_VALUE, true);

  private final Set<Topic> topics;
  private final int maxCalls;
  private final boolean privileged;

  private CallArbitrary(Set<Topic> topics, int maxCalls, boolean privileged) {
    if (maxCalls < 2) {
      throw new IllegalArgumentException(
          "maxCalls is at least 2, since boot is one, not " + maxCalls);
    }
    if (!privileged && topics.stream().allMatch(Topic::needsRoot)) {
      throw new IllegalArgumentException("the topics " + topics + " need privileges");
    }
    this.topics = topics;
    this.maxCalls = maxCalls;
    this.privileged = privileged;
  }

  /** About these topics, or about all if none is given. */
  public CallArbitrary topics(Topic... chosen) {
    return new CallArbitrary(
        chosen.length == 0 ? USUAL.topics : EnumSet.copyOf(List.of(chosen)), maxCalls, privileged);
  }

  /** With at most so many calls. */
  public CallArbitrary maxCalls(int count) {
    return new CallArbitrary(topics, count, privileged);
  }

  /** If false, with one user and no devices. */
  public CallArbitrary privileged(boolean asRoot) {
    return new CallArbitrary(topics, maxCalls, asRoot);
  }

  @Override
  protected Arbitrary<CallSequence> arbitrary() {
    ScriptGenerator generator = new ScriptGenerator(topics, privileged, Protections.DEFAULT);
    return Arbitraries.<List<Step>>fromGenerator(
            random ->
                new Shrinking<>(
                    generator.generate(random.nextLong()).stream().limit(maxCalls).toList(),
                    Simplifications::of,
                    Simplifications::distance))
        .map(CallSequence::new);
  }
}
