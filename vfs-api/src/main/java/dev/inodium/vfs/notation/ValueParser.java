package dev.inodium.vfs.notation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.script.ScriptLimits;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the arguments of one script: numbers, constants, bytes, lists and records. */
final class ValueParser {
  private record Repetition(Bytes unit, long count) {}

  // A script that fills a disk repeats one large write, which should be held once.
  private final Map<Repetition, Bytes> repetitions = new HashMap<>();
  private long repeatedBytes;

  /** Values with commas between, up to and including the closing bracket. */
  List<Value> items(Cursor in, char closing, int depth) throws SyntaxError {
    List<Value> items = new ArrayList<>();
    if (in.take(closing)) {
      return items;
    }
    do {
      if (items.size() == ScriptLimits.MAX_ITEMS) {
        throw new SyntaxError(in.at, "too many items; the limit is " + ScriptLimits.MAX_ITEMS);
      }
      items.add(value(in, depth));
    } while (in.take(','));
    in.expect(closing, "',' or '" + closing + "'");
    return items;
  }

  private Value value(Cursor in, int depth) throws SyntaxError {
    char first = in.peek();
    int at = in.at;
    if ((first == '[' || first == '{') && depth == ScriptLimits.MAX_NESTING) {
      throw new SyntaxError(
          at, "lists and records are nested too deeply; the limit is " + ScriptLimits.MAX_NESTING);
    }
    if (in.take('[')) {
      return new Value.Sequence(at, items(in, ']', depth + 1));
    }
    if (in.take('{')) {
      return new Value.Fields(at, fields(in, depth + 1));
    }
    if (first == '"') {
      return new Value.Text(at, bytes(in));
    }
    String word = in.word();
    if (ConstantNames.WORDS.contains(word)) {
      return new Value.Word(at, word);
    }
    in.at = at;
    long bits = 0;
    do {
      bits |= term(in);
    } while (in.take('|'));
    return new Value.Numeral(at, bits);
  }

  private Map<String, Value> fields(Cursor in, int depth) throws SyntaxError {
    Map<String, Value> fields = new LinkedHashMap<>();
    if (in.take('}')) {
      return fields;
    }
    do {
      String name = in.word();
      int at = in.at - name.length();
      if (name.isEmpty()) {
        throw in.expected("the name of a field");
      }
      if (fields.size() == ScriptLimits.MAX_ITEMS) {
        throw new SyntaxError(at, "too many fields; the limit is " + ScriptLimits.MAX_ITEMS);
      }
      in.expect('=', "'=' after " + Suggestions.shown(name));
      if (fields.put(name, value(in, depth)) != null) {
        throw new SyntaxError(
            at, "the field " + Suggestions.shown(name) + " is given twice; remove one");
      }
    } while (in.take(','));
    in.expect('}', "',' or '}'");
    return fields;
  }

  private static long term(Cursor in) throws SyntaxError {
    char first = in.peek();
    if (first == '-' || Cursor.isDigit(first)) {
      return number(in);
    }
    int at = in.at;
    String name = in.word();
    if (name.isEmpty()) {
      throw first == '/' || first == '.'
          ? new SyntaxError(at, "a path needs double quotes, as in \"/tmp/f\"")
          : in.expected("a value");
    }
    Integer value = ConstantNames.NUMBERS.get(name);
    if (value == null) {
      Set<String> known = new HashSet<>(ConstantNames.NUMBERS.keySet());
      known.addAll(ConstantNames.WORDS);
      String kind = name.startsWith("O_") ? "flag" : "constant";
      throw new SyntaxError(
          at,
          "unknown "
              + kind
              + " "
              + Suggestions.shown(name)
              + Suggestions.hint(
                  name,
                  known,
                  "text needs double quotes, and a number can stand for any constant"));
    }
    return value;
  }

