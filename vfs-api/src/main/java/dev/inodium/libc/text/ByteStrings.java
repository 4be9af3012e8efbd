package dev.inodium.libc.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;

/**
 * C strings as Java strings of one char a byte, so that widths count bytes and no name is lost in
 * decoding.
 */
public final class ByteStrings {
  private ByteStrings() {}

  public static String of(Bytes bytes) {
    return new String(bytes.toByteArray(), ISO_8859_1);
  }

  public static String of(String text) {
    return of(Bytes.of(text));
  }

  public static Bytes toBytes(String octets) {
    return Bytes.copyOf(octets.getBytes(ISO_8859_1));
  }

  public static PathName toPath(String octets) {
    return PathName.of(toBytes(octets));
  }

  public static String toText(String octets) {
    return toBytes(octets).text();
  }
}
