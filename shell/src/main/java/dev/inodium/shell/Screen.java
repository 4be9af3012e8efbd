package dev.inodium.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.vfs.Bytes;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;

/**
 * Where the shell shows things. It carries characters, so bytes that are not UTF-8 appear as
 * U+FFFD.
 */
final class Screen {
  private static final int LONGEST_CHARACTER = 4;
  private final PrintWriter out;
  private final PrintWriter err;
  private final CharsetDecoder decoder =
      UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);

  /** The start of a character whose rest may come with the next write. */
  private Bytes unfinished = Bytes.EMPTY;

  private boolean midLine;

  Screen(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  void show(Bytes data, boolean isError) {
    ByteBuffer in = unfinished.concat(data).asBuffer();
    CharBuffer text = CharBuffer.allocate(data.length() + LONGEST_CHARACTER);
    decoder.reset().decode(in, text, false);
    unfinished = Bytes.readFrom(in);
    write(text.flip().toString(), isError);
  }

  void print(String line) {
    write(line + "\n", false);
  }

  void complain(String line) {
    write(line + "\n", true);
  }

  private void write(String text, boolean isError) {
    if (isError) {
      out.flush();
      err.append(text).flush();
    } else {
      out.append(text);
    }
    midLine = text.isEmpty() ? midLine : !text.endsWith("\n");
  }

  /** Shows all that is pending, and tells whether the output is still being taken. */
  boolean flush(boolean toFreshLine) {
    write(unfinished.text(), false);
    unfinished = Bytes.EMPTY;
    if (toFreshLine && midLine) {
      print("");
    }
    return !out.checkError();
  }
}
