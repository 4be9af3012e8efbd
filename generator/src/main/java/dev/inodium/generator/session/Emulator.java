package dev.inodium.generator.session;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.SystemConfig;
import java.time.Instant;
import java.time.InstantSource;

/** The in-memory kernel as scripts run on it. */
public final class Emulator {
  /** An odd moment, so that no time that a script sets by value is taken for a stamp. */
  private static final InstantSource CLOCK =
      InstantSource.fixed(Instant.parse("2025-01-01T00:00:00.271828182Z"));

  private Emulator() {}

  /** Starts a kernel, which the caller closes. */
  public static Kernel boot(SystemConfig config) {
    return Kernel.builder().config(config).clock(CLOCK).build();
  }
}
