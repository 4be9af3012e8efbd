package dev.inodium.nio.jdk;

import java.lang.invoke.MethodHandle;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Before Java 20, {@code Files.exists} learns of a missing file from an exception that it throws
 * away, and filling in the stack trace is nearly all its cost. This makes one without. A subclass
 * could skip the trace too, but would not be the class that the JDK throws.
 */
public final class QuietMiss {
  private record Maker(
      MethodHandle allocate,
      MethodHandle file,
      MethodHandle cause,
      MethodHandle trace,
      MethodHandle suppressed) {}

  private static final StackTraceElement[] NO_TRACE = {};
  private static final @Nullable Maker MAKER = Quirks.EXISTS_ASKS_THE_PROVIDER ? null : findMaker();

  private QuietMiss() {}

  private static @Nullable Maker findMaker() {
    try {
      return new Maker(
          PrivateFields.allocator(NoSuchFileException.class),
          PrivateFields.setter(FileSystemException.class, "file"),
          PrivateFields.setter(Throwable.class, "cause"),
          PrivateFields.setter(Throwable.class, "stackTrace"),
          PrivateFields.setter(Throwable.class, "suppressedExceptions"));
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }

  /** As {@code new NoSuchFileException(file)}, but its stack trace may be empty. */
  public static NoSuchFileException of(String file) {
    if (MAKER == null) {
      return new NoSuchFileException(file);
    }
    try {
      Object miss = MAKER.allocate.invokeExact();
      MAKER.file.invokeExact(miss, (Object) file);
      // What Throwable's constructor leaves, so that initCause and addSuppressed work.
      MAKER.cause.invokeExact(miss, miss);
      MAKER.trace.invokeExact(miss, (Object) NO_TRACE);
      MAKER.suppressed.invokeExact(miss, (Object) Collections.emptyList());
      return (NoSuchFileException) miss;
    } catch (Throwable e) {
      return new NoSuchFileException(file);
    }
  }
}
