package dev.inodium.nio.jdk;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;
import java.nio.file.Files;

/**
 * Two helpers in {@link Files} do more for the default provider than for any other. The stack is
 * the only sign that one of them is calling, so it is looked at, but only when a cheap test says it
 * may matter.
 */
public final class Callers {
  /** A temporary name holds a random long, which is this long in all but 1 of 10^11 cases. */
  private static final int RANDOM_DIGITS = 9;

  private static final int DEPTH = 12;

  private Callers() {}

  /** Whether {@link Files#readAllBytes} is calling, which an interrupt does not stop. */
  public static boolean isReadAllBytes() {
    return isCalling("java.nio.file.Files", "readAllBytes");
  }

  /**
   * Whether the path is being created as a temporary file or directory, which only its owner may
   * use.
   */
  public static boolean isCreatingTemporary(PathName path) {
    return path.componentCount() > 0
        && path.component(path.componentCount() - 1).length() >= RANDOM_DIGITS
        && hasRandomDigits(path.component(path.componentCount() - 1))
        && isCalling("java.nio.file.TempFileHelper", "create");
  }

  private static boolean hasRandomDigits(Bytes name) {
    int run = 0;
    for (int i = 0; i < name.length() && run < RANDOM_DIGITS; i++) {
      run = name.byteAt(i) >= '0' && name.byteAt(i) <= '9' ? run + 1 : 0;
    }
    return run == RANDOM_DIGITS;
  }

  private static boolean isCalling(String type, String method) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .dropWhile(frame -> frame.getClassName().startsWith("dev.inodium.nio."))
                    .limit(DEPTH)
                    .anyMatch(
                        frame ->
                            frame.getClassName().equals(type)
                                && frame.getMethodName().equals(method)));
  }
}
