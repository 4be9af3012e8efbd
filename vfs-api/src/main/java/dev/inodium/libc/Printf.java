package dev.inodium.libc;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.PathName;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One run of printf(3) in the locale C.UTF-8, with 32-bit int and 64-bit long. */
final class Printf {
  private static final Pattern DIRECTIVE =
      Pattern.compile(
          "%(?:(?<position>[1-9]\\d*)\\$)?(?<flags>[-+ #0'I]*+)(?<width>\\d+|\\*(?:\\d+\\$)?)?"
              + "(?:\\.(?<precision>\\*(?:\\d+\\$)?|\\d*))?(?<length>hh|ll|[hlLqjzZt]|)(?<conversion>.?)",
          Pattern.DOTALL);
  private static final int MOST = FileCalls.MAX_READ;

  /**
   * Some output. A sign or radix prefix goes a byte at a time, which shows in when a small buffer
   * is written.
   */
  record Piece(Bytes data, boolean byteByByte) {}

  private final String format;
  private final @Nullable Object[] arguments;
  private final String errnoText;
  private final List<Piece> pieces = new ArrayList<>();
  private final BitSet used = new BitSet();
  private int nextArgument;
  private boolean numbered;
  private int total;

  // The directive at hand.
  private String directive = "";
  private String flags = "";
  private int width;
  private int precision;

  private Printf(String format, @Nullable Object[] arguments, String errnoText) {
    this.format = format;
    this.arguments = arguments;
    this.errnoText = errnoText;
  }

  /**
   * The output, in the pieces in which glibc hands it to a stream. Nothing is written if the format
   * is wrong.
   */
  static List<Piece> pieces(String format, @Nullable Object[] arguments, String errnoText) {
    Printf run = new Printf(format, arguments, errnoText);
    String text = ByteStrings.of(format);
    Matcher found = DIRECTIVE.matcher(text);
    int at = 0;
    while (found.find()) {
      run.emit(text.substring(at, found.start()));
      run.convert(found);
      at = found.end();
    }
    run.emit(text.substring(at));
    int unused = run.used.nextClearBit(0);
    if (unused < arguments.length) {
      throw new FormatException(
          format, "no conversion uses argument " + (unused + 1) + " of " + arguments.length);
    }
    return run.pieces;
  }

