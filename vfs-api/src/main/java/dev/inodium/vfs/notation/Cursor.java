package dev.inodium.vfs.notation;

/**
 * A position in one line of text, and the words and punctuation there. Blanks between them do not
 * count.
 */
final class Cursor {
  static final char END = '\n';

  final String line;
  int at;

  Cursor(String line) {
    this.line = line;
  }

  /**
   * The next character after any blanks, or {@link #END} at the end of the line or at a comment.
   */
  char peek() {
    while (at < line.length() && isBlank(line.charAt(at))) {
      at++;
    }
    return at == line.length() || line.charAt(at) == '#' ? END : line.charAt(at);
  }

  boolean take(char wanted) {
    if (peek() != wanted) {
      return false;
    }
    at++;
    return true;
  }

  void expect(char wanted, String what) throws SyntaxError {
    if (!take(wanted)) {
      throw expected(what);
    }
  }

  /** The letters, digits and underscores that come next, if any. */
  String word() {
    peek();
    int start = at;
    while (at < line.length() && isWordCharacter(line.charAt(at))) {
      at++;
    }
    return line.substring(start, at);
  }

  SyntaxError expected(String what) {
    return new SyntaxError(at, "expected " + what + ", but " + describeNext());
  }

  private String describeNext() {
    if (peek() == END) {
      return "the line ends";
    }
    int next = line.codePointAt(at);
    if ("'\u2018\u2019\u201c\u201d".indexOf(next) >= 0) {
      return "found " + Character.toString(next) + " (strings go in straight double quotes)";
    }
    return next > ' ' && next <= '~'
        ? "found '" + (char) next + "'"
        : String.format("found U+%04X", next);
  }

  // Text copied from a web page often has no-break spaces.
  static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\u00a0';
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  static boolean isWordCharacter(char c) {
    return isDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }
}
