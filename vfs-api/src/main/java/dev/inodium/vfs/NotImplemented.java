package dev.inodium.vfs;

import static dev.inodium.vfs.Errno.ENOSYS;

/** The answer to a call that a backend does not have. */
final class NotImplemented {
  private NotImplemented() {}

  static ErrnoException call(String name) {
    return ENOSYS.because("this backend does not have the call").in(name);
  }
}
