package dev.inodium.libc;

import dev.inodium.vfs.Bytes;

/**
 * A printf or scanf format is malformed or does not fit its arguments, which C leaves undefined.
 */
public final class FormatException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  FormatException(String format, String problem) {
    super("format " + Bytes.of(format) + ": " + problem);
  }
}
