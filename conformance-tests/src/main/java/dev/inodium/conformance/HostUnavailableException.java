package dev.inodium.conformance;

/**
 * This machine cannot run the host backend, or cannot run the part of it that was asked for. The
 * message says why.
 */
public final class HostUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** With the reason in words. */
  public HostUnavailableException(String message) {
    super(message);
  }

  /** With the reason in words, and the failure behind it. */
  public HostUnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
