package dev.inodium.libc;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/**
 * The digits of a finite, non-negative double. C rounds the exact binary value, half to even, which
 * {@code String.format} does not.
 */
final class FloatText {
  private static final int FRACTION_BITS = 52;
  private static final int HEX_DIGITS = FRACTION_BITS / 4;

  /** No double has more digits than this, so the rest are zeros that need no arithmetic. */
  private static final int MOST_DIGITS = 1100;

  private FloatText() {}

  /** In lower case and without {@code 0x}. A negative precision is none. */
  static String of(double value, char conversion, int precision, boolean alternate) {
    int digits = precision < 0 ? 6 : precision;
    BigDecimal exact = new BigDecimal(value);
    return switch (conversion) {
      case 'f' -> fixed(exact, digits, alternate);
      case 'e' -> scientific(exact, digits, alternate);
      case 'g' -> general(exact, Math.max(1, digits), alternate);
      default -> hexadecimal(value, precision, alternate);
    };
  }

  private static String fixed(BigDecimal value, int digits, boolean alternate) {
    int real = Math.min(digits, MOST_DIGITS);
    return value.setScale(real, RoundingMode.HALF_EVEN).toPlainString()
        + "0".repeat(digits - real)
        + (digits == 0 && alternate ? "." : "");
  }

  private static int exponent(BigDecimal value, int significant) {
    BigDecimal rounded = value.round(new MathContext(significant, RoundingMode.HALF_EVEN));
    return value.signum() == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
  }

  private static String scientific(BigDecimal value, int digits, boolean alternate) {
    int exponent = exponent(value, digits + 1);
    return fixed(value.scaleByPowerOfTen(-exponent), digits, alternate)
        + String.format(Locale.ROOT, "e%+03d", exponent);
  }

  private static String general(BigDecimal value, int significant, boolean alternate) {
    int digits = alternate ? significant : Math.min(significant, MOST_DIGITS);
    int exponent = exponent(value, digits);
    if (exponent == digits && value.precision() - value.scale() == digits) {
      // When only rounding carries it out of the fixed form, glibc drops the zeros that # should
      // keep.
      return scientific(value, 0, alternate);
    }
    String text =
        exponent < -4 || exponent >= digits
            ? scientific(value, digits - 1, alternate)
            : fixed(value, digits - 1 - exponent, alternate);
    return alternate || !text.contains(".") ? text : text.replaceFirst("\\.?0*(e.*)?$", "$1");
  }

  private static String hexadecimal(double value, int precision, boolean alternate) {
    long bits = Double.doubleToRawLongBits(value);
    long mantissa =
        (bits & ((1L << FRACTION_BITS) - 1))
            | (value >= Double.MIN_NORMAL ? 1L << FRACTION_BITS : 0);
    int exponent = value == 0 ? 0 : Math.max(Math.getExponent(value), Double.MIN_EXPONENT);
    if (precision >= 0 && precision < HEX_DIGITS) {
      int dropped = 4 * (HEX_DIGITS - precision);
      mantissa += (1L << (dropped - 1)) - 1 + ((mantissa >> dropped) & 1);
    }
    String all = String.format("%014x", mantissa);
    String fraction =
        precision < 0
            ? all.substring(1).replaceFirst("0+$", "")
            : (all.substring(1) + "0".repeat(precision)).substring(0, precision);
    return all.charAt(0)
        + (fraction.isEmpty() && !alternate ? "" : ".")
        + fraction
        + String.format(Locale.ROOT, "p%+d", exponent);
  }
}
