package dev.inodium.vfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable string of bytes: a name, or data read or written. Ordered as unsigned bytes. */
public final class Bytes implements Comparable<Bytes> {
  /** No bytes. */
  public static final Bytes EMPTY = new Bytes(new byte[0]);

  private final byte[] bytes;
  private int hash;
  private boolean knownAsFileName;

  private Bytes(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The text in UTF-8. */
  public static Bytes of(String text) {
    return new Bytes(text.getBytes(UTF_8));
  }

  /** A copy of the array. */
  public static Bytes copyOf(byte[] bytes) {
    return new Bytes(bytes.clone());
  }

  /** A copy of the array from {@code from} up to {@code to}. */
  public static Bytes copyOf(byte[] bytes, int from, int to) {
    Objects.checkFromToIndex(from, to, bytes.length);
    return new Bytes(Arrays.copyOfRange(bytes, from, to));
  }

  /** Consumes what remains in the buffer. */
  public static Bytes readFrom(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return new Bytes(bytes);
  }

  /** The names with a slash between each two, and one at the end if the length has room. */
  static Bytes joinedBySlashes(Bytes[] names, boolean leadingSlash, int length) {
    byte[] joined = new byte[length];
    Arrays.fill(joined, (byte) '/');
    int at = leadingSlash ? 1 : 0;
    for (Bytes name : names) {
      System.arraycopy(name.bytes, 0, joined, at, name.length());
      at += name.length() + 1;
    }
    return new Bytes(joined);
  }

  /** The number of bytes. */
  public int length() {
    return bytes.length;
  }

  /** Whether the length is 0. */
  public boolean isEmpty() {
    return bytes.length == 0;
  }

  /** The byte at the index. */
  public byte byteAt(int index) {
    return bytes[index];
  }

  /** The first index of the byte, or -1. */
  public int indexOf(byte wanted) {
    for (int i = 0; i < bytes.length; i++) {
      if (bytes[i] == wanted) {
        return i;
      }
    }
    return -1;
  }

  /** Remembered, since a listing asks it of the same names again and again. */
  boolean isFileName() {
    if (!knownAsFileName) {
      knownAsFileName = !isEmpty() && indexOf((byte) '/') < 0 && indexOf((byte) 0) < 0;
    }
    return knownAsFileName;
  }

  /** Whether these bytes begin with the prefix. */
  public boolean startsWith(Bytes prefix) {
    int length = prefix.length();
    return length <= bytes.length && Arrays.equals(bytes, 0, length, prefix.bytes, 0, length);
  }

  /** The bytes from {@code from} up to {@code to}. */
  public Bytes slice(int from, int to) {
    return from == 0 && to == bytes.length ? this : copyOf(bytes, from, to);
  }

  /** These bytes, then the others. */
  public Bytes concat(Bytes others) {
    byte[] joined = Arrays.copyOf(bytes, Math.addExact(bytes.length, others.length()));
    System.arraycopy(others.bytes, 0, joined, bytes.length, others.length());
    return new Bytes(joined);
  }

  /** These bytes, {@code count} times over. */
  public Bytes repeat(int count) {
    byte[] repeated = Arrays.copyOf(bytes, Math.multiplyExact(bytes.length, count));
    for (int done = bytes.length;
        done < repeated.length;
        done += Math.min(done, repeated.length - done)) {
      System.arraycopy(repeated, 0, repeated, done, Math.min(done, repeated.length - done));
    }
    return new Bytes(repeated);
  }

  /** A copy as an array. */
  public byte[] toByteArray() {
    return bytes.clone();
  }

  /** A read-only view. */
  public ByteBuffer asBuffer() {
    return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
  }

  /** Decoded as UTF-8, with U+FFFD for what is not. */
  public String text() {
    return new String(bytes, UTF_8);
  }

  @Override
  public int compareTo(Bytes other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof Bytes that && Arrays.equals(bytes, that.bytes));
  }

  @Override
  public int hashCode() {
    int known = hash;
    if (known == 0) {
      known = Arrays.hashCode(bytes);
      hash = known;
    }
    return known;
  }

  /** In quotes and with escapes, as scripts show bytes. */
  @Override
  public String toString() {
    StringBuilder out = new StringBuilder(bytes.length + 2).append('"');
    for (byte b : bytes) {
      switch (b) {
        case '\n' -> out.append("\\n");
        case '\t' -> out.append("\\t");
        case '\r' -> out.append("\\r");
        case '"', '\\' -> out.append('\\').append((char) b);
        default -> {
          if (b >= ' ' && b <= '~') {
            out.append((char) b);
          } else {
            HexFormat.of().toHexDigits(out.append("\\x"), b);
          }
        }
      }
    }
    return out.append('"').toString();
  }
}
