package dev.inodium.grader;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.tomlj.Toml;

/**
 * What is graded and how.
 *
 * @param visibility when Gradescope shows a report, in its words
 * @param callTime how long a model may take for one answer
 * @param totalTime how long it may take in all
 * @param scripts the instructor's files and folders that it names
 * @param isBlank whether its file sets nothing
 */
public record Rubric(
    Map<Topic, Setting> topics,
    String visibility,
    Duration callTime,
    Duration totalTime,
    long memoryBytes,
    List<Path> scripts,
    boolean isBlank) {
  /** What students see of a failure. Each includes the one before. */
  enum Show {
    MARKS,
    RULES,
    SCRIPTS
  }

  record Setting(double weight, boolean strict, Show show, String visibility) {}

  /** Every topic, for 100 marks in all. */
  public static Rubric standard() {
    return new RubricReader("").read(Toml.parse(""));
  }

  /**
   * Reads the file of this name, and the scripts that it names. Throws IllegalArgumentException,
   * with the file and line, for a mistake.
   */
  public static Rubric read(String name, InputStream in) throws IOException {
    return new RubricReader(name).read(in);
  }

  Setting of(Topic topic) {
    return requireNonNull(topics.get(topic));
  }

  double weightOf(Collection<Topic> some) {
    return some.stream().mapToDouble(topic -> of(topic).weight()).sum();
  }
}
