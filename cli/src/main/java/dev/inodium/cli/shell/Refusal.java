package dev.inodium.cli.shell;

/**
 * The shell cannot carry out a line, and takes back whatever it had begun. The message is ready to
 * print.
 */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  Refusal(String message) {
    super(message, null, false, false);
  }
}
