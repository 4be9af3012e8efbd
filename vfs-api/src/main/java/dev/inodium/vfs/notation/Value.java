package dev.inodium.vfs.notation;

import dev.inodium.vfs.Bytes;
import java.util.List;
import java.util.Map;

/** An argument or result as it was written, before a call gives it a type. */
sealed interface Value {
  /** Where it begins in its line, from 0. */
  int at();

  /** A number, a constant, or several joined by {@code |}. */
  record Numeral(int at, long value) implements Value {}

  /** A name that stands for no number: NULL, UTIME_NOW or UTIME_OMIT. */
  record Word(int at, String word) implements Value {}

  /** Variables, of which there is nearly always one, joined by {@code |} with constant bits. */
  record Variable(int at, List<String> names, long bits) implements Value {}

  /** A name after {@code &}. */
  record Address(int at, String name) implements Value {}

  record Text(int at, Bytes bytes) implements Value {}

  record Sequence(int at, List<Value> items) implements Value {}

  record Fields(int at, Map<String, Value> fields) implements Value {}
}
