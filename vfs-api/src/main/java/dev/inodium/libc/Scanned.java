package dev.inodium.libc;

import dev.inodium.vfs.Bytes;
import java.util.List;
import java.util.SortedMap;

/**
 * What a scanf call gave: C's return value, and what C stores through its pointers.
 *
 * <p>An index counts those pointers from 0, so {@code %2$d} has index 1, {@code %n} has one and
 * {@code %*d} has none. A getter throws {@link FormatException} if nothing was stored there, or
 * something of another type.
 */
public final class Scanned {
  /** C's {@code unsigned int}, which no type of Java matches. */
  record UnsignedInt(int bits) {
    @Override
    public String toString() {
      return Integer.toUnsignedString(bits);
    }
  }

  private final String format;
  private final int count;
  private final SortedMap<Integer, Object> values;

  /** Whether the scan stopped at bytes that are no character. */
  final boolean illegalSequence;

  Scanned(String format, int count, SortedMap<Integer, Object> values, boolean illegalSequence) {
    this.illegalSequence = illegalSequence;
    this.format = format;
    this.count = count;
    this.values = values;
  }

  /**
   * How many conversions were stored, {@code %n} aside, or {@link Stdio#EOF} if the input ended
   * before any was.
   */
  public int count() {
    return count;
  }

  /** Whether the scan got as far as storing this value. */
  public boolean has(int index) {
    return values.containsKey(index);
  }

  /**
   * The value of a conversion no wider than {@code int}. An {@code unsigned int} of 2^31 or more
   * keeps its bits and so is negative; {@link #getLong} gives its value.
   */
  public int getInt(int index) {
    Object value = value(index, "an int", Integer.class, UnsignedInt.class);
    return value instanceof UnsignedInt unsigned ? unsigned.bits() : (Integer) value;
  }

  /**
   * The value of an integer conversion. An {@code unsigned long} of 2^63 or more keeps its bits, as
   * in {@link Long#parseUnsignedLong(String)}.
   */
  public long getLong(int index) {
    Object value = value(index, "a long", Long.class, Integer.class, UnsignedInt.class);
    return value instanceof UnsignedInt unsigned
        ? Integer.toUnsignedLong(unsigned.bits())
        : ((Number) value).longValue();
  }

  /** The value of a floating-point conversion, which without {@code l} was rounded to a float. */
  public double getDouble(int index) {
    return ((Number) value(index, "a double", Double.class, Float.class)).doubleValue();
  }

  /**
   * The value of {@code %s}, {@code %c} or {@code %[}, without a final NUL. Wide characters are in
   * UTF-8.
   */
  public Bytes getBytes(int index) {
    Object value = value(index, "a string", Bytes.class, String.class);
    return value instanceof Bytes bytes ? bytes : Bytes.of((String) value);
  }

  /** As {@link #getBytes}, read as UTF-8. */
  public String getString(int index) {
    return getBytes(index).text();
  }

  private Object value(int index, String wanted, Class<?>... types) {
    Object value = values.get(index);
    if (value == null) {
      throw new FormatException(
          format,
          "there is no value "
              + index
              + " among those stored, "
              + values.keySet()
              + "; check count() first");
    }
    if (!List.of(types).contains(value.getClass())) {
      throw new FormatException(
          format,
          "value " + index + " is of type " + value.getClass().getSimpleName() + ", not " + wanted);
    }
    return value;
  }

  @Override
  public String toString() {
    return count + " " + values;
  }
}
