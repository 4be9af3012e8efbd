package dev.inodium.libc;

import dev.inodium.vfs.Bytes;
import java.util.List;

/**
 * What a scanf call gave: C's return value, and in order what C stores through its pointers.
 *
 * <p>An integer is a {@code Byte}, {@code Short}, {@code Integer} or {@code Long} as its length
 * modifier says; {@code %f} is a {@code Float} and {@code %lf} a {@code Double}; {@code %s}, {@code
 * %c} and {@code %[} are {@link Bytes}, and with {@code l} a {@code String}.
 */
public final class Scanned {
  private final String format;
  private final int count;
  private final List<Object> values;

  /** Whether the scan stopped at bytes that are no character. */
  final boolean illegalSequence;

  Scanned(String format, int count, List<Object> values, boolean illegalSequence) {
    this.illegalSequence = illegalSequence;
    this.format = format;
    this.count = count;
    this.values = List.copyOf(values);
  }

  /**
   * How many conversions were stored, {@code %n} aside, or {@link Stdio#EOF} if the input ended
   * before any was.
   */
  public int count() {
    return count;
  }

  /** The stored values, those of {@code %n} among them. */
  public List<Object> values() {
    return values;
  }

  /** The value at the index, from 0, of a conversion no wider than {@code int}. */
  public int getInt(int index) {
    return ((Number) value(index, "an int", Integer.class, Short.class, Byte.class)).intValue();
  }

  /** The value of an integer conversion. */
  public long getLong(int index) {
    return ((Number) value(index, "a long", Long.class, Integer.class, Short.class, Byte.class))
        .longValue();
  }

  /** The value of a floating-point conversion. */
  public double getDouble(int index) {
    return ((Number) value(index, "a double", Double.class, Float.class)).doubleValue();
  }

  /** The value of {@code %s}, {@code %c} or {@code %[}, read as UTF-8. */
  public String getString(int index) {
    Object value = value(index, "a string", Bytes.class, String.class);
    return value instanceof Bytes bytes ? bytes.text() : (String) value;
  }

  private Object value(int index, String wanted, Class<?>... types) {
    if (index < 0 || index >= values.size()) {
      throw new FormatException(
          format,
          "there is no value "
              + index
              + ", since "
              + values.size()
              + " were stored; check count() first");
    }
    Object value = values.get(index);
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
