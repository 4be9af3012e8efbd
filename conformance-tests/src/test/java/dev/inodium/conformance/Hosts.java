package dev.inodium.conformance;

import org.junit.jupiter.api.Assumptions;

/** The one host backend of the test JVM, which ends with it. */
public final class Hosts {
  private static HostBackend host;

  private Hosts() {}

  /** Throws if there is none, which a law turns into a skip. */
  public static synchronized HostBackend get() {
    if (host == null) {
      host = HostBackend.start();
    }
    return host;
  }

  /** Runs a Jupiter test, skipping it loudly if it needs more of the host than there is. */
  public static void orSkip(org.junit.jupiter.api.function.Executable test) throws Throwable {
    try {
      test.execute();
    } catch (HostUnavailableException e) {
      if (Boolean.getBoolean("inodium.requireHost")) {
        throw e;
      }
      System.err.println("SKIPPED: " + e.getMessage());
      Assumptions.abort(e.getMessage());
    }
  }

  public static Backend named(String name) {
    return name.equals("host") ? get() : Backend.emulator();
  }
}
