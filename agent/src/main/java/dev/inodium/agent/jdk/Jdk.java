package dev.inodium.agent.jdk;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Finds private members of the JDK. One that is missing is a {@link LinkageError}. */
public final class Jdk {
  /** A use of method handles. */
  public interface Invocation<T extends @Nullable Object> {
    T run() throws Throwable;
  }

  private static final class OwnLoader extends ClassLoader {
    OwnLoader() {
      super(null);
    }

    Class<?> define(byte[] code) {
      return defineClass(null, code, 0, code.length);
    }
  }

  private static volatile MethodHandles.@Nullable Lookup lookup;

  private Jdk() {}

  /**
   * Opens nothing to the application, whose reflection must fail in tests wherever it fails in
   * production.
   */
  public static void open(Instrumentation instrumentation) {
    lookup =
        call(
            () -> {
              try (InputStream code =
                  requireNonNull(Jdk.class.getResourceAsStream("TrustedLookupReader.class"))) {
                Class<?> reader = new OwnLoader().define(code.readAllBytes());
                instrumentation.redefineModule(
                    Object.class.getModule(),
                    Set.of(),
                    Map.of(),
                    Map.of("java.lang.invoke", Set.of(reader.getModule())),
                    Set.of(),
                    Map.of());
                return (MethodHandles.Lookup)
                    ((Callable<?>) reader.getConstructor().newInstance()).call();
              }
            });
  }

  public static MethodHandles.Lookup lookup() {
    return requireNonNull(lookup, "the agent is not installed");
  }

  public static Class<?> type(String name) {
    return call(() -> Class.forName(name, false, null));
  }

  public static VarHandle field(Class<?> owner, String name, Class<?> type) {
    return call(() -> lookup().findVarHandle(owner, name, type));
  }

  public static MethodHandle method(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    return call(() -> lookup().findVirtual(owner, name, methodType(result, parameters)));
  }

  public static MethodHandle staticMethod(
      String owner, String name, Class<?> result, Class<?>... parameters) {
    return call(() -> lookup().findStatic(type(owner), name, methodType(result, parameters)));
  }

  public static MethodHandle constructor(Class<?> owner, Class<?>... parameters) {
    return call(() -> lookup().findConstructor(owner, methodType(void.class, parameters)));
  }

  /** For what throws no checked exception. */
  public static <T extends @Nullable Object> T call(Invocation<T> invocation) {
    try {
      return invocation.run();
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError(e.toString(), e);
    }
  }
}
