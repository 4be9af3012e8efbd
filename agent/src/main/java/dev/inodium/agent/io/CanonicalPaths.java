package dev.inodium.agent.io;

import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENOTDIR;

import dev.inodium.agent.jdk.JdkPaths;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** {@link File#getCanonicalPath}: the real path of as much as exists, and the rest tidied up. */
final class CanonicalPaths {
  private CanonicalPaths() {}

  static String of(String absolute) throws IOException {
    String text = JdkPaths.text(absolute);
    for (int end = text.length(); end > 0; end = text.lastIndexOf('/', end - 1)) {
      try {
        return tidy(
            JdkPaths.text(JdkPaths.path(text.substring(0, end)).toRealPath())
                + text.substring(end));
      } catch (NoSuchFileException | AccessDeniedException e) {
        // Try with one name less.
      } catch (FileSystemException e) {
        String reason = String.valueOf(e.getReason());
        if (end < text.length() && !reason.equals(ENOTDIR.message())) {
          throw new IOException(reason.startsWith(ELOOP.message()) ? ELOOP.message() : reason);
        }
      }
    }
    return tidy(text);
  }

  private static String tidy(String text) {
    return JdkPaths.decode(
        JdkPaths.text(JdkPaths.path(text.startsWith("//") ? text.substring(1) : text).normalize()));
  }
}
