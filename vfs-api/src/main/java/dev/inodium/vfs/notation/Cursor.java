package dev.inodium.vfs.notation;

import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A position in one line of text, and the words and punctuation there. Blanks between them do not
 * count.
 */
final class Cursor {
  static final char END = '\n';

  final String line;
  int at;

  /** Where a block comment begins that the line does not end, once that has been reached. */
  int openComment = -1;

  Cursor(String line) {
    this.line = line;
  }

  /**
   * The next character after any blanks and block comments, or {@link #END} if only a comment is
   * left.
   */
  char peek() {
    while (at < line.length()) {
      char next = line.charAt(at);
      if (isBlank(next)) {
        at++;
      } else if (line.startsWith("/*", at)) {
        int end = line.indexOf("*/", at + 2);
        if (end < 0) {
          openComment = at;
          return END;
        }
        at = end + 2;
      } else {
        return next == '#' || line.startsWith("//", at) ? END : next;
      }
    }
    return END;
  }

  boolean take(char wanted) {
    if (peek() != wanted) {
      return false;
    }
    at++;
    return true;
  }

  /** Passes over what the pattern matches right here, if it does. */
  Optional<MatchResult> skip(Pattern pattern) {
    Matcher matcher = pattern.matcher(line).region(at, line.length());
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    at = matcher.end();
    return Optional.of(matcher);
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
