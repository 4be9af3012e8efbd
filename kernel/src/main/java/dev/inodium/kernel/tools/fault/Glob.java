package dev.inodium.kernel.tools.fault;

import dev.inodium.vfs.glob.Bracket;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Patterns for paths. */
public final class Glob {
  private Glob() {}

  public static Pattern compile(String glob) {
    StringBuilder regex = new StringBuilder(glob.startsWith("/") ? "" : "(?:.*/)?");
    int openBraces = 0;
    Matcher token = Pattern.compile("\\*\\*/|\\*\\*|\\\\?.", Pattern.DOTALL).matcher(glob);
    for (int at = 0; token.find(at); ) {
      String text = token.group();
      at = token.end();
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
            case "[" -> {
              Bracket set = Bracket.read(glob, token.start(), Bracket.Syntax.PLAIN);
              at = set.end();
              yield oneOf(set, glob);
            }
            default ->
                Pattern.quote(
                    text.length() > 1 && text.charAt(0) == '\\' ? text.substring(1) : text);
          });
    }
    if (openBraces != 0) {
      throw new IllegalArgumentException(
          "the braces of " + glob + " do not pair up; write \\{ for a plain one");
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL);
  }

  private static String oneOf(Bracket set, String glob) {
    if (!set.closed() || set.members().isEmpty()) {
      throw new IllegalArgumentException(
          "a set in " + glob + " is empty or not closed; write \\[ for a plain bracket");
    }
    StringBuilder regex = new StringBuilder(set.negated() ? "(?!/)[^" : "(?!/)[");
    for (Bracket.Member member : set.members()) {
      if (member.low() > member.high()) {
        throw new IllegalArgumentException("a range in " + glob + " runs backwards");
      }
      regex.append("\\x{%x}-\\x{%x}".formatted(member.low(), member.high()));
    }
    return regex.append(']').toString();
  }
}
