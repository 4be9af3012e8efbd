package dev.inodium.grader.intake;

/** A submission has nothing that can be run. The message is for the student. */
public final class NoModel extends Exception {
  private static final long serialVersionUID = 1;

  NoModel(String message) {
    super(message);
  }
}
