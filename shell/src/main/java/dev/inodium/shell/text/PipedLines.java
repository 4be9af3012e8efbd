package dev.inodium.shell.text;

import dev.inodium.vfs.script.ScriptLimits;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Input that is no terminal, in any encoding that a script may have. It reads a line at a time, so
 * that another program can converse with the shell.
 */
public final class PipedLines {
  /** Stands for bytes that are no character. Unicode keeps it out of all text. */
  private static final String MALFORMED = "\uffff";

  private final BufferedReader reader;
  private boolean afterReturn;

  public PipedLines(InputStream in) throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(in, 4);
    // Text in UTF-8 shows in two bytes, and waiting for more could be for ever.
    String start = peek(bytes, 2).matches("f[ef]..|00..|..00") ? peek(bytes, 4) : "";
    String charset =
        start.isEmpty()
            ? "UTF-8"
            : "UTF-"
                + (start.matches("0000.*|....0000") ? 32 : 16)
                + (start.matches("00.*|feff.*") ? "BE" : "LE");
    reader =
        new BufferedReader(
            new InputStreamReader(
                bytes,
                Charset.forName(charset)
                    .newDecoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .replaceWith(MALFORMED)));
  }

  private static String peek(PushbackInputStream in, int count) throws IOException {
    byte[] first = in.readNBytes(count);
    in.unread(first);
    return HexFormat.of().formatHex(first);
  }

  /** The next line, or null at the end. */
  public @Nullable String next() throws IOException {
    StringBuilder line = new StringBuilder();
    int c = reader.read();
    if (afterReturn && c == '\n') {
      c = reader.read();
    }
    for (; c >= 0 && c != '\n' && c != '\r'; c = reader.read()) {
      if (line.append((char) c).length() > ScriptLimits.MAX_LINE) {
        throw new IOException(
            "a line passes the limit of " + ScriptLimits.MAX_LINE + " characters");
      }
    }
    afterReturn = c == '\r';
    // Ctrl-Z ends the files of some Windows tools.
    String text = c < 0 ? line.toString().replaceFirst("\u001a\\z", "") : line.toString();
    return c < 0 && text.isEmpty() ? null : text;
  }

  /** Names are bytes, so guessing a code page would silently make other names. */
  public static boolean isReadable(String line) {
    return !line.contains(MALFORMED);
  }
}
