package dev.inodium.grader.reference;

import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;

/** The one way in which the model refuses a call, which lets a mutation drop any single check. */
final class Checks {
  private Checks() {}

  static void failIf(boolean condition, Errno errno) throws ErrnoException {
    if (condition) {
      throw errno.because("");
    }
  }
}