  static Bytes join(List<Piece> pieces) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    pieces.forEach(piece -> all.writeBytes(piece.data().toByteArray()));
    return Bytes.copyOf(all.toByteArray());
  }

  private void convert(Matcher found) {
    directive = found.group();
    flags = found.group("flags");
    width = amount(found.group("width"), 0);
    if (width < 0) {
      flags += "-";
      width = -width;
    }
    precision = amount(found.group("precision"), -1);
    String length = found.group("length");
    String position = found.group("position");
    if (found.group("conversion").isEmpty()) {
      throw mistake("is unfinished; write %% for a percent sign");
    }
    char conversion = found.group("conversion").charAt(0);
    switch (conversion) {
      case '%' -> emit("%");
      case 'd', 'i', 'u', 'o', 'x', 'X', 'b', 'B' -> integer(conversion, length, take(position));
      case 'f', 'F', 'e', 'E', 'g', 'G', 'a', 'A' -> {
        allow(length, "l", "L");
        real(conversion, take(position));
      }
      case 'c' -> {
        allow(length, "l");
        character(length.equals("l"), take(position));
      }
      case 's' -> {
        allow(length, "l");
        string(take(position), length.equals("l"));
      }
      case 'm' -> string(errnoText, false);
      case 'p' -> {
        allow(length);
        pointer(take(position));
      }
      case 'n' -> {
        Object counter = take(position);
        if (!(counter instanceof AtomicInteger count)) {
          throw mismatch("an AtomicInteger", counter);
        }
        count.set(total);
      }
      default -> throw mistake("is no conversion of C");
    }
  }

  private void allow(String length, String... allowed) {
    if (!length.isEmpty() && !List.of(allowed).contains(length)) {
      throw mistake("cannot have the length modifier " + length);
    }
  }

  private int amount(@Nullable String written, int absent) {
    if (written == null) {
      return absent;
    }
    long amount =
        written.startsWith("*")
            ? toInt(take(written.length() == 1 ? null : written.substring(1, written.length() - 1)))
            : number(written);
    // Any negative precision means none.
    if (absent < 0 && amount < 0) {
      return absent;
    }
    if (Math.abs(amount) > MOST) {
      throw mistake("passes the limit of " + MOST + " bytes");
    }
    return (int) amount;
  }

  /** Decimal digits, stopping at the largest int. */
  static int number(String digits) {
    long value = 0;
    for (int i = 0; i < digits.length(); i++) {
      value = Math.min(Integer.MAX_VALUE, value * 10 + digits.charAt(i) - '0');
    }
    return (int) value;
  }

  private @Nullable Object take(@Nullable String position) {
    if (!used.isEmpty() && numbered != (position != null)) {
      throw mistake("mixes numbered arguments with unnumbered ones");
    }
    numbered = position != null;
    int index = position == null ? nextArgument++ : number(position) - 1;
    if (index < 0 || index >= arguments.length) {
      throw mistake("needs argument " + (index + 1) + ", but there are " + arguments.length);
    }
    used.set(index);
    return arguments[index];
  }

  private int toInt(@Nullable Object value) {
    if (value instanceof Character c) {
      return c;
    }
    if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return ((Number) value).intValue();
    }
    throw mismatch(
        value instanceof Long ? "an int (a long takes the modifier l)" : "an int", value);
  }

  private void integer(char conversion, String length, @Nullable Object argument) {
    int bits =
        switch (length) {
          case "hh" -> 8;
          case "h" -> 16;
          case "" -> 32;
          default -> 64;
        };
    long value = bits == 64 && argument instanceof Long wide ? wide : toInt(argument);
    boolean signed = conversion == 'd' || conversion == 'i';
    value = signed ? value << (64 - bits) >> (64 - bits) : value << (64 - bits) >>> (64 - bits);
    int radix =
        switch (conversion) {
          case 'o' -> 8;
          case 'x', 'X' -> 16;
          case 'b', 'B' -> 2;
          default -> 10;
        };
    String digits = digits(signed ? Math.abs(value) : value, radix);
    String prefix = signed ? sign(value < 0) : "";
    if (has('#') && radix == 8 && !digits.startsWith("0")) {
      digits = "0" + digits;
    } else if (has('#') && value != 0 && (radix == 16 || radix == 2)) {
      prefix = "0" + conversion;
    }
    pad(prefix, conversion == 'X' ? digits.toUpperCase(Locale.ROOT) : digits, precision < 0);
  }

  private String digits(long magnitude, int radix) {
    String digits = magnitude == 0 && precision == 0 ? "" : Long.toUnsignedString(magnitude, radix);
    return "0".repeat(Math.max(0, precision - digits.length())) + digits;
  }

  private void pointer(@Nullable Object argument) {
    long address = argument == null ? 0 : argument instanceof Long wide ? wide : toInt(argument);
    if (address == 0) {
      pad("", "(nil)", false);
    } else {
      pad(sign(false) + "0x", digits(address, 16), precision < 0);
    }
  }

  private void real(char conversion, @Nullable Object argument) {
    if (!(argument instanceof Double || argument instanceof Float)) {
      throw mismatch("a double", argument);
    }
    double value = ((Number) argument).doubleValue();
    char lower = Character.toLowerCase(conversion);
    boolean finite = Double.isFinite(value);
    String prefix =
        sign(Double.doubleToRawLongBits(value) < 0) + (finite && lower == 'a' ? "0x" : "");
    String body =
        finite
            ? FloatText.of(Math.abs(value), lower, precision, has('#'))
            : Double.isNaN(value) ? "nan" : "inf";
    if (lower == conversion) {
      pad(prefix, body, finite);
    } else {
      pad(prefix.toUpperCase(Locale.ROOT), body.toUpperCase(Locale.ROOT), finite);
    }
  }

  private void character(boolean wide, @Nullable Object argument) {
    int code = toInt(argument);
    if (wide && !Character.isValidCodePoint(code)) {
      throw mistake("needs a code point, not " + code);
    }
    pad(
        "",
        wide || argument instanceof Character
            ? ByteStrings.of(Character.toString(code))
            : String.valueOf((char) (code & 0xff)),
        false);
  }

  private void string(@Nullable Object argument, boolean wide) {
    String text;
    if (argument == null) {
      text = precision < 0 || precision >= "(null)".length() ? "(null)" : "";
    } else if (argument instanceof CharSequence chars) {
      text = ByteStrings.of(chars.toString());
    } else if (argument instanceof Bytes bytes) {
      text = ByteStrings.of(bytes);
    } else if (argument instanceof byte[] bytes) {
      text = ByteStrings.of(Bytes.copyOf(bytes));
    } else if (argument instanceof PathName path) {
      text = ByteStrings.of(path.bytes());
    } else {
      throw mismatch("a string", argument);
    }
    int length = text.indexOf(0) < 0 ? text.length() : text.indexOf(0);
    int end = precision < 0 ? length : Math.min(length, precision);
    // A precision never cuts a wide character in two.
    while (wide && end > 0 && end < length && (text.charAt(end) & 0xc0) == 0x80) {
      end--;
    }
    pad("", text.substring(0, end), false);
  }

  private boolean has(char flag) {
    return flags.indexOf(flag) >= 0;
  }

  private String sign(boolean negative) {
    return negative ? "-" : has('+') ? "+" : has(' ') ? " " : "";
  }

  private void pad(String prefix, String body, boolean mayUseZeros) {
    int gap = Math.max(0, width - prefix.length() - body.length());
    boolean zeros = mayUseZeros && has('0') && !has('-');
    emit(has('-') || zeros ? "" : " ".repeat(gap));
    emit(prefix, true);
    emit(zeros ? "0".repeat(gap) : "");
    emit(body);
    emit(has('-') ? " ".repeat(gap) : "");
  }

  private void emit(String octets) {
    emit(octets, false);
  }

  private void emit(String octets, boolean byteByByte) {
    if (!octets.isEmpty()) {
      pieces.add(new Piece(ByteStrings.toBytes(octets), byteByByte));
      total = Math.addExact(total, octets.length());
    }
  }

  private FormatException mismatch(String wanted, @Nullable Object given) {
    return mistake(
        "needs "
            + wanted
            + ", but its argument is "
            + (given == null ? "null" : "of type " + given.getClass().getSimpleName()));
  }

  private FormatException mistake(String problem) {
    return new FormatException(format, ByteStrings.toBytes(directive).text() + " " + problem);
  }
}
