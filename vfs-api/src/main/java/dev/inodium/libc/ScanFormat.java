package dev.inodium.libc;

import dev.inodium.libc.text.ByteStrings;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A format of scanf(3), taken apart before any input is read. */
final class ScanFormat {
  private static final Pattern DIRECTIVE =
      Pattern.compile(
          "%(?:(?<position>[1-9]\\d*)\\$)?(?<flags>[*'I]*+)(?<width>\\d*+)m?(?<length>hh|ll|[hlLqjzt]|)"
              + "(?<conversion>\\[(?<negated>\\^?+)(?<set>.[^]]*)]|.?)",
          Pattern.DOTALL);

  /** White space in the format, which matches any amount. */
  static final char SPACE = ' ';

  /** An ordinary character, which is the only one in its set. */
  static final char LITERAL = '=';

  /**
   * One directive.
   *
   * @param position where its value goes, from 0, or -1 if it is not stored
   * @param width the most bytes to take, or wide characters, or 0 for the default
   */
  record Directive(char conversion, int position, int width, String length, BitSet set) {
    /** Whether it reads characters. glibc skips a set by bytes, even a wide one. */
    boolean isWide() {
      return length.equals("l")
          && (conversion == 's' || conversion == 'c' || (conversion == '[' && position >= 0));
    }
  }

  private ScanFormat() {}

  static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  static List<Directive> parse(String format) {
    String text = ByteStrings.of(format);
    Matcher found = DIRECTIVE.matcher(text);
    List<Directive> directives = new ArrayList<>();
    BitSet positions = new BitSet();
    for (int at = 0; at < text.length(); ) {
      if (!found.region(at, text.length()).lookingAt()) {
        char c = text.charAt(at++);
        directives.add(
            new Directive(isSpace(c) ? SPACE : LITERAL, -1, 1, "", set(String.valueOf(c), false)));
        continue;
      }
      at = found.end();
      char conversion = conversion(format, found);
      int position = -1;
      if (!found.group("flags").contains("*") && conversion != '%') {
        position =
            found.group("position") == null
                ? positions.cardinality()
                : Math.min(text.length(), Printf.number(found.group("position")) - 1);
        positions.set(position);
      }
      directives.add(
          new Directive(
              conversion,
              position,
              Printf.number(found.group("width")),
              found.group("length"),
              conversion == '['
                  ? set(found.group("set"), !found.group("negated").isEmpty())
                  : set("%", false)));
    }
    if (positions.cardinality() < positions.length()) {
      throw new FormatException(
          format, "no conversion stores argument " + (positions.nextClearBit(0) + 1));
    }
    return directives;
  }

  private static char conversion(String format, Matcher found) {
    String written = found.group("conversion");
    String length = found.group("length");
    String problem;
    if (written.isEmpty()) {
      problem = " is unfinished; write %% for a percent sign";
    } else if (written.equals("[")) {
      problem = " has no closing ]";
    } else if ("diuoxXpnaAeEfFgGsc[%".indexOf(written.charAt(0)) < 0) {
      problem = " is no conversion of C";
    } else if (!length.isEmpty()
        && !written.matches("[diuoxXn]")
        && !("sc[".indexOf(written.charAt(0)) >= 0 && length.equals("l"))
        && !(written.matches("[aAeEfFgG]") && length.matches("[lL]"))) {
      problem = " cannot have the length modifier " + length;
    } else {
      return written.charAt(0);
    }
    throw new FormatException(format, ByteStrings.toBytes(found.group()).text() + problem);
  }

  private static BitSet set(String members, boolean negated) {
    BitSet set = new BitSet();
    for (int i = 0; i < members.length(); i++) {
      boolean range =
          members.charAt(i) == '-'
              && i > 0
              && i + 1 < members.length()
              && members.charAt(i - 1) <= members.charAt(i + 1);
      if (range) {
        set.set(members.charAt(i - 1), members.charAt(i + 1));
      } else {
        set.set(members.charAt(i));
      }
    }
    if (negated) {
      set.flip(0, 256);
    }
    return set;
  }
}
