package dev.inodium.nio.jdk;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;

/**
 * The little of {@code sun.misc.Unsafe} that is needed, for the JDKs on which it is silent. It is
 * reached by reflection, since javac warns of any use of the class.
 */
public final class PrivateFields {
  private PrivateFields() {}

  /** Sets a field that holds a reference: {@code (Object holder, Object value) -> void}. */
  public static MethodHandle setter(Class<?> type, String name)
      throws ReflectiveOperationException {
    Object unsafe = unsafe();
    Object offset =
        unsafe
            .getClass()
            .getMethod("objectFieldOffset", Field.class)
            .invoke(unsafe, type.getDeclaredField(name));
    return MethodHandles.insertArguments(
        MethodHandles.lookup()
            .bind(
                unsafe,
                "putObject",
                methodType(void.class, Object.class, long.class, Object.class)),
        1,
        offset);
  }

  /** Makes an instance without running a constructor: {@code () -> Object}. */
  static MethodHandle allocator(Class<?> type) throws ReflectiveOperationException {
    return MethodHandles.lookup()
        .bind(unsafe(), "allocateInstance", methodType(Object.class, Class.class))
        .bindTo(type);
  }

  private static Object unsafe() throws ReflectiveOperationException {
    Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    return instance.get(null);
  }
}
