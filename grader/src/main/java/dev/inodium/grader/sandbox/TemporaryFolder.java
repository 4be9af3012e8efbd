package dev.inodium.grader.sandbox;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A folder that goes when it is closed, or when the JVM is told to end. */
public final class TemporaryFolder implements AutoCloseable {
  private static final Set<TemporaryFolder> OPEN = ConcurrentHashMap.newKeySet();
  private static volatile boolean ending;

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  ending = true;
                  OPEN.forEach(TemporaryFolder::close);
                },
                "removal of temporary folders"));
  }

  private final Path path;

  public TemporaryFolder() throws IOException {
    path = Files.createTempDirectory("inodium").toRealPath();
    OPEN.add(this);
  }

  /** Whether the folders are being removed under those who use them. */
  public static boolean isEnding() {
    return ending;
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    try (Stream<Path> files = Files.walk(path)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException | UncheckedIOException e) {
      // What a submission has made impossible to remove must not stop the grading.
    }
    OPEN.remove(this);
  }
}
