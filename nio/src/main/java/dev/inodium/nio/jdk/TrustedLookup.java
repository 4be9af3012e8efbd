package dev.inodium.nio.jdk;

import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * Access to the private parts of the JDK. The agent grants it. Otherwise it is taken through {@code
 * sun.misc.Unsafe}, which makes newer JDKs print a warning.
 */
public final class TrustedLookup {
  private static volatile MethodHandles.@Nullable Lookup granted;

  private TrustedLookup() {}

  /** Called by the agent, once it reports every forcing of a mapping to {@code MappedMemory}. */
  public static void grant(MethodHandles.Lookup lookup) {
    granted = lookup;
  }

  public static boolean isGranted() {
    return granted != null;
  }

  /**
   * The lookup.
   *
   * @throws LinkageError if it was not granted and the JVM forbids Unsafe
   */
  public static MethodHandles.Lookup get() {
    MethodHandles.Lookup known = granted;
    return known != null
        ? known
        : (MethodHandles.Lookup) UnsafeAccess.getStatic(MethodHandles.Lookup.class, "IMPL_LOOKUP");
  }
}