  static long number(Cursor in) throws SyntaxError {
    in.peek();
    int at = in.at;
    String sign = in.take('-') ? "-" : "";
    String word = in.word();
    if (word.isEmpty()) {
      throw in.expected("a number");
    }
    int radix = word.startsWith("0x") || word.startsWith("0X") ? 16 : word.startsWith("0") ? 8 : 10;
    String digits = radix == 16 ? word.substring(2) : word;
    try {
      return Long.parseLong(sign + digits.substring(0, Math.min(digits.length(), 100)), radix);
    } catch (NumberFormatException e) {
      boolean wellFormed =
          !digits.isEmpty() && digits.chars().allMatch(c -> Character.digit(c, radix) >= 0);
      String cause =
          wellFormed
              ? " does not fit in 64 bits; the largest number is " + Long.MAX_VALUE
              : radix == 8
                  ? " is not an octal number; after a leading 0 the digits are 0 to 7"
                  : " is not a number; write 12, 0644 or 0x1f";
      throw new SyntaxError(at, sign + Suggestions.shown(word) + cause);
    }
  }

  /** A string, with its repeat count if it has one. */
  Bytes bytes(Cursor in) throws SyntaxError {
    Bytes unit = string(in);
    if (!in.take('*')) {
      return unit;
    }
    in.peek();
    int at = in.at;
    long count = number(in);
    if (count < 0) {
      throw new SyntaxError(at, "a repeat count cannot be negative");
    }
    if (unit.isEmpty()) {
      return unit;
    }
    if (count > ScriptLimits.MAX_BYTES / unit.length()) {
      throw tooLong(at);
    }
    Repetition repetition = new Repetition(unit, count);
    Bytes repeated = repetitions.get(repetition);
    if (repeated == null) {
      repeatedBytes += unit.length() * count;
      if (repeatedBytes > ScriptLimits.MAX_SIZE) {
        throw new SyntaxError(
            at,
            "the different repeated strings of this script pass the limit of "
                + ScriptLimits.MAX_SIZE
                + " bytes; use the same ones again");
      }
      repeated = unit.repeat((int) count);
      repetitions.put(repetition, repeated);
    }
    return repeated;
  }

  private static Bytes string(Cursor in) throws SyntaxError {
    String line = in.line;
    int opening = in.at++;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    while (true) {
      int start = in.at;
      while (in.at < line.length() && line.charAt(in.at) != '"' && line.charAt(in.at) != '\\') {
        in.at++;
      }
      if (in.at == line.length()) {
        throw new SyntaxError(
            opening, "this string has no closing quote; add \" before the end of the line");
      }
      out.writeBytes(line.substring(start, in.at).getBytes(UTF_8));
      if (out.size() > ScriptLimits.MAX_BYTES) {
        throw tooLong(opening);
      }
      if (line.charAt(in.at++) == '"') {
        return Bytes.copyOf(out.toByteArray());
      }
      out.write(escape(in));
    }
  }

  private static int escape(Cursor in) throws SyntaxError {
    String line = in.line;
    int backslash = in.at - 1;
    char kind = in.at < line.length() ? line.charAt(in.at++) : ' ';
    int simple = "ntr\"\\".indexOf(kind);
    if (simple >= 0) {
      return "\n\t\r\"\\".charAt(simple);
    }
    if (kind != 'x') {
      throw new SyntaxError(
          backslash, "unknown escape; the escapes are \\n \\t \\r \\\" \\\\ and \\xNN");
    }
    in.at += 2;
    if (in.at > line.length()
        || !HexFormat.isHexDigit(line.charAt(in.at - 2))
        || !HexFormat.isHexDigit(line.charAt(in.at - 1))) {
      throw new SyntaxError(backslash, "\\x needs two hexadecimal digits, as in \\x0a");
    }
    return HexFormat.fromHexDigits(line, in.at - 2, in.at);
  }

  private static SyntaxError tooLong(int at) {
    return new SyntaxError(
        at,
        "this string passes the limit of "
            + ScriptLimits.MAX_BYTES
            + " bytes; use several calls, or make a hole with lseek or ftruncate");
  }
}
