package dev.inodium.grader;

import static dev.inodium.vfs.Errno.EIO;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CustomTopicTest {
  private static final Path EXAMPLE = Path.of("../docs/examples/gradescope/rubric.toml");

  @TempDir Path folder;

  private static Syllabus read(Path rubric) throws IOException {
    try (InputStream in = Files.newInputStream(rubric)) {
      return new Syllabus(Rubric.read(rubric.toString(), in), 1);
    }
  }

  private Syllabus withScripts(String scripts) throws IOException {
    return read(
        Files.writeString(
            folder.resolve("r.toml"),
            "[topics]\n[custom.own]\nweight = 8\nrule = 'A <rule>.'\nscripts = [" + scripts + "]"));
  }

  @Test
  void scriptsCountByTheirWeightsAndAHiddenOneShowsNothing() throws IOException {
    Files.createDirectory(folder.resolve("open"));
    Files.writeString(folder.resolve("open/a.vfs"), "mkdir(\"/d\", 0755)\r\n", UTF_16);
    Files.writeString(folder.resolve("open/b.vfs"), "mkdir(\"/d\", 0755)\nrmdir(\"/d\") = 0\n");
    Files.writeString(folder.resolve("c.vfs"), "rmdir(\"/classified\")");
    Syllabus syllabus =
        withScripts("'open', {file = 'c.vfs', weight = 2, hidden = true, rule = 'Classified.'}");

    Marks marks =
        InProcess.grade(
            (p, call) -> call.name().equals("rmdir") ? StudentBugs.fail(EIO) : call.invoke(p),
            syllabus);

    assertThat(marks.score()).isEqualTo(2);
    assertThat(ReportText.text(marks)).contains("A <rule>.", "rmdir(", "A hidden case fails.");
    assertThat(RuleSheet.of(syllabus))
        .contains("A <rule>.", "1 hidden case")
        .doesNotContain("lassified");
    for (ReportFormat format : ReportFormat.values()) {
      assertThat(format.render(marks)).doesNotContain("lassified");
    }
  }

  @Test
  void aModelMayChooseItsOwnDescriptors() throws IOException {
    Files.writeString(
        folder.resolve("a.vfs"),
        """
        creat("/f", 0644) = 3
        dup(3) = 4
        dup2(4, 41) = 41
        open("/", O_RDONLY) = 5
        write(41, "abc") = 3
        fstatat(5, "f", 0)
        read(40, 1) = -1 EBADF
        """);
    Interceptor highNumbers =
        (p, call) -> {
          Result result = call.invoke(p);
          if (!call.name().matches("open|creat|dup") || !(result instanceof Result.Success made)) {
            return result;
          }
          Result moved = Call.of("F_DUPFD", made.value(), 40).invoke(p);
          Call.of("close", made.value()).invoke(p);
          return moved;
        };
    assertThat(InProcess.grade(highNumbers, withScripts("'a.vfs'")).score()).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          `# a||rmdir("/x") = 0`    ; a.vfs:3:1: the script says 0, but Linux gives -1 ENOENT
          boot({layout=1})          ; a.vfs:1:1: a model has one starting state
          `# nothing`               ; a.vfs:1:1: a case has from 1 to
          tick()|mkdri("/d")        ; a.vfs:2:1: unknown call
          tick()|[pid 2] tick()     ; a.vfs:2:1: there is no process 2
          creat("f", 0)|ftruncate(3, 999999)|open("f", 0)|read(4, 999999) ; a.vfs:4:1: the results
          """)
  void aScriptThatIsNoCaseIsRefusedWithItsLine(String text, String message) throws IOException {
    Files.writeString(folder.resolve("a.vfs"), text.replace('|', '\n'));
    assertThatThrownBy(() -> withScripts("'a.vfs'")).hasMessageContaining(message);
  }

  @Test
  void aScriptThatIsMissingIsNamedWithTheRubricsLine() {
    assertThatThrownBy(() -> withScripts("'b.vfs'"))
        .hasMessageContaining("r.toml:5:1: there is no");
  }

  @Test
  void theExampleOfTheManualIsTheOneThatIsShipped() throws IOException {
    String shipped = Files.readString(EXAMPLE);
    assertThat(Files.readString(Path.of("../docs/instructors.md")))
        .contains(shipped.substring(shipped.indexOf("[custom.")));
    assertThat(read(EXAMPLE).cases(false).keySet()).map(Topic::toString).contains("safe-saving");
  }
}
