package dev.inodium.vfs.glob;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A bracket expression of a glob, such as {@code [!a-z_]}. Reading one never fails, since each
 * dialect has its own answer to one that is empty, unclosed or backwards.
 *
 * @param end the index after the closing bracket, or the pattern's length if there is none
 */
public record Bracket(boolean negated, List<Member> members, boolean closed, int end) {
  private static final Pattern CLASS =
      Pattern.compile(
          "\\[:(alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):]");

  /** What a dialect allows between the brackets. */
  public enum Syntax {
    /** Characters and ranges, after an optional {@code !}. */
    PLAIN,
    /** Also {@code ^} to negate, {@code ]} as the first member, backslashes and named classes. */
    POSIX
  }

  /**
   * A character, a range or a named class.
   *
   * @param start its index in the pattern
   * @param end the index after it
   */
  public record Member(
      int low, int high, boolean isRange, @Nullable String className, int start, int end) {
    boolean contains(int c) {
      if (className == null) {
        return low <= c && c <= high;
      }
      // Java's classes of these names are those of the C locale.
      String inJava =
          className.equals("xdigit")
              ? "XDigit"
              : Character.toUpperCase(className.charAt(0)) + className.substring(1);
      return Character.toString(c).matches("\\p{" + inJava + "}");
    }
  }

  /** Reads the expression whose {@code [} is at the index {@code open}. */
  public static Bracket read(String pattern, int open, Syntax syntax) {
    boolean posix = syntax == Syntax.POSIX;
    boolean negated =
        pattern.startsWith("!", open + 1) || (posix && pattern.startsWith("^", open + 1));
    List<Member> members = new ArrayList<>();
    for (int at = open + (negated ? 2 : 1); at < pattern.length(); ) {
      if (pattern.charAt(at) == ']' && !(posix && members.isEmpty())) {
        return new Bracket(negated, members, true, at + 1);
      }
      Member member = member(pattern, at, posix);
      members.add(member);
      at = member.end();
    }
    return new Bracket(negated, members, false, pattern.length());
  }

  /** Whether the expression stands for this code point. */
  public boolean matches(int c) {
    return members.stream().anyMatch(member -> member.contains(c)) != negated;
  }

  private static Member member(String pattern, int start, boolean posix) {
    Matcher named = CLASS.matcher(pattern).region(start, pattern.length());
    if (posix && named.lookingAt()) {
      return new Member(0, 0, false, named.group(1), start, named.end());
    }
    int low = unquoted(pattern, start, posix);
    int dash = pattern.offsetByCodePoints(low, 1);
    boolean isRange =
        pattern.startsWith("-", dash)
            && dash + 1 < pattern.length()
            && pattern.charAt(dash + 1) != ']';
    int high = isRange ? unquoted(pattern, dash + 1, posix) : low;
    int end = pattern.offsetByCodePoints(high, 1);
    return new Member(
        pattern.codePointAt(low), pattern.codePointAt(high), isRange, null, start, end);
  }

  private static int unquoted(String pattern, int at, boolean posix) {
    return posix && pattern.charAt(at) == '\\' && at + 1 < pattern.length() ? at + 1 : at;
  }
}
