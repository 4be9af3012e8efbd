package dev.inodium.benchmarks;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What one test of file-handling code does: 36 files in 6 directories, and a mix of calls. */
final class TypicalWork {
  private static final List<String> DIRECTORIES =
      List.of("config", "data/in", "data/out", "logs", "src/main/app", "src/test/app");
  private static final List<String> NAMES =
      List.of("a.txt", "index.json", "Main.java", "notes.md", "run-17.log", "settings.properties");
  private static final String LINE = "key = a value of a usual length\n";
  private static final List<String> TEXTS = List.of(LINE, LINE.repeat(10), LINE.repeat(100));

  private TypicalWork() {}

  /** Returns a sum of what it saw, so that no result goes unused. */
  static long run(Path top) throws IOException {
    int written = 0;
    for (String directory : DIRECTORIES) {
      Path made = Files.createDirectories(top.resolve(directory));
      for (String name : NAMES) {
        Files.writeString(made.resolve(name), TEXTS.get(written++ % TEXTS.size()));
      }
    }
    long seen = 0;
    // The directory changes from each file to the next.
    for (String name : NAMES) {
      for (String directory : DIRECTORIES) {
        Path file = top.resolve(directory).resolve(name);
        seen += Files.isRegularFile(file) ? Files.readString(file).length() : 0;
      }
    }
    for (String name : DIRECTORIES) {
      Path directory = top.resolve(name);
      Path saved = directory.resolve("index.json");
      seen += Files.exists(directory.resolve("index.lock")) ? 1 : 0;
      Files.copy(saved, directory.resolve("index.old"));
      Files.move(
          Files.writeString(directory.resolve("index.new"), LINE),
          saved,
          ATOMIC_MOVE,
          REPLACE_EXISTING);
      seen += Files.size(Files.writeString(directory.resolve("run-17.log"), LINE, APPEND));
      Files.delete(directory.resolve("a.txt"));
      try (Stream<Path> entries = Files.list(directory)) {
        seen += entries.count();
      }
    }
    try (Stream<Path> all = Files.walk(top)) {
      return seen + all.count();
    }
  }
}
