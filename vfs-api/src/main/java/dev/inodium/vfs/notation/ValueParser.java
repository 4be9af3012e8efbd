package dev.inodium.vfs.notation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.script.ScriptLimits;
import dev.inodium.vfs.script.Suggestions;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the arguments of one script: numbers, constants, bytes, lists and records. */
final class ValueParser {
  private static final Pattern CAST =
      Pattern.compile(
          "\\((?:\\s*(?:const|unsigned|int|long|char|void|struct \\w+|\\w+_t)\\b){1,4}[\\s*]*\\)");
  private static final Pattern INDEX = Pattern.compile("\\[\\s*(\\d{1,9})\\s*]");
  private static final Pattern SUFFIX = Pattern.compile("(?i)(u?ll?|l?l?u)$");

  private record Repetition(Bytes unit, long count) {}

  // A script that fills a disk repeats one large write, which should be held once.
  private final Map<Repetition, Bytes> repetitions = new HashMap<>();
  private long repeatedBytes;

  /** The sizes of the buffers that the script has declared, for {@code sizeof}. */
  final Map<String, Long> sizes = new HashMap<>();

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
    int at = in.at;
    String cast = in.peek() == '(' ? in.skip(CAST).map(MatchResult::group).orElse("") : "";
    Value value = uncast(in, depth);
    if (value instanceof Value.Numeral number && isChangedBy(cast, number.value())) {
      throw new SyntaxError(
          at, "in C the cast " + cast + " changes this number; write the number that you mean");
    }
    return value;
  }

  /** Only C's own types, since -1 as a uid_t or the like means -1 to the call too. */
  private static boolean isChangedBy(String cast, long number) {
    if (cast.isEmpty() || cast.matches(".*(_t|\\*|long).*")) {
      return false;
    }
    int bits = cast.contains("char") ? 8 : 32;
    return cast.contains("unsigned") ? number >>> bits != 0 : number != number << -bits >> -bits;
  }

  private Value uncast(Cursor in, int depth) throws SyntaxError {
    if (in.take('&') && in.peek() != '{') {
      int start = in.at - 1;
      String name = in.word();
      if (name.isEmpty()) {
        throw in.expected("a name after '&'");
      }
      return new Value.Address(start, name);
    }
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
    List<String> variables = new ArrayList<>();
    do {
      bits |= term(in, variables);
    } while (in.take('|'));
    return variables.isEmpty()
        ? new Value.Numeral(at, bits)
        : new Value.Variable(at, variables, bits);
  }

  private Map<String, Value> fields(Cursor in, int depth) throws SyntaxError {
    Map<String, Value> fields = new LinkedHashMap<>();
    if (in.take('}')) {
      return fields;
    }
    do {
      in.take('.');
      String name = in.word();
      int at = in.at - name.length();
      if (name.isEmpty()) {
        throw in.expected("the name of a field");
      }
      if (fields.size() == ScriptLimits.MAX_ITEMS) {
        throw new SyntaxError(at, "too many fields; the limit is " + ScriptLimits.MAX_ITEMS);
      }
      in.expect('=', "'=' after " + Suggestions.shown(name));
      if (fields.put(ConstantNames.field(name), value(in, depth)) != null) {
        throw new SyntaxError(
            at, "the field " + Suggestions.shown(name) + " is given twice; remove one");
      }
    } while (in.take(','));
    in.expect('}', "',' or '}'");
    return fields;
  }

  /** A variable counts as 0, and is added to the list. */
  private long term(Cursor in, List<String> variables) throws SyntaxError {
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
    if (value != null) {
      return value;
    }
    if (name.equals("sizeof") || name.equals("strlen")) {
      return size(in, name);
    }
    if (!isVariable(name)) {
      throw unknown(at, name, Set.of());
    }
    variables.add(name + in.skip(INDEX).map(index -> "[" + index.group(1) + "]").orElse(""));
    return 0;
  }

  /** Names in capitals are left to constants, so that a misspelt one is reported as such. */
  static boolean isVariable(String name) {
    return !Cursor.isDigit(name.charAt(0)) && name.chars().anyMatch(Character::isLowerCase);
  }

  static SyntaxError unknown(int at, String name, Set<String> variables) {
    Set<String> known = new HashSet<>(ConstantNames.NUMBERS.keySet());
    known.addAll(ConstantNames.WORDS);
    known.addAll(variables);
    boolean variable = isVariable(name);
    return new SyntaxError(
        at,
        "unknown "
            + (variable ? "name" : name.startsWith("O_") ? "flag" : "constant")
            + " "
            + Suggestions.shown(name)
            + Suggestions.hint(
                name,
                known,
                variable
                    ? "text needs double quotes, and a variable needs a call that sets it, as in fd"
                        + " = open(...)"
                    : "text needs double quotes, and a number can stand for any constant"));
  }

  private long size(Cursor in, String operator) throws SyntaxError {
    int at = in.at - operator.length();
    boolean bracketed = in.take('(');
    Long size;
    if (in.peek() == '"') {
      Bytes text = bytes(in);
      int end = text.indexOf((byte) 0);
      size = operator.equals("sizeof") ? text.length() + 1L : end < 0 ? text.length() : end;
    } else {
      size = operator.equals("sizeof") ? sizes.get(in.word()) : null;
    }
    if (size == null) {
      throw new SyntaxError(
          at,
          "this size is not known; write the number"
              + (operator.equals("sizeof")
                  ? ", or declare the buffer first, as in char buf[100];"
                  : ""));
    }
    if (bracketed) {
      in.expect(')', "')'");
    }
    return size;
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
    String digits = withoutSuffix(radix == 16 ? word.substring(2) : word);
    if (!sign.isEmpty() && word.matches("(?i).*[^l]u")) {
      throw new SyntaxError(
          at,
          "in C -" + Suggestions.shown(word) + " is not negative; write the number that you mean");
    }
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

  /** A number without the L or U that C allows after it. */
  static String withoutSuffix(String number) {
    return number.isEmpty() || Cursor.isDigit(number.charAt(number.length() - 1))
        ? number
        : SUFFIX.matcher(number).replaceFirst("");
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
    int simple = "ntr\"\\'?abfv".indexOf(kind);
    if (simple >= 0) {
      return "\n\t\r\"\\'?\007\b\f\013".charAt(simple);
    }
    if (kind >= '0' && kind <= '7') {
      return octalEscape(in, backslash);
    }
    if (kind != 'x') {
      throw new SyntaxError(
          backslash,
          "unknown escape; the escapes are \\n"
              + " \\t \\r"
              + " \\\" \\\\, \\xNN, and in octal \\0 to \\377");
    }
    in.at += 2;
    if (in.at > line.length()
        || !HexFormat.isHexDigit(line.charAt(in.at - 2))
        || !HexFormat.isHexDigit(line.charAt(in.at - 1))) {
      throw new SyntaxError(backslash, "\\x needs two hexadecimal digits, as in \\x0a");
    }
    return HexFormat.fromHexDigits(line, in.at - 2, in.at);
  }

  /** Up to three digits, as in C. */
  private static int octalEscape(Cursor in, int backslash) throws SyntaxError {
    int end = Math.min(in.line.length(), backslash + 4);
    while (in.at < end && in.line.charAt(in.at) >= '0' && in.line.charAt(in.at) <= '7') {
      in.at++;
    }
    int value = Integer.parseInt(in.line, backslash + 1, in.at, 8);
    if (value > 0xff) {
      throw new SyntaxError(backslash, "this escape does not fit in a byte; the largest is \\377");
    }
    return value;
  }

  private static SyntaxError tooLong(int at) {
    return new SyntaxError(
        at,
        "this string passes the limit of "
            + ScriptLimits.MAX_BYTES
            + " bytes; use several calls, or make a hole with lseek or ftruncate");
  }
}
