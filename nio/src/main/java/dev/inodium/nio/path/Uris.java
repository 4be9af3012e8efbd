package dev.inodium.nio.path;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;

/** URIs of the form {@code inodium://name/path}, which keep every byte of the path. */
public final class Uris {
  public static final String SCHEME = "inodium";
  private static final String UNESCAPED = "/-_.!~*'():@&=+$,;";

  private Uris() {}

  static URI of(InodiumPath path) {
    View view = path.getFileSystem();
    StringBuilder uri =
        new StringBuilder(SCHEME)
            .append("://")
            .append(view.authority())
            .append(escape(path.toAbsolutePath().name()));
    if (uri.charAt(uri.length() - 1) != '/' && view.isOpen() && Files.isDirectory(path)) {
      uri.append('/');
    }
    return URI.create(uri.toString());
  }

  /** The path as a URI holds it. */
  public static String escape(PathName path) {
    StringBuilder text = new StringBuilder();
    Bytes bytes = path.bytes();
    for (int i = 0; i < bytes.length(); i++) {
      byte b = bytes.byteAt(i);
      if (b > 0 && (Character.isLetterOrDigit(b) || UNESCAPED.indexOf(b) >= 0)) {
        text.append((char) b);
      } else {
        HexFormat.of().withUpperCase().toHexDigits(text.append('%'), b);
      }
    }
    return text.toString();
  }

  /** The name of the file system, after checking the URI's form. */
  public static String authority(URI uri) {
    if (!SCHEME.equalsIgnoreCase(uri.getScheme())
        || uri.getRawAuthority() == null
        || uri.getRawQuery() != null
        || uri.getRawFragment() != null) {
      throw new IllegalArgumentException(
          "expected " + SCHEME + "://name/path with no query or fragment, not " + uri);
    }
    return uri.getRawAuthority();
  }

  /** The absolute path in a URI. */
  public static PathName path(URI uri) {
    // Not through toASCIIString, which would normalise accents.
    String raw = new String(("/" + uri.getRawPath()).getBytes(UTF_8), StandardCharsets.ISO_8859_1);
    ByteBuffer bytes = ByteBuffer.allocate(raw.length());
    for (int i = 0; i < raw.length(); i += raw.charAt(i) == '%' ? 3 : 1) {
      bytes.put(
          (byte)
              (raw.charAt(i) == '%' ? HexFormat.fromHexDigits(raw, i + 1, i + 3) : raw.charAt(i)));
    }
    return View.withoutSpareSlashes(PathName.of(Bytes.readFrom(bytes.flip())));
  }
}
