package dev.inodium.nio.testkit;

import dev.inodium.vfs.Mode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads and sets modes on any file system. */
public final class Modes {
  private Modes() {}

  /**
   * Checks a mode that a test gave, and warns if it looks like one that lost its leading 0.
   *
   * @throws IllegalArgumentException if it is not between 0 and 07777
   */
  public static void check(String path, int mode) {
    String digits = Integer.toString(mode);
    boolean looksOctal = digits.matches("[0-7]{3,4}") && isUsual(Integer.parseInt(digits, 8));
    String hint = looksOctal ? "; did you mean 0" + digits + "?" : "";
    if (mode < 0 || mode > 07777) {
      throw new IllegalArgumentException(
          "a mode lies between 0 and 07777, not at 0" + Integer.toOctalString(mode) + hint);
    }
    if (looksOctal && !isUsual(mode)) {
      System.getLogger("dev.inodium")
          .log(
              System.Logger.Level.WARNING,
              "the mode of "
                  + path
                  + " is "
                  + Mode.of(mode)
                  + ", which is "
                  + digits
                  + " in decimal"
                  + hint);
    }
  }

  /** Whoever may write may read, and each class may do all that the next one may. */
  private static boolean isUsual(int mode) {
    return (mode & 0400) != 0
        && ((mode & 0222) << 1 & ~mode) == 0
        && ((mode & 077) << 3 & ~mode) == 0;
  }

  /** As many of the twelve bits as the file system has. */
  public static OptionalInt of(Path file) throws IOException {
    if (hasAllBits(file)) {
      return OptionalInt.of((Integer) Files.getAttribute(file, "unix:mode") & 07777);
    }
    return has(file, "posix")
        ? OptionalInt.of(Files.getPosixFilePermissions(file).stream().mapToInt(Modes::bit).sum())
        : OptionalInt.empty();
  }

  public static void set(Path file, int mode) throws IOException {
    if (hasAllBits(file)) {
      Files.setAttribute(file, "unix:mode", mode);
    } else if (has(file, "posix")) {
      Files.setPosixFilePermissions(
          file,
          Stream.of(PosixFilePermission.values())
              .filter(right -> (mode & bit(right)) != 0)
              .collect(Collectors.toSet()));
    }
  }

  /** Other providers have a unix view, but cannot set a mode through it. */
  private static boolean hasAllBits(Path file) {
    return has(file, "unix")
        && Set.of("file", "inodium").contains(file.getFileSystem().provider().getScheme());
  }

  private static boolean has(Path file, String view) {
    return file.getFileSystem().supportedFileAttributeViews().contains(view);
  }

  @SuppressWarnings("EnumOrdinal") // The constants are in the order of the bits.
  private static int bit(PosixFilePermission right) {
    return 0400 >> right.ordinal();
  }
}
