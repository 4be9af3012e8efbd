package dev.inodium.cli;

import dev.inodium.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A folder for each test, and ways to hand models in and grade them as real child processes. */
abstract class OnGradedFolder {
  static final Path EXAMPLES = Path.of("../docs/examples");
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  static final String CLASS_PATH = System.getProperty("java.class.path");

  static final String SAYS_ZERO = "while read -r line; do echo 0; done";

  @TempDir Path folder;

  static Invocation grade(Object... arguments) {
    return Invocation.of(
        "",
        Stream.concat(Stream.of("grade"), Stream.of(arguments).map(String::valueOf))
            .toArray(String[]::new));
  }

  @BeforeEach
  void needsAShell() {
    Needs.linux();
    Needs.programs("sh", "true");
  }

  /** Grades {@code inodium serve}. The report is in JSON. */
  static Invocation gradeServe(List<Object> options, String... ofServe) {
    List<Object> words = new ArrayList<>(options);
    words.addAll(List.of("--format", "json", "--", JAVA, "-XX:TieredStopAtLevel=1"));
    words.addAll(List.of("-cp", CLASS_PATH, Main.class.getName(), "serve"));
    words.addAll(List.of(ofServe));
    return grade(words.toArray());
  }

  Path oneTopic(String show) throws IOException {
    return Files.writeString(folder.resolve("r.toml"), "show = '" + show + "'\ntopics.umask = 1");
  }

  void submit(String student, String file, String text) throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("class").resolve(student)).resolve(file), text);
  }
}
