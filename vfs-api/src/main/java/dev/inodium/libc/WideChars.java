package dev.inodium.libc;

/** Turns UTF-8 into characters a byte at a time, as mbrtowc(3) does. */
final class WideChars {
  private static final int[] SMALLEST_OF_LENGTH = {
    0, 1, 0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000
  };

  private final StringBuilder text = new StringBuilder();
  private int count;
  private int code;
  private int length;
  private int missing;

  /** Takes the next byte, and says whether it is legal there. Like glibc, it refuses a NUL. */
  boolean add(int b) {
    int ones = Integer.numberOfLeadingZeros(~b << 24);
    if (missing > 0) {
      if (ones != 1) {
        return false;
      }
      code = code << 6 | (b & 0x3f);
    } else if (ones == 1 || b == 0xc0 || b == 0xc1 || ones >= SMALLEST_OF_LENGTH.length) {
      return false;
    } else {
      length = Math.max(1, ones);
      missing = length;
      code = b & (0x7f >> ones);
    }
    return --missing > 0 || finish();
  }

  private boolean finish() {
    if (code < SMALLEST_OF_LENGTH[length]
        || !Character.isValidCodePoint(code)
        || Character.getType(code) == Character.SURROGATE) {
      return false;
    }
    text.appendCodePoint(code);
    count++;
    return true;
  }

  /** Whether a character is begun and not finished. */
  boolean isPartial() {
    return missing > 0;
  }

  int count() {
    return count;
  }

  String text() {
    return text.toString();
  }
}
