package dev.inodium.cli;

/** Something that the user gave cannot be used. The message is ready to print. */
final class BadInput extends Exception {
  private static final long serialVersionUID = 1;

  BadInput(String message) {
    super(message);
  }
}
