package dev.inodium.kernel.fault;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Patterns for paths. */
public final class Glob {
  private Glob() {}

  public static Pattern compile(String glob) {
    StringBuilder regex = new StringBuilder(glob.startsWith("/") ? "" : "(?:.*/)?");
    int openBraces = 0;
    Matcher token = Pattern.compile("\\*\\*/|\\*\\*|\\\\?.", Pattern.DOTALL).matcher(glob);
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
}
