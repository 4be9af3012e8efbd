package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The command's standard streams.
 *
 * @param errIsTerminal whether someone is watching {@code err}, so that progress is worth showing
 */
record Streams(InputStream in, PrintWriter out, PrintWriter err, boolean errIsTerminal) {
  /** In UTF-8 whatever the locale, since the output is a script. */
  static Streams standard() {
    return new Streams(
        System.in, writer(FileDescriptor.out), writer(FileDescriptor.err), isTerminal(2));
  }

  /** Prints a line that ends alike on every platform. */
  void print(String line) {
    out.append(line).append('\n');
  }

  /** Says something that is no part of the output. */
  void tell(String message) {
    out.flush();
    err.append(message).append('\n').flush();
  }

  private static PrintWriter writer(FileDescriptor fd) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(fd), UTF_8), 1 << 16));
  }

  @SuppressWarnings("SystemConsoleNull") // Only a guess, for systems without /proc.
  static boolean isTerminal(int fd) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + fd))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException | UnsupportedOperationException e) {
      return System.console() != null;
    }
  }
}
