package dev.inodium.fuse.run;

/** The user's program or files cannot be used as asked. The message is for the user. */
public final class CannotRun extends RuntimeException {
  private static final long serialVersionUID = 1;

  CannotRun(String message) {
    super(message);
  }
}
