package dev.inodium.kernel.call;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.EINVAL;

import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Flags;

/** Checks of arguments that several calls share. */
final class Arguments {
  /** What most calls that end in {@code at} accept. */
  static final AtFlags LOOKUP_FLAGS = AT_SYMLINK_NOFOLLOW.or(AT_EMPTY_PATH);

  private Arguments() {}

  static <F extends Flags<F>> void requireOnly(F flags, F allowed) throws ErrnoException {
    if ((flags.bits() & ~allowed.bits()) != 0) {
      throw EINVAL.because("the call does not take " + flags.without(allowed));
    }
  }

  static void requireNotNegative(long number, String what) throws ErrnoException {
    if (number < 0) {
      throw EINVAL.because("the " + what + " is negative");
    }
  }
}
