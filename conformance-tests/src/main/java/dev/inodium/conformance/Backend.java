package dev.inodium.conformance;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;
import java.time.Instant;
import java.time.InstantSource;

/** A source of fresh systems: the emulator, the real kernel, or a model of your own. */
@FunctionalInterface
public interface Backend extends AutoCloseable {
  /** Starts a system, which the caller closes. */
  UnixSystem boot(SystemConfig config);

  /** Frees what the backend itself holds. */
  @Override
  default void close() {}

  /** The in-memory kernel. */
  static Backend emulator() {
    // An odd moment, so that no time that a script sets by value is taken for a stamp.
    InstantSource clock = InstantSource.fixed(Instant.parse("2025-01-01T00:00:00.271828182Z"));
    return config -> Kernel.builder().config(config).clock(clock).build();
  }
}
