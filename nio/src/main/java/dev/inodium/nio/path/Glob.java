package dev.inodium.nio.path;

import java.nio.file.FileSystem;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Turns the glob syntax of {@link FileSystem#getPathMatcher} into a regular expression. */
final class Glob {
  private static final int NONE = -1;

  private final String glob;
  private final StringBuilder regex = new StringBuilder();
  private int at;

  private Glob(String glob) {
    this.glob = glob;
  }

  static Pattern compile(String glob) {
    return Pattern.compile(new Glob(glob).translate());
  }

  private String translate() {
    boolean inBraces = false;
    while (at < glob.length()) {
      int c = take();
      if (c == '*') {
        regex.append(skip('*') ? ".*" : "[^/]*");
      } else if (c == '?') {
        regex.append("[^/]");
      } else if (c == '[') {
        bracket();
      } else if (c == '{') {
        require(!inBraces, "Cannot nest groups", at - 1);
        regex.append("(?:");
        inBraces = true;
      } else if (inBraces && (c == ',' || c == '}')) {
        regex.append(c == ',' ? '|' : ')');
        inBraces = c == ',';
      } else if (c == '\\') {
        require(at < glob.length(), "No character to escape", at - 1);
        literal(take());
      } else {
        literal(c);
      }
    }
    require(!inBraces, "Missing '}", at - 1);
    return regex.toString();
  }

  /**
   * Members pass into the expression unquoted where the JDK leaves them so, since that decides what
   * odd ones such as {@code []} mean.
   */
  private void bracket() {
    regex.append("[[^/]&&[");
    if (skip('^')) {
      regex.append("\\^");
    } else {
      regex.append(skip('!') ? "^" : "").append(skip('-') ? "-" : "");
    }
    int rangeStart = NONE;
    while (!skip(']')) {
      require(at < glob.length(), "Missing ']", at - 1);
      int c = take();
      require(c != '/', "Explicit 'name separator' in class", at - 1);
      if (c == '-') {
        rangeEnd(rangeStart);
        rangeStart = NONE;
      } else {
        boolean special = c == '\\' || c == '[' || (c == '&' && glob.startsWith("&", at));
        regex.append(special ? "\\" : "").appendCodePoint(c);
        rangeStart = c;
      }
    }
    regex.append("]]");
  }

  private void rangeEnd(int start) {
    require(start != NONE, "Invalid range", at - 1);
    require(at < glob.length(), "Missing ']", at);
    regex.append('-');
    if (!glob.startsWith("]", at)) {
      int end = take();
      require(end >= start, "Invalid range", at - 3);
      regex.appendCodePoint(end);
    }
  }

  private void literal(int c) {
    regex.append("\\x{").append(Integer.toHexString(c)).append('}');
  }

  private int take() {
    int c = glob.codePointAt(at);
    at += Character.charCount(c);
    return c;
  }

  private boolean skip(char wanted) {
    boolean found = at < glob.length() && glob.charAt(at) == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private void require(boolean holds, String problem, int index) {
    if (!holds) {
      throw new PatternSyntaxException(problem, glob, index);
    }
  }
}
