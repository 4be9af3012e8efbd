package dev.inodium.libc;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.Bytes;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** One line of a case. Strings are bytes, one char each. */
record Op(String name, List<Object> arguments) {
  /** A {@code wchar_t} string. */
  record Wide(String text) {}

  static Op of(String name, Object... arguments) {
    return new Op(name, List.of(arguments));
  }

  Bytes bytes(int index) {
    return ByteStrings.toBytes(text(index));
  }

  String text(int index) {
    return (String) arguments.get(index);
  }

  int number(int index) {
    return (Integer) arguments.get(index);
  }

  boolean is(String... names) {
    return List.of(names).contains(name);
  }

  /** As driver.c reads it. */
  String encode() {
    StringJoiner line = new StringJoiner(" ", "", "\n").add(name);
    for (Object argument : arguments) {
      line.add(
          argument instanceof String text
              ? "x" + HexFormat.of().formatHex(ByteStrings.toBytes(text).toByteArray())
              : argument instanceof Wide wide
                  ? "w" + HexFormat.of().formatHex(Bytes.of(wide.text()).toByteArray())
                  : argument instanceof Double real
                      ? "d" + Double.doubleToRawLongBits(real)
                      : argument.toString());
    }
    return line.toString();
  }

  @Override
  public String toString() {
    return arguments.stream()
        .map(
            a ->
                !(a instanceof String text)
                    ? a.toString()
                    : text.length() > 80
                        ? "<" + text.length() + " bytes>"
                        : ByteStrings.toBytes(text).toString())
        .collect(Collectors.joining(", ", name + "(", ")"));
  }
}
