package dev.inodium.grader;

import static java.util.Objects.requireNonNull;

import dev.inodium.shell.text.PipedLines;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * What is graded and how.
 *
 * @param callTime how long a model may take for one answer
 * @param totalTime how long it may take in all
 */
public record Rubric(
    Map<CourseTopic, Setting> topics, Duration callTime, Duration totalTime, long memoryBytes) {
  private static final int LARGEST_FILE = 1 << 20;

  /** What students see of a failure. Each includes the one before. */
  enum Show {
    MARKS,
    RULES,
    SCRIPTS
  }

  record Setting(double weight, boolean strict, Show show) {}

  /** Every topic, for 100 marks in all. */
  public static Rubric standard() {
    return new Reader("").read(Toml.parse(""));
  }

  /** Throws IllegalArgumentException, with the file and line, for a mistake. */
  public static Rubric read(String name, InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(LARGEST_FILE + 1);
    if (bytes.length > LARGEST_FILE) {
      throw new IllegalArgumentException(
          name + ":1:1: a rubric has at most " + LARGEST_FILE + " bytes");
    }
    PipedLines lines = new PipedLines(new ByteArrayInputStream(bytes));
    List<String> text = new ArrayList<>();
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!PipedLines.isReadable(line)) {
        throw new IllegalArgumentException(
            name
                + ":"
                + (text.size() + 1)
                + ":1: the line is not valid Unicode; save the file as UTF-8");
      }
      text.add(line.replaceFirst("^\ufeff", ""));
    }
    Reader reader = new Reader(name);
    TomlParseResult toml;
    try {
      toml = Toml.parse(String.join("\n", text) + "\n");
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException(name + ":1:1: values are nested too deeply", e);
    }
    if (toml.hasErrors()) {
      String problem = String.valueOf(toml.errors().get(0).getMessage());
      throw reader.mistake(
          toml.errors().get(0).position(),
          problem
              + (problem.endsWith("expected a value")
                  ? "; words go in straight double quotes"
                  : ""));
    }
    return reader.read(toml);
  }

  Setting of(CourseTopic area) {
    return requireNonNull(topics.get(area));
  }

  double weightOf(Collection<CourseTopic> areas) {
    return areas.stream().mapToDouble(area -> of(area).weight()).sum();
  }

  private record Reader(String file) {
    Rubric read(TomlTable toml) {
      requireOnly(toml, "strictness", "show", "topics", "limits");
      Setting general = setting(toml, new Setting(0, false, Show.SCRIPTS));
      TomlTable listed = table(toml, "topics");
      requireOnly(
          listed,
          Stream.of(CourseTopic.values()).map(CourseTopic::toString).toArray(String[]::new));
      Map<CourseTopic, Setting> topics = new EnumMap<>(CourseTopic.class);
      for (CourseTopic area : CourseTopic.values()) {
        String key = area.toString();
        Setting usual = new Setting(area.defaultWeight, general.strict(), general.show());
        if (listed.isTable(key)) {
          requireOnly(table(listed, key), "weight", "strictness", "show");
          topics.put(area, setting(table(listed, key), usual));
        } else if (listed.contains(key) || !toml.contains("topics")) {
          topics.put(
              area,
              new Setting(
                  number(listed, key, usual.weight(), 0, 1e6), usual.strict(), usual.show()));
        }
      }
      topics.values().removeIf(setting -> setting.weight() == 0);
      if (topics.isEmpty()) {
        throw mistake(
            toml.inputPositionOf("topics"),
            "no topic has a weight; give one, or leave [topics] out to grade all");
      }
      TomlTable limits = table(toml, "limits");
      requireOnly(limits, "call-seconds", "total-seconds", "memory-mib");
      return new Rubric(
          topics,
          seconds(number(limits, "call-seconds", 3, 0.1, 3600)),
          seconds(number(limits, "total-seconds", 120, 1, 86400)),
          (long) number(limits, "memory-mib", 1024, 64, 1 << 20) << 20);
    }

    private static Duration seconds(double seconds) {
      return Duration.ofMillis((long) (seconds * 1000));
    }

    private Setting setting(TomlTable table, Setting usual) {
      boolean strict =
          choice(table, "strictness", usual.strict() ? "linux" : "posix", "posix", "linux")
              .equals("linux");
      String show =
          choice(
              table,
              "show",
              usual.show().name().toLowerCase(Locale.ROOT),
              "scripts",
              "rules",
              "marks");
      return new Setting(
          number(table, "weight", usual.weight(), 0, 1e6),
          strict,
          Show.valueOf(show.toUpperCase(Locale.ROOT)));
    }

    private double number(TomlTable table, String key, double usual, double least, double most) {
      Object value = table.contains(key) ? table.get(key) : usual;
      if (value instanceof Number number
          && number.doubleValue() >= least
          && number.doubleValue() <= most) {
        return number.doubleValue();
      }
      throw mistake(
          table.inputPositionOf(key),
          key
              + " must be a number from "
              + ReportText.number(least)
              + " to "
              + ReportText.number(most)
              + ", without quotes");
    }

    private String choice(TomlTable table, String key, String usual, String... choices) {
      if ((table.contains(key) ? table.get(key) : usual) instanceof String text
          && List.of(choices).contains(text)) {
        return text;
      }
      throw mistake(
          table.inputPositionOf(key),
          key + " must be \"" + String.join("\" or \"", choices) + "\"");
    }

    private TomlTable table(TomlTable parent, String key) {
      if (parent.contains(key) && !parent.isTable(key)) {
        throw mistake(
            parent.inputPositionOf(key),
            key + " must be a table; write [" + key + "] on a line of its own");
      }
      return parent.getTableOrEmpty(key);
    }

    private void requireOnly(TomlTable table, String... known) {
      for (String key : table.keySet()) {
        if (!List.of(known).contains(key)) {
          throw mistake(
              table.inputPositionOf(List.of(key)),
              key.matches("strictness|show")
                  ? key + " belongs above the first [table], or inside a topic's { }"
                  : "unknown key " + key + "; here the keys are " + String.join(", ", known));
        }
      }
    }

    IllegalArgumentException mistake(@Nullable TomlPosition where, String problem) {
      return new IllegalArgumentException(
          file
              + ":"
              + (where == null ? "1:1" : where.line() + ":" + where.column())
              + ": "
              + problem);
    }
  }
}
