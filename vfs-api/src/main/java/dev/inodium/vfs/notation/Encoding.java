package dev.inodium.vfs.notation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.vfs.script.ScriptLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Turns a script's file into text, whichever Unicode encoding an editor saved it in. */
final class Encoding {
  private Encoding() {}

  static String read(String name, InputStream in) throws IOException, ScriptException {
    byte[] bytes = in.readNBytes(ScriptLimits.MAX_SIZE + 1);
    if (bytes.length > ScriptLimits.MAX_SIZE) {
      throw new ScriptException(
          name, 1, 1, "the file passes the limit of " + ScriptLimits.MAX_SIZE + " bytes; split it");
    }
    Charset charset = detect(bytes);
    String text = new String(bytes, charset);
    if (text.indexOf('\ufffd') >= 0) {
      requireWellFormed(name, bytes, charset);
    }
    return text;
  }

  /**
   * By the byte-order mark, or else by the zeros of the first character, which in a script is
   * ASCII.
   */
  private static Charset detect(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (!start.startsWith("fe") && !start.startsWith("ff") && !start.contains("00")) {
      return UTF_8;
    }
    if (start.matches("(fffe|..00)0000")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.matches("0000(feff|00..)")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.matches("(fffe|..00).*")) {
      return StandardCharsets.UTF_16LE;
    }
    return start.matches("(feff|00..).*") ? StandardCharsets.UTF_16BE : UTF_8;
  }

  /** Names are bytes, so guessing a code page would silently make other names. */
  private static void requireWellFormed(String name, byte[] bytes, Charset charset)
      throws ScriptException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    if (charset.newDecoder().decode(in, out, true).isError()) {
      String before = out.flip() + "?";
      int lineStart = Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
      throw new ScriptException(
          name,
          (int) before.lines().count(),
          before.codePointCount(lineStart, before.length()),
          String.format(
              "the byte 0x%02x is not valid %s; save the file as UTF-8, or write \\x%1$02x in a"
                  + " string",
              in.get(), charset));
    }
  }
}
