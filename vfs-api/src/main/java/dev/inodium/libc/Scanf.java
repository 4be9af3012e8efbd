package dev.inodium.libc;

import dev.inodium.libc.ScanFormat.Directive;
import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.Bytes;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One run of scanf(3). It looks one byte ahead and never goes back, so a failed match may have
 * taken some input.
 */
final class Scanf {
  /** Gives the next byte or EOF, and takes it if asked to. */
  interface Source {
    int next(boolean take);
  }

  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)(e[-+]?\\d+)?");
  private static final Pattern HEXADECIMAL =
      Pattern.compile("[-+]?0x(\\p{XDigit}++\\.?\\p{XDigit}*+|\\.\\p{XDigit}++)(p[-+]?\\d+)?");

  private Scanf() {}

  static Scanned scan(Bytes input, String format) {
    ByteBuffer rest = input.asBuffer();
    return scan(
        take -> {
          int c = rest.hasRemaining() ? rest.get(rest.position()) & 0xff : 0;
          if (c != 0 && take) {
            rest.get();
          }
          return c == 0 ? Stdio.EOF : c;
        },
        format);
  }

  static Scanned scan(Source source, String format) {
    Fields fields = new Fields(source);
    SortedMap<Integer, Object> values = new TreeMap<>();
    int count = 0;
    for (Directive directive : ScanFormat.parse(format)) {
      char conversion = directive.conversion();
      if ("c[n=".indexOf(conversion) < 0) {
        fields.skipSpace();
      }
      if (conversion == ScanFormat.SPACE) {
        continue;
      }
      if (conversion != 'n' && source.next(false) == Stdio.EOF) {
        count = count == 0 ? Stdio.EOF : count;
        break;
      }
      Object value = fields.read(directive);
      if (value == null) {
        break;
      }
      if (directive.position() >= 0) {
        values.put(directive.position(), value);
        count += conversion == 'n' ? 0 : 1;
      }
    }
    return new Scanned(format, count, values, fields.illegalSequence);
  }

  /** Reads one field after another. */
  private static final class Fields {
    private final Source source;
    private final StringBuilder field = new StringBuilder();
    private int room;
    private int consumed;
    private boolean illegalSequence;

    Fields(Source source) {
      this.source = source;
    }

    void skipSpace() {
      start(Integer.MAX_VALUE);
      takeAll(ScanFormat::isSpace);
    }

    private void start(int width) {
      field.setLength(0);
      room = width;
    }

    private boolean take(IntPredicate wanted) {
      int c = room > 0 ? source.next(false) : Stdio.EOF;
      if (c == Stdio.EOF || !wanted.test(c)) {
        return false;
      }
      field.append((char) source.next(true));
      room--;
      consumed++;
      return true;
    }

    private boolean takeOneOf(String choices) {
      return take(c -> choices.indexOf(c) >= 0);
    }

    private boolean takeAll(IntPredicate wanted) {
      boolean any = false;
      while (take(wanted)) {
        any = true;
      }
      return any;
    }

    /** As in glibc, the letter that spoils a word is taken too. */
    private boolean takeWord(String word) {
      for (int i = 0; i < word.length(); i++) {
        if (!take(c -> true) || (field.charAt(field.length() - 1) | 0x20) != word.charAt(i)) {
          return false;
        }
      }
      return true;
    }

    /** The value, or null if the input does not match. */
    @Nullable Object read(Directive directive) {
      char conversion = directive.conversion();
      start(directive.width() > 0 ? directive.width() : conversion == 'c' ? 1 : Integer.MAX_VALUE);
      if (directive.isWide()) {
        return wide(directive);
      }
      return switch (conversion) {
        case ScanFormat.LITERAL, '%' -> text(take(directive.set()::get));
        case '[' -> text(takeAll(directive.set()::get));
        case 's' -> text(takeAll(c -> !ScanFormat.isSpace(c)));
        case 'c' -> text(takeAll(c -> true));
        case 'n' -> narrow(consumed, true, directive.length());
        case 'd' -> integer(10, true, directive.length());
        case 'i' -> integer(0, true, directive.length());
        case 'u' -> integer(10, false, directive.length());
        case 'o' -> integer(8, false, directive.length());
        case 'x', 'X' -> integer(16, false, directive.length());
        case 'p' ->
            room >= "(nil)".length() && takeOneOf("(")
                ? (takeWord("nil)") ? (Object) 0L : null)
                : integer(16, false, "l");
        default -> real(directive.length().isEmpty());
      };
    }

    private @Nullable Bytes text(boolean matched) {
      return matched ? ByteStrings.toBytes(field.toString()) : null;
    }

    /** Reads characters, which the width then counts. A set still holds bytes, as in glibc. */
    private @Nullable String wide(Directive directive) {
      int most = room;
      room = Integer.MAX_VALUE;
      WideChars chars = new WideChars();
      IntPredicate wanted =
          switch (directive.conversion()) {
            case '[' -> directive.set()::get;
            case 's' -> c -> chars.isPartial() || !ScanFormat.isSpace(c);
            default -> c -> true;
          };
      while (!illegalSequence && chars.count() < most && take(wanted)) {
        illegalSequence = !chars.add(field.charAt(field.length() - 1));
      }
      illegalSequence |= chars.isPartial();
      return illegalSequence || chars.count() == 0 ? null : chars.text();
    }

    private @Nullable Object integer(int given, boolean signed, String length) {
      boolean negative = takeOneOf("+-") && field.charAt(0) == '-';
      boolean zero = takeOneOf("0");
      boolean hex = zero && (given == 0 || given == 16) && takeOneOf("xX");
      int radix = hex ? 16 : given != 0 ? given : zero ? 8 : 10;
      int from = field.length();
      boolean digits = takeAll(c -> Character.digit(c, radix) >= 0);
      // glibc looks past a field that its width ended, which can set the end-of-file flag.
      source.next(false);
      if (!digits && !zero) {
        return null;
      }
      // Out of range is the nearest long, as in strtol, and is then cut to size.
      BigInteger value = BigInteger.ZERO;
      for (int i = from; i < field.length() && value.bitLength() <= Long.SIZE; i++) {
        value =
            value
                .multiply(BigInteger.valueOf(radix))
                .add(BigInteger.valueOf(Character.digit(field.charAt(i), radix)));
      }
      if (value.bitLength() > (signed ? Long.SIZE - 1 : Long.SIZE)) {
        return narrow(!signed ? -1 : negative ? Long.MIN_VALUE : Long.MAX_VALUE, signed, length);
      }
      return narrow(negative ? -value.longValue() : value.longValue(), signed, length);
    }

    /** What a variable of the conversion's C type holds. */
    private static Object narrow(long value, boolean signed, String length) {
      return switch (length) {
        case "hh" -> signed ? (int) (byte) value : Byte.toUnsignedInt((byte) value);
        case "h" -> signed ? (int) (short) value : Short.toUnsignedInt((short) value);
        case "" -> signed ? (Object) (int) value : new Scanned.UnsignedInt((int) value);
        default -> value;
      };
    }

    private @Nullable Object real(boolean single) {
      String sign = takeOneOf("+-") ? field.toString() : "";
      String text;
      if (takeOneOf("nN")) {
        text = takeWord("an") ? "NaN" : null;
      } else if (takeOneOf("iI")) {
        text = takeWord("nf") && (!takeOneOf("iI") || takeWord("nity")) ? sign + "Infinity" : null;
      } else {
        text = finite(sign);
      }
      if (text == null) {
        return null;
      }
      int direction = sign.equals("-") ? -1 : 1;
      return single
          ? (Object) Math.copySign(Float.parseFloat(text), (float) direction)
          : (Object) Math.copySign(Double.parseDouble(text), (double) direction);
    }

    /**
     * Takes all that could begin a number, and gives the part of it that is one, as Java spells it.
     */
    private @Nullable String finite(String sign) {
      boolean zero = takeOneOf("0");
      boolean hex = zero && room > 1 && takeOneOf("xX");
      int from = field.length();
      IntPredicate digit = c -> Character.digit(c, hex ? 16 : 10) >= 0;
      boolean digits = takeAll(digit) || (zero && !hex);
      if (takeOneOf(".")) {
        digits |= takeAll(digit);
      }
      if (digits && takeOneOf(hex ? "pP" : "eE")) {
        takeOneOf("+-");
        takeAll(c -> c >= '0' && c <= '9');
      }
      Matcher number =
          (hex ? HEXADECIMAL : DECIMAL).matcher(field.toString().toLowerCase(Locale.ROOT));
      if (!number.lookingAt()) {
        return hex && field.length() > from ? sign + "0" : null;
      }
      return number.group() + (hex && number.group(2) == null ? "p0" : "");
    }
  }
}
