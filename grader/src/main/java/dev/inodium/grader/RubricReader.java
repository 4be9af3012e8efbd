package dev.inodium.grader;

import dev.inodium.shell.text.PipedLines;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Reads a rubric's TOML, and names the line of any mistake. */
final class RubricReader {
  private static final int LARGEST_FILE = 1 << 20;

  private final String file;
  private final List<Path> scripts = new ArrayList<>();

  RubricReader(String file) {
    this.file = file;
  }

  Rubric read(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(LARGEST_FILE + 1);
    if (bytes.length > LARGEST_FILE) {
      throw new IllegalArgumentException(
          file + ":1:1: a rubric has at most " + LARGEST_FILE + " bytes");
    }
    PipedLines lines = new PipedLines(new ByteArrayInputStream(bytes));
    List<String> text = new ArrayList<>();
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!PipedLines.isReadable(line)) {
        throw new IllegalArgumentException(
            file
                + ":"
                + (text.size() + 1)
                + ":1: the line is not valid Unicode; save the file as UTF-8");
      }
      text.add(line.replaceFirst("^\ufeff", ""));
    }
    TomlParseResult toml;
    try {
      toml = Toml.parse(String.join("\n", text) + "\n");
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException(file + ":1:1: values are nested too deeply", e);
    }
    if (toml.hasErrors()) {
      String problem = String.valueOf(toml.errors().get(0).getMessage());
      throw mistake(
          toml.errors().get(0).position(),
          problem
              + (problem.endsWith("expected a value")
                  ? "; words go in straight double quotes"
                  : ""));
    }
    return read(toml);
  }

  Rubric read(TomlTable toml) {
    requireOnly(toml, "strictness", "show", "visibility", "topics", "custom", "limits");
    Rubric.Setting general =
        setting(toml, new Rubric.Setting(0, false, Rubric.Show.SCRIPTS, "visible"));
    Map<Topic, Rubric.Setting> topics = new LinkedHashMap<>();
    readCourseTopics(toml, general, topics);
    TomlTable custom = table(toml, "custom");
    custom.keySet().forEach(name -> readCustomTopic(custom, name, general, topics));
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
        general.visibility(),
        seconds(number(limits, "call-seconds", 3, 0.1, 3600)),
        seconds(number(limits, "total-seconds", 120, 1, 86400)),
        (long) number(limits, "memory-mib", 1024, 64, 1 << 20) << 20,
        List.copyOf(scripts),
        toml.dottedKeySet().isEmpty());
  }

  private void readCourseTopics(
      TomlTable toml, Rubric.Setting general, Map<Topic, Rubric.Setting> topics) {
    TomlTable listed = table(toml, "topics");
    for (String key : listed.keySet()) {
      if (listed.get(List.of(key)) instanceof TomlTable topic && topic.contains("scripts")) {
        throw mistake(
            listed.inputPositionOf(List.of(key)),
            "a topic made of scripts goes in a table [custom.NAME]");
      }
    }
    requireOnly(listed, courseTopics().toArray(String[]::new));
    for (CourseTopic topic : CourseTopic.values()) {
      String key = topic.toString();
      if (listed.isTable(key)) {
        requireOnly(table(listed, key), "weight", "strictness", "show", "visibility");
        topics.put(topic, setting(table(listed, key), weighted(general, topic.defaultWeight)));
      } else if (listed.contains(key) || !toml.contains("topics")) {
        topics.put(topic, weighted(general, number(listed, key, topic.defaultWeight, 0, 1e6)));
      }
    }
  }

  private static List<String> courseTopics() {
    return Stream.of(CourseTopic.values()).map(CourseTopic::toString).toList();
  }

  private static Rubric.Setting weighted(Rubric.Setting usual, double weight) {
    return new Rubric.Setting(weight, usual.strict(), usual.show(), usual.visibility());
  }

  private void readCustomTopic(
      TomlTable custom, String name, Rubric.Setting general, Map<Topic, Rubric.Setting> topics) {
    TomlPosition where = custom.inputPositionOf(List.of(name));
    if (!name.matches("[A-Za-z0-9][\\w-]{0,39}")
        || courseTopics().contains(name)
        || MarksTable.isColumn(name)) {
      throw mistake(
          where,
          "a topic's name is up to 40 letters, digits and hyphens, and not that of another topic"
              + " or of a column of marks.csv");
    }
    if (!(custom.get(name) instanceof TomlTable topic)) {
      throw mistake(where, "each topic has a table of its own, such as [custom.safe-saving]");
    }
    requireOnly(topic, "weight", "rule", "scripts", "hidden", "strictness", "show", "visibility");
    if (!topic.contains("weight")
        || !(topic.get("scripts") instanceof TomlArray listed)
        || listed.isEmpty()) {
      throw mistake(where, name + " needs a weight, and a list such as scripts = [\"a.vfs\"]");
    }
    List<CustomTopic.Source> sources = new ArrayList<>();
    for (int i = 0; i < listed.size(); i++) {
      sources.add(source(topic, listed.get(i), topic.inputPositionOf("scripts")));
    }
    topics.put(CustomTopic.read(name, sources), setting(topic, general));
  }

  /** An item of a topic's scripts, which is a path or a table. */
  private CustomTopic.Source source(TomlTable topic, Object item, @Nullable TomlPosition where) {
    TomlTable own = item instanceof TomlTable table ? table : Toml.parse("");
    requireOnly(own, "file", "rule", "weight", "hidden");
    if (!((item instanceof String ? item : own.get("file")) instanceof String name)) {
      throw mistake(where, "a script is a path in quotes, or a table such as { file = \"a.vfs\" }");
    }
    boolean hidden = flag(own, "hidden", flag(topic, "hidden", false));
    Object rule = own.contains("rule") ? own.get("rule") : topic.get("rule");
    String sentence = rule instanceof String text ? text.strip().replaceAll("\\s+", " ") : "";
    if (sentence.isEmpty() && !hidden) {
      throw mistake(where, name + " needs a sentence for students: rule = \"...\"");
    }
    try {
      Path path = Path.of(file).resolveSibling(name);
      if (!Files.exists(path)) {
        throw mistake(where, "there is no " + path + "; a script's path starts at the rubric");
      }
      scripts.add(path);
      return new CustomTopic.Source(
          path, ReportText.printable(sentence), number(own, "weight", 1, 0.01, 1e6), hidden);
    } catch (InvalidPathException e) {
      throw mistake(where, "a script's path is not valid: " + e.getReason());
    }
  }

  private boolean flag(TomlTable table, String key, boolean usual) {
    if ((table.contains(key) ? table.get(key) : usual) instanceof Boolean value) {
      return value;
    }
    throw mistake(table.inputPositionOf(key), key + " must be true or false, without quotes");
  }

  private static Duration seconds(double seconds) {
    return Duration.ofMillis((long) (seconds * 1000));
  }

  private Rubric.Setting setting(TomlTable table, Rubric.Setting usual) {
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
    return new Rubric.Setting(
        number(table, "weight", usual.weight(), 0, 1e6),
        strict,
        Rubric.Show.valueOf(show.toUpperCase(Locale.ROOT)),
        choice(
            table,
            "visibility",
            usual.visibility(),
            "visible",
            "hidden",
            "after_due_date",
            "after_published"));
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
        table.inputPositionOf(key), key + " must be \"" + String.join("\" or \"", choices) + "\"");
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
            key.matches("strictness|show|visibility")
                ? key + " belongs above the first [table], or inside a topic's { }"
                : "unknown key " + key + "; here the keys are " + String.join(", ", known));
      }
    }
  }

  private IllegalArgumentException mistake(@Nullable TomlPosition where, String problem) {
    return new IllegalArgumentException(
        file
            + ":"
            + (where == null ? "1:1" : where.line() + ":" + where.column())
            + ": "
            + problem);
  }
}
