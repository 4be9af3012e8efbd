package dev.inodium.shell.explain;

import dev.inodium.vfs.Bytes;

/** Keeps what users wrote as text. */
public final class Escaping {
  private Escaping() {}

  /**
   * Safe in HTML and SVG, in text and in quoted attributes. Characters that would hide or reorder
   * text are spelled out.
   */
  public static String escape(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              if ("&<>\"'".indexOf(c) >= 0) {
                safe.append("&#").append(c).append(';');
              } else if (isInvisible(c) && c != '\n' && c != '\t') {
                safe.append(String.format("\\u%04x", c));
              } else {
                safe.appendCodePoint(c);
              }
            });
    return safe.toString();
  }

  /** A name or path as it reads, if it is plain UTF-8, and else in script notation. */
  public static String readable(Bytes name) {
    String text = name.text();
    return Bytes.of(text).equals(name) && text.codePoints().noneMatch(Escaping::isInvisible)
        ? text
        : name.toString();
  }

  /** At most so many columns of a fixed-width font, where Asian scripts and emoji take two. */
  static String clip(String text, int columns) {
    int used = 0;
    int cut = 0;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      cut = used < columns ? i : cut;
      used += text.codePointAt(i) >= 0x2e80 ? 2 : 1;
      if (used > columns) {
        return text.substring(0, cut) + "…";
      }
    }
    return text;
  }

  private static boolean isInvisible(int c) {
    return Character.isISOControl(c) || Character.getType(c) == Character.FORMAT;
  }
}
