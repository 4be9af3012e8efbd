package dev.inodium.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.inodium.nio.Inodium;
import dev.inodium.testing.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The marks, reports and options of the command. */
@SuppressWarnings("StringConcatToTextBlock") // The line ends are the point.
class GradeCommandTest extends OnGradedFolder {

  private static double score(Invocation run) {
    return JsonParser.parseString(run.out()).getAsJsonObject().get("score").getAsDouble();
  }

  /** FirstReleaseTest does the same for the emulator. */
  @Test
  void theRealKernelScoresFullMarksUnderEveryRule() throws IOException {
    Needs.linux("6.18");
    Needs.root();
    Invocation.of("boot({layout=1})", "run", "--backend", "host", "-").onHost();
    Path rubric = Files.writeString(folder.resolve("r.toml"), "strictness = 'linux'");
    // In the sandbox's user namespace, root's write would clear the set-id bits too.
    Invocation run = gradeServe(List.of("--rubric", rubric, "--no-sandbox"), "--backend", "host");
    assertThat(score(run)).as(run.out()).isEqualTo(100);
    assertThat(run.out()).contains("runs Inodium's own emulator");
  }

  @ParameterizedTest
  @ValueSource(strings = {"java-model", "python-model"})
  void aStarterModelEarnsPartialMarks(String model) {
    if (model.startsWith("python")) {
      Needs.command("python3", "python3", "-V");
    }
    Invocation run = grade("--format", "json", "--submission", EXAMPLES.resolve(model));
    assertThat(score(run)).as(run.out()).isBetween(5.0, 20.0);
    assertThat(run.out())
        .doesNotContain("no result", "Check by hand")
        .contains("# actual:   {mode=0644, ...}");
  }

  @Test
  void jimfsEarnsWhatTheManualSays() throws IOException {
    String report =
        grade("--class-dir", EXAMPLES.resolve("jimfs-model"), "--class-path", CLASS_PATH).out();
    assertThat(Files.readString(Path.of("../docs/instructors.md")))
        .as(report)
        .contains(report.substring(report.indexOf("jimfs-model: "), report.indexOf("\n== ")));
  }

  @Test
  void aProviderThatBehavesAsLinuxScoresFullMarks() {
    assertThat(grade("--format", "json", "--jar", emptyJar(), "--model", Ours.class.getName()))
        .satisfies(run -> assertThat(score(run)).as(run.out()).isEqualTo(100));
  }

  static final class Ours implements Supplier<java.nio.file.FileSystem> {
    @Override
    public java.nio.file.FileSystem get() {
      return Inodium.newFileSystem();
    }
  }

  private Path emptyJar() {
    Path jar = folder.resolve("model.jar");
    try (java.util.jar.JarOutputStream out =
        new java.util.jar.JarOutputStream(
            Files.newOutputStream(jar), new java.util.jar.Manifest())) {
      out.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return jar;
  }

  @Test
  void aMistypedLibraryStopsTheGradingAndCostsNoMarks() {
    assertThat(grade("--jar", emptyJar(), "--class-path", folder + "/*:guvaa.jar"))
        .isEqualTo(
            new Invocation(
                2, "", "inodium: cannot read guvaa.jar of --class-path: no such file\n"));
  }

  @Test
  void theRulesArePrintedAndAnEmptyRubricGetsAWarning() throws IOException {
    Invocation run =
        grade("--rules", "--rubric", Files.writeString(folder.resolve("r.toml"), "# x"));
    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("r.toml is empty");
    assertThat(run.out())
        .containsPattern("Inodium \\d+\\.\\d+")
        .contains("== timestamps: 6 marks, posix ==", "- chmod and chown set ctime alone.");
  }

  @Test
  void commonSlipsGetAHint() throws IOException {
    Path rubric = folder.resolve("r.toml");
    assertThat(grade("--rubric", Files.writeString(rubric, "show = rules"), "--", "true").err())
        .contains("r.toml:1:8: ", "double quotes");
    assertThat(
            grade("--rubric", Files.writeString(rubric, "[topics]\nshow = 'rules'"), "--", "true")
                .err())
        .contains("r.toml:2:1: show belongs above");
    assertThat(grade("--", "sh", "-c", "while read -r line; do echo ENOSYS; done").out())
        .contains("A failure is written like -1 ENOENT");
  }

  @Test
  void aFolderWithoutAModelIsListed() throws IOException {
    submit("src", "m.c", "");
    Invocation run = grade("--class-dir", folder.resolve("class"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).contains("There is no model", "holds src/m.c.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"scripts", "rules"})
  void debugLinesAreShownWithTheScriptThatCausedThem(String show) throws IOException {
    String report =
        grade(
                "--rubric",
                oneTopic(show),
                "--",
                "sh",
                "-c",
                "while read -r line; do echo \"saw $line\" >&2; case $line in umask*) echo 9;;"
                    + " open*) echo 3;; *) echo 0;; esac; done")
            .out();
    if (show.equals("scripts")) {
      assertThat(report)
          .containsPattern(
              "# actual:   9\n"
                  + " +# Its standard error:\n"
                  + " +#   saw reset\\(\\)\n"
                  + " +#   saw umask\\(\\d+\\)\n"
                  + "(?! )");
    } else {
      assertThat(report).contains("umask").doesNotContain("saw reset");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "html", "json", "junit"})
  void whyAModelDidNotStartIsShownWhateverTheRubricHides(String format) throws IOException {
    Invocation run =
        grade(
            "--rubric",
            oneTopic("marks"),
            "--format",
            format,
            "--",
            "sh",
            "-c",
            "echo line $((6 * 7)) is wrong >&2; exit 1");
    assertThat(run.out()).containsOnlyOnce("line 42 is wrong");
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void aModelCannotShowHiddenCasesByFailingALaterReset() throws IOException {
    Invocation run =
        grade(
            "--rubric",
            oneTopic("marks"),
            "--",
            "sh",
            "-c",
            "read -r a; echo 0; read -r a; echo 0; read -r a; echo -1 EIO; read -r b; echo \"$a\""
                + " >&2");
    assertThat(run.out()).doesNotContain("open(", "umask(");
    assertThat(run.status()).isZero();
  }

  @Test
  void looseFilesOfAClassAreNamedAndCsvWritesTheTableAlone() throws IOException {
    submit("student1", "run", SAYS_ZERO);
    submit("", "notes.pdf", "");
    Path rubric = Files.move(oneTopic("marks"), folder.resolve("class/r.toml"));
    Invocation run =
        grade(
            "--rubric",
            rubric,
            "--class-dir",
            folder.resolve("class"),
            "--out",
            folder.resolve("out"),
            "--format",
            "csv");
    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("notes.pdf is not graded").doesNotContain("r.toml");
    assertThat(folder.resolve("out").toFile().list()).containsExactly("marks.csv");
  }

  @Test
  void optionsThatCannotBeObeyedAreRefused() throws IOException {
    submit("student1", "notes.txt", "");
    Path all = folder.resolve("class");
    assertThat(
            List.of(
                grade("--class-dir", all, "--out", oneTopic("marks")),
                grade("--out", "grades", "--", "true"),
                grade("--model", "M", "--", "true"),
                grade("--class-dir", all, "--out", folder.resolve("out"))))
        .zipSatisfy(
            List.of(
                "r.toml: it is not a folder",
                "--out is for a class",
                "not for a command",
                "no model started"),
            (run, message) -> {
              assertThat(run.err()).contains(message);
              assertThat(run.status()).isEqualTo(2);
            });
  }
}
