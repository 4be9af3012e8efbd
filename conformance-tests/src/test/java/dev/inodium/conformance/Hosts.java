package dev.inodium.conformance;

import dev.inodium.conformance.host.Host;
import dev.inodium.testing.Needs;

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

  /** A host of the caller's own, which it closes. Without root it starts as for any user. */
  public static Host start(boolean useRoot) {
    return Host.start(useRoot, HostUnavailableException::new);
  }

  /** Runs a test whose needs are whatever the host backend says that it lacks. */
  public static void orSkip(org.junit.jupiter.api.function.Executable test) throws Throwable {
    try {
      test.execute();
    } catch (HostUnavailableException e) {
      throw Needs.unmet(e.getMessage());
    }
  }

  public static Backend named(String name) {
    return name.equals("host") ? get() : Backend.emulator();
  }
}
