package dev.inodium.vfs.notation;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One parameter of a call: its Java type, and how scripts write it.
 *
 * @param omitted the argument when a script leaves it out, or null if it must be given
 */
record Parameter<T>(
    String name,
    Class<T> type,
    Reader<T> reader,
    Function<T, String> printer,
    @Nullable T omitted) {
  interface Reader<T> {
    T read(Value value) throws SyntaxError;
  }

  Parameter(String name, Class<T> type, Reader<T> reader, Function<T, String> printer) {
    this(name, type, reader, printer, null);
  }

  Parameter<T> named(String other) {
    return new Parameter<>(other, type, reader, printer, omitted);
  }

  Parameter<T> orElse(T value) {
    return new Parameter<>(name, type, reader, printer, value);
  }

  String print(Object argument) {
    return printer.apply(type.cast(argument));
  }

  /** The type as a method declares it. */
  Class<?> declaredType() {
    return java.lang.invoke.MethodType.methodType(type).unwrap().returnType();
  }
}
