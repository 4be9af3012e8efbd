package dev.inodium.cli;

import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;

/** The scripts that could not be run to their end, none of which stops the others. */
final class Skips {
  private final Streams streams;
  private int count;
  private boolean anyMistake;

  Skips(Streams streams) {
    this.streams = streams;
  }

  /** The cause is a mistake in the script, or something that the host lacks. */
  void add(Script script, Exception cause) {
    count++;
    if (cause instanceof ScriptException) {
      anyMistake = true;
      streams.tell(String.valueOf(cause.getMessage()));
    } else {
      streams.tell(script.name() + ": skipped: " + cause.getMessage());
    }
  }

  int count() {
    return count;
  }

  /** Bad input outranks a mismatch, and that outranks what the machine lacks. */
  int status(boolean anyMismatch) {
    return anyMismatch && !anyMistake ? Main.MISMATCH : count > 0 ? Main.CANNOT_RUN : Main.OK;
  }
}
