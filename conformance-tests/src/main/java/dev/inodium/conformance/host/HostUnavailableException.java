package dev.inodium.conformance.host;

/**
 * This machine cannot run the host backend, or cannot run the part of it that was asked for. The
 * message says why.
 */
public final class HostUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  HostUnavailableException(String message) {
    super(message);
  }

  HostUnavailableException(String message, Throwable cause) {
    super(message, cause);
  }

  static HostUnavailableException needsRoot(String what) {
    return new HostUnavailableException(
        what
            + " needs root: without it the host backend has one user id and no device nodes."
            + " Everything else works, and the emulator has these too");
  }
}
