package dev.inodium.libc;

import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.OpenFlags;

/** The mode string of fopen(3), as the flags that it stands for. */
final class StreamMode {
  private StreamMode() {}

  static OpenFlags parse(String mode) throws ErrnoException {
    OpenFlags flags =
        switch (mode.isEmpty() ? ' ' : mode.charAt(0)) {
          case 'r' -> O_RDONLY;
          case 'w' -> O_WRONLY.or(O_CREAT).or(O_TRUNC);
          case 'a' -> O_WRONLY.or(O_CREAT).or(O_APPEND);
          default ->
              throw EINVAL
                  .because("a mode begins with r, w or a, unlike " + Bytes.of(mode))
                  .in("fopen");
        };
    // glibc looks at six more letters, and passes over those that it does not know.
    for (int i = 1; i < Math.min(mode.length(), 7); i++) {
      flags =
          switch (mode.charAt(i)) {
            case '+' -> flags.without(O_WRONLY).or(O_RDWR);
            case 'x' -> flags.or(O_EXCL);
            case 'e' -> flags.or(O_CLOEXEC);
            default -> flags;
          };
    }
    return flags;
  }
}
