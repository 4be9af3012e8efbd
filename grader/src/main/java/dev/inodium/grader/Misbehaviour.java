package dev.inodium.grader;

/** A model broke the protocol or a limit. The message is for the student. */
public final class Misbehaviour extends Exception {
  private static final long serialVersionUID = 1;

  enum Kind {
    TOO_SLOW,
    EXITED,
    FLOODED,
    NO_ANSWER,
    TOO_LARGE
  }

  final Kind kind;

  Misbehaviour(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
  }
}
