package dev.inodium.nio.jdk;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * The little of {@code sun.misc.Unsafe} that is needed, reached by name since javac warns of any
 * use of the class. Where the JVM refuses, every use throws a {@link LinkageError}.
 */
public final class UnsafeAccess {
  private static final Object UNSAFE;
  private static final MethodHandle OFFSET;
  private static final MethodHandle PUT;
  private static final MethodHandle ALLOCATE;

  static {
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      UNSAFE = instance.get(null);
      OFFSET = find(type, "objectFieldOffset", long.class, Field.class);
      PUT = find(type, "putObject", void.class, Object.class, long.class, Object.class);
      ALLOCATE = find(type, "allocateInstance", Object.class, Class.class);
    } catch (ReflectiveOperationException e) {
      throw refused(e);
    }
  }

  private UnsafeAccess() {}

  private static MethodHandle find(
      Class<?> type, String name, Class<?> result, Class<?>... parameters)
      throws ReflectiveOperationException {
    MethodHandle method =
        MethodHandles.lookup().findVirtual(type, name, methodType(result, parameters));
    return method.asType(method.type().changeParameterType(0, Object.class));
  }

  public static long offsetOf(String className, String field) {
    try {
      return (long) OFFSET.invokeExact(UNSAFE, Class.forName(className).getDeclaredField(field));
    } catch (Throwable e) {
      throw refused(e);
    }
  }

  /** Sets a reference field. Nothing checks that the holder and the value are of its types. */
  public static void set(Object holder, long offset, @Nullable Object value) {
    try {
      PUT.invokeExact(UNSAFE, holder, offset, value);
    } catch (Throwable e) {
      throw refused(e);
    }
  }

  static Object getStatic(Class<?> owner, String name) {
    try {
      Class<?> type = UNSAFE.getClass();
      Field field = owner.getDeclaredField(name);
      return find(type, "getObject", Object.class, Object.class, long.class)
          .invoke(
              UNSAFE,
              find(type, "staticFieldBase", Object.class, Field.class).invoke(UNSAFE, field),
              find(type, "staticFieldOffset", long.class, Field.class).invoke(UNSAFE, field));
    } catch (Throwable e) {
      throw refused(e);
    }
  }

  /** An instance on which no constructor has run. */
  static <T> T allocate(Class<T> type) {
    try {
      return type.cast(ALLOCATE.invokeExact(UNSAFE, type));
    } catch (Throwable e) {
      throw refused(e);
    }
  }

  private static Error refused(Throwable cause) {
    return cause instanceof VirtualMachineError exhausted
        ? exhausted
        : new LinkageError("sun.misc.Unsafe cannot be used", cause);
  }
}
