package dev.inodium.nio.path;

import dev.inodium.vfs.glob.Bracket;
import java.nio.file.FileSystem;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Turns the glob syntax of {@link FileSystem#getPathMatcher} into a regular expression. */
final class Glob {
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
    Bracket set = Bracket.read(glob, at - 1, Bracket.Syntax.PLAIN);
    regex.append(set.negated() ? "[[^/]&&[^" : "[[^/]&&[");
    int first = set.negated() ? at + 1 : at;
    boolean takesDash = false;
    for (Bracket.Member member : set.members()) {
      int c = member.low();
      // The JDK takes these two as themselves in first place, and starts no range with them.
      boolean leads = member.start() == first && (c == '-' || (c == '^' && !set.negated()));
      require(c != '/', "Explicit 'name separator' in class", member.start());
      if (c == '-' && !leads) {
        require(takesDash, "Invalid range", member.start());
        require(set.closed(), "Missing ']", member.end());
      }
      boolean special =
          c == '\\' || c == '[' || (c == '^' && leads) || glob.startsWith("&&", member.start());
      regex.append(special ? "\\" : "").appendCodePoint(c);
      if (member.isRange()) {
        require(!leads, "Invalid range", member.start() + 1);
        require(member.high() >= c, "Invalid range", member.end() - 3);
        regex.append('-').appendCodePoint(member.high());
      }
      takesDash = !leads && !member.isRange();
    }
    at = set.end();
    require(set.closed(), "Missing ']", at - 1);
    regex.append("]]");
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
