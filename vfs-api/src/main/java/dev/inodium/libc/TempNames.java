package dev.inodium.libc;

import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Names for temporary files, which the seed and the process id decide. */
final class TempNames {
  private static final String LETTERS =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
  private static final String PLACEHOLDER = "XXXXXX";
  private static final int TMP_MAX = 62 * 62 * 62;

  /** Takes a name, or fails with EEXIST. */
  interface Claim<T> {
    T take(String name) throws ErrnoException;
  }

  private final UnixProcess process;
  private final OptionalLong seed;
  private @Nullable Random random;

  TempNames(UnixProcess process, OptionalLong seed) {
    this.process = process;
    this.seed = seed;
  }

  TempNames inChild(UnixProcess child) {
    return new TempNames(child, seed);
  }

  <T> T claim(String call, String template, Claim<T> claim) throws ErrnoException {
    if (!template.endsWith(PLACEHOLDER)) {
      throw EINVAL.because("a template ends in " + PLACEHOLDER).in(call, PathName.of(template));
    }
    if (random == null) {
      random = new Random(seed.orElseGet(this::systemSeed) + 0x9e3779b97f4a7c15L * process.pid());
    }
    for (int attempt = 1; ; attempt++) {
      StringBuilder name =
          new StringBuilder(template.substring(0, template.length() - PLACEHOLDER.length()));
      while (name.length() < template.length()) {
        name.append(LETTERS.charAt(random.nextInt(LETTERS.length())));
      }
      try {
        return claim.take(name.toString());
      } catch (ErrnoException e) {
        if (e.errno() != EEXIST || attempt == TMP_MAX) {
          throw e;
        }
      }
    }
  }

  private long systemSeed() {
    try {
      int fd = process.open("/dev/urandom", O_RDONLY.or(O_CLOEXEC).or(O_NONBLOCK));
      try {
        return ByteBuffer.wrap(
                Arrays.copyOf(process.read(fd, Long.BYTES).toByteArray(), Long.BYTES))
            .getLong();
      } finally {
        process.close(fd);
      }
    } catch (ErrnoException e) {
      return 0;
    }
  }
}
