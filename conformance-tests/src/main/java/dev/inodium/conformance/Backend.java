package dev.inodium.conformance;

import dev.inodium.generator.session.Emulator;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;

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
    return Emulator::boot;
  }
}
