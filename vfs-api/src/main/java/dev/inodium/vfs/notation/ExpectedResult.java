package dev.inodium.vfs.notation;

import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Result;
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

  /** A number in any of C's bases, which strace may follow with the flags that it stands for. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "(0[xX]\\p{XDigit}{1,15}|0[0-7]{0,20}|[1-9]\\d{0,17})(?:\\(flags [^()]*\\))?");

  /** Linux adds it to the flags of every open file, and scripts do not show it. */
  private static final long O_LARGEFILE = 0100000;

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
        boolean isMode = out.indexOf("mode=", out.length() - "mode=".length()) >= 0;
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
    return respellWhole(out.toString(), call);
  }

  private static String respellWhole(String result, String call) {
    Matcher error = DESCRIBED_ERROR.matcher(result);
    if (error.matches()) {
      return error.group(1);
    }
    Matcher number = NUMBER.matcher(result);
    if (number.matches()) {
      long value = Long.decode(number.group(1));
      return call.equals("umask") && value <= 07777
          ? Mode.of((int) value).toString()
          : Long.toString(value);
    }
    // What strace prints for a call that does not return.
    return call.equals("exit") && result.equals("?") ? "0" : result;
  }

  /** Whether the text is what the call returns in C, where scripts print something else. */
  static boolean holdsInC(String expected, Call call, Result result) {
    if (!(result instanceof Result.Success)) {
      return result instanceof Result.Failure && expected.equals("-1");
    }
    long returned = Variables.returned(result);
    if (call.name().equals("F_GETFL")) {
      return expected.matches("\\d{1,18}")
          && (Long.parseLong(expected) | O_LARGEFILE) == (returned | O_LARGEFILE);
    }
    TypedCall typed = call.typed();
    boolean fillsBuffer =
        call.name().endsWith("_GETLK")
            || (typed != null && typed.buffer() != null && !call.name().equals("getcwd"));
    return fillsBuffer && expected.equals(Long.toString(returned));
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
