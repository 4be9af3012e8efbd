package dev.inodium.nio.jdk;

import java.nio.file.NoSuchFileException;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Before Java 20, {@code Files.exists} learns of a missing file from an exception that it throws
 * away, and filling in the stack trace is nearly all its cost. This makes one without. A subclass
 * could skip the trace too, but would not be the class that the JDK throws.
 */
public final class QuietMiss {
  private record Offsets(long file, long cause, long trace, long suppressed) {}

  private static final StackTraceElement[] NO_TRACE = {};
  private static final @Nullable Offsets OFFSETS =
      Quirks.EXISTS_ASKS_THE_PROVIDER ? null : findOffsets();

  private QuietMiss() {}

  private static @Nullable Offsets findOffsets() {
    try {
      return new Offsets(
          UnsafeAccess.offsetOf("java.nio.file.FileSystemException", "file"),
          UnsafeAccess.offsetOf("java.lang.Throwable", "cause"),
          UnsafeAccess.offsetOf("java.lang.Throwable", "stackTrace"),
          UnsafeAccess.offsetOf("java.lang.Throwable", "suppressedExceptions"));
    } catch (LinkageError e) {
      return null;
    }
  }

  /** As {@code new NoSuchFileException(file)}, but its stack trace may be empty. */
  public static NoSuchFileException of(String file) {
    if (OFFSETS == null) {
      return new NoSuchFileException(file);
    }
    NoSuchFileException miss = UnsafeAccess.allocate(NoSuchFileException.class);
    UnsafeAccess.set(miss, OFFSETS.file(), file);
    // What Throwable's constructor leaves, so that initCause and addSuppressed work.
    UnsafeAccess.set(miss, OFFSETS.cause(), miss);
    UnsafeAccess.set(miss, OFFSETS.trace(), NO_TRACE);
    UnsafeAccess.set(miss, OFFSETS.suppressed(), Collections.emptyList());
    return miss;
  }
}
