package dev.inodium.shell;

/**
 * The shell cannot carry out a line, and takes back whatever it had begun. The message is ready to
 * print.
 */
final class LineRefused extends RuntimeException {
  private static final long serialVersionUID = 1;

  LineRefused(String message) {
    super(message, null, false, false);
  }
}
