package dev.inodium.vfs.notation;

import dev.inodium.vfs.Mode;
import dev.inodium.vfs.script.ScriptLimits;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Respells the result written after a call as the printer would, so that two results are compared
 * as text.
 */
final class ExpectedResult {
  private static final Map<String, String> SYNONYMS =
      Map.of("EWOULDBLOCK", "EAGAIN", "EDEADLOCK", "EDEADLK", "ENOTSUP", "EOPNOTSUPP");

  /** An error with its text, as strace prints it. */
  private static final Pattern DESCRIBED_ERROR = Pattern.compile("(-1 E[A-Z0-9]+)\\([^()]*\\)");

  private ExpectedResult() {}

  /**
   * Reads to the end of the line or a semicolon. What is no result at all is kept, and then matches
   * none.
   */
  static String read(Cursor in, ValueParser values, String call) throws SyntaxError {
    StringBuilder out = new StringBuilder();
    boolean afterWord = false;
    for (char next = in.peek(); next != Cursor.END && next != ';'; next = in.peek()) {
      boolean isWord = Cursor.isWordCharacter(next);
      if (isWord) {
        String word = in.word();
        boolean isMode =
            out.isEmpty()
                ? call.equals("umask")
                : out.indexOf("mode=", out.length() - "mode=".length()) >= 0;
        out.append(afterWord ? " " : "").append(respell(word, isMode));
      } else if (next == '"') {
        out.append(values.bytes(in));
        if (out.length() > ScriptLimits.MAX_LINE) {
          throw new SyntaxError(
              in.at, "the result passes the limit of " + ScriptLimits.MAX_LINE + " characters");
        }
      } else {
        out.append(next).append(next == ',' ? " " : "");
        in.at++;
      }
      afterWord = isWord;
    }
    Matcher error = DESCRIBED_ERROR.matcher(out);
    return error.matches() ? error.group(1) : out.toString();
  }

  private static String respell(String word, boolean isMode) {
    if (!Cursor.isDigit(word.charAt(0))) {
      return SYNONYMS.getOrDefault(word, ConstantNames.field(word));
    }
    String number = ValueParser.withoutSuffix(word);
    return isMode && number.matches("0[0-7]{0,6}")
        ? Mode.of(Integer.parseInt(number, 8)).toString()
        : number;
  }
}
