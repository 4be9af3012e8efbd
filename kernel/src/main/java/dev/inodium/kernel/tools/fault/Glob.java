package dev.inodium.kernel.tools.fault;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Patterns for paths. */
public final class Glob {
  private Glob() {}

  public static Pattern compile(String glob) {
    StringBuilder regex = new StringBuilder(glob.startsWith("/") ? "" : "(?:.*/)?");
    int openBraces = 0;
    Matcher token =
        Pattern.compile("\\[!?+[^]]+]|\\*\\*/|\\*\\*|\\\\?.", Pattern.DOTALL).matcher(glob);
    while (token.find()) {
      String text = token.group();
      openBraces += text.equals("{") ? 1 : text.equals("}") ? -1 : 0;
      if (openBraces < 0) {
        break;
      }
      regex.append(
          switch (text) {
            case "**/" -> "(?:.*/)?";
            case "**" -> ".*";
            case "*" -> "[^/]*";
            case "?" -> "[^/]";
            case "{" -> "(?:";
            case "}" -> ")";
            case "," -> openBraces > 0 ? "|" : ",";
            case "[" ->
                throw new IllegalArgumentException(
                    "a set in " + glob + " is empty or not closed; write \\[ for a plain bracket");
            default ->
                text.charAt(0) == '['
                    ? oneOf(text)
                    : Pattern.quote(
                        text.length() > 1 && text.charAt(0) == '\\' ? text.substring(1) : text);
          });
    }
    if (openBraces != 0) {
      throw new IllegalArgumentException(
          "the braces of " + glob + " do not pair up; write \\{ for a plain one");
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL);
  }

  private static String oneOf(String set) {
    boolean negated = set.charAt(1) == '!';
    int[] members = set.substring(negated ? 2 : 1, set.length() - 1).codePoints().toArray();
    StringBuilder regex = new StringBuilder(negated ? "(?!/)[^" : "(?!/)[");
    for (int i = 0; i < members.length; i++) {
      boolean isRange = members[i] == '-' && i > 0 && i < members.length - 1;
      regex.append(isRange ? "-" : "\\x{" + Integer.toHexString(members[i]) + "}");
    }
    return regex.append(']').toString();
  }
}
