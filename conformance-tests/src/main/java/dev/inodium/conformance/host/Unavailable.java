package dev.inodium.conformance.host;

/**
 * Makes the exported exception that says what this machine cannot do. Its package is above ours.
 */
@FunctionalInterface
public interface Unavailable {
  /** The exception to throw, with the reason in words. */
  RuntimeException because(String reason);

  /** The exception for something that only root can do. */
  default RuntimeException needsRoot(String what) {
    return because(
        what
            + " needs root: without it the host backend has one user id and no device nodes."
            + " Everything else works, and the emulator has these too");
  }
}
