package dev.inodium.fuse.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a program prints, read without ever waiting, so that the FUSE server can catch up on it. */
final class Output {
  interface Start {
    Process start() throws IOException;
  }

  private static final int MOST_BYTES = 16 << 20;
  private static final int MOST_LINES = 100_000;

  private final Consumer<String> lines;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final @Nullable Terminal terminal;
  private @Nullable InputStream in;
  private long bytes;
  private int count;

  Output(Consumer<String> lines) {
    this(lines, null);
  }

  /** With a terminal, that is read in place of the pipe. */
  Output(Consumer<String> lines, @Nullable Terminal terminal) {
    this.lines = lines;
    this.terminal = terminal;
  }

  /** Starts the program, before which nobody can ask for its output. */
  synchronized Process start(Start program) throws IOException {
    Process process = program.start();
    in = process.getInputStream();
    return process;
  }

  /** Passes on the whole lines that have come, and returns whether anything had. */
  synchronized boolean drain() {
    try {
      boolean hadAny = false;
      for (byte[] part = read(); part.length > 0; part = isWithinLimits() ? read() : new byte[0]) {
        hadAny = true;
        for (int i = 0; i < part.length && isWithinLimits(); i++) {
          take(part[i]);
        }
      }
      return hadAny;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] read() throws IOException {
    return in == null
        ? new byte[0]
        : terminal != null ? terminal.read() : in.readNBytes(in.available());
  }

  synchronized boolean hasUnfinishedLine() {
    return line.size() > 0;
  }

  /** Whether the lines are acknowledgements, and too many. */
  boolean isHopeless() {
    return terminal != null && !isWithinLimits();
  }

  private void take(byte next) {
    bytes++;
    if (next == '\n') {
      endLine();
    } else {
      line.write(next);
    }
  }

  private void endLine() {
    count++;
    String text = line.toString(UTF_8);
    // A terminal puts a carriage return before each newline.
    lines.accept(
        terminal != null && text.endsWith("\r") ? text.substring(0, text.length() - 1) : text);
    line.reset();
  }

  synchronized void finish() throws IOException {
    drain();
    if (line.size() > 0) {
      endLine();
    }
    if (in != null) {
      in.close();
      in = null;
    }
  }

  /** Past the limits, output is read and dropped. */
  synchronized boolean isWithinLimits() {
    return bytes <= MOST_BYTES && count <= MOST_LINES;
  }

  static String limits() {
    return MOST_LINES + " lines or " + (MOST_BYTES >> 20) + " MiB";
  }
}
