package dev.inodium.fuse.mount;

/** This machine cannot mount FUSE. The message says what it lacks. */
public final class FuseUnavailable extends UnsupportedOperationException {
  private static final long serialVersionUID = 1;

  FuseUnavailable(String lack) {
    super("FUSE is not available: " + lack);
  }
}
