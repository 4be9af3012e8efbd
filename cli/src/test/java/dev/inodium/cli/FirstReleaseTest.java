package dev.inodium.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What release 0.1.0 wrote or accepted still works. The folder's README says where it is from. */
class FirstReleaseTest {
  private static final Path KEPT = Path.of("src/test/resources/release-0.1.0");

  private static String kept(String name) throws IOException {
    return Files.readString(KEPT.resolve(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"script.vfs", "trace.vfs"})
  void itsScriptsPass(String name) throws IOException {
    assertThat(Invocation.of(kept(name), "check", "-"))
        .isEqualTo(new Invocation(0, "1 passed, 0 failed\n", ""));
  }

  @Test
  void resultsArePrintedAsThen() throws IOException {
    assertThat(Invocation.of(kept("script.vfs"), "run", "-").out()).isEqualTo(kept("script.vfs"));
  }

  @Test
  void bothProtocolsGiveTheSameAnswers() throws IOException {
    assertThat(Invocation.of(kept("lines.requests"), "serve"))
        .isEqualTo(new Invocation(0, kept("lines.answers"), ""));
    assertThat(Invocation.of(kept("json.requests"), "serve", "--json"))
        .isEqualTo(new Invocation(0, kept("json.answers"), ""));
  }

  static Stream<String> flags() throws IOException {
    return kept("flags.txt").lines();
  }

  /** A line is like "crash --model=posix|ext4". The flag may have gained choices since. */
  @ParameterizedTest
  @MethodSource("flags")
  void everyFlagIsStillThere(String line) {
    String[] words = line.split("[ =]", 2);
    String[] flag = words[1].split("=", 2);
    String help = Invocation.of("", words[0], "--help").out();
    String start = "(?m)^ +(-\\w, )?" + Pattern.quote(flag[0]);

    assertThat(help).containsPattern(start + (flag.length == 1 ? "\\s" : "="));
    if (flag.length > 1 && flag[1].contains("|")) {
      for (String choice : flag[1].split("\\|", 0)) {
        assertThat(help).containsPattern(start + "=\\S*\\b" + choice + "\\b");
      }
    }
  }

  @Nested
  class Grading extends OnGradedFolder {
    @Test
    void itsRubricGivesACorrectModelTheSameMarks() throws IOException {
      Invocation run =
          gradeServe(List.of("--rubric", KEPT.resolve("rubric.toml"), "--json"), "--json");
      assertThat(marks(run.out())).isEqualTo(marks(kept("report.json")));
    }
  }

  private static List<String> marks(String report) {
    return JsonParser.parseString(report)
        .getAsJsonObject()
        .getAsJsonArray("tests")
        .asList()
        .stream()
        .map(JsonObject.class::cast)
        .map(topic -> topic.get("name") + ": " + topic.get("score") + "/" + topic.get("max_score"))
        .toList();
  }
}
