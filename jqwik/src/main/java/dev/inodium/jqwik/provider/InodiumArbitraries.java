package dev.inodium.jqwik.provider;

import dev.inodium.jqwik.CallOptions;
import dev.inodium.jqwik.CallSequence;
import dev.inodium.jqwik.Fault;
import dev.inodium.jqwik.FaultOptions;
import dev.inodium.jqwik.FileTree;
import dev.inodium.jqwik.TreeOptions;
import java.util.Set;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.providers.ArbitraryProvider;
import net.jqwik.api.providers.TypeUsage;

/** The arbitraries of trees, sequences and faults, as their annotations ask for them. */
public final class InodiumArbitraries implements ArbitraryProvider {
  /** For the service loader. */
  public InodiumArbitraries() {}

  @Override
  public boolean canProvideFor(TypeUsage type) {
    return type.isOfType(FileTree.class)
        || type.isOfType(CallSequence.class)
        || type.isOfType(Fault.class);
  }

  @Override
  public Set<Arbitrary<?>> provideFor(TypeUsage type, SubtypeProvider subtypes) {
    if (type.isOfType(FileTree.class)) {
      return Set.of(
          type.findAnnotation(TreeOptions.class)
              .map(
                  options ->
                      FileTree.arbitrary()
                          .maxFiles(options.maxFiles())
                          .maxDepth(options.maxDepth())
                          .maxFileSize(options.maxFileSize())
                          .without(options.without()))
              .orElseGet(FileTree::arbitrary));
    }
    if (type.isOfType(CallSequence.class)) {
      return Set.of(
          type.findAnnotation(CallOptions.class)
              .map(
                  options ->
                      CallSequence.arbitrary()
                          .topics(options.topics())
                          .maxCalls(options.maxCalls())
                          .privileged(options.privileged()))
              .orElseGet(CallSequence::arbitrary));
    }
    return Set.of(
        type.findAnnotation(FaultOptions.class)
            .map(options -> Fault.arbitrary(options.maxNth(), options.on()))
            .orElseGet(Fault::arbitrary));
  }
}
