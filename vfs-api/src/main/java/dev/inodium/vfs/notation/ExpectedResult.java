package dev.inodium.vfs.notation;

import dev.inodium.vfs.script.ScriptLimits;
import java.util.Map;

/**
 * Respells the result written after a call as the printer would, so that two results are compared
 * as text.
 */
final class ExpectedResult {
  private static final Map<String, String> SYNONYMS =
      Map.of("EWOULDBLOCK", "EAGAIN", "EDEADLOCK", "EDEADLK", "ENOTSUP", "EOPNOTSUPP");

  private ExpectedResult() {}

  /** Reads to the end of the line. What is no result at all is kept, and then matches none. */
  static String read(Cursor in, ValueParser values) throws SyntaxError {
    StringBuilder out = new StringBuilder();
    boolean afterWord = false;
    for (char next = in.peek(); next != Cursor.END; next = in.peek()) {
      boolean isWord = Cursor.isWordCharacter(next);
      if (isWord) {
        String word = in.word();
        out.append(afterWord ? " " : "").append(SYNONYMS.getOrDefault(word, word));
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
    return out.toString();
  }
}
