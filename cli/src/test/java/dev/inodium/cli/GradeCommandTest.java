package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Grades real child processes. */
@org.junit.jupiter.api.condition.EnabledOnOs(org.junit.jupiter.api.condition.OS.LINUX)
@SuppressWarnings("StringConcatToTextBlock") // The line ends are the point.
class GradeCommandTest {
  private static final Path EXAMPLES = Path.of("../docs/examples");
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  private static final String SAYS_ZERO = "while read -r line; do echo 0; done";

  @TempDir Path folder;

  private static Invocation grade(Object... arguments) {
    return Invocation.of(
        "",
        Stream.concat(Stream.of("grade"), Stream.of(arguments).map(String::valueOf))
            .toArray(String[]::new));
  }

  private static double score(Invocation run) {
    return JsonParser.parseString(run.out()).getAsJsonObject().get("score").getAsDouble();
  }

  private static void skipUnless(boolean possible, String need) {
    if (!possible && !Boolean.getBoolean("inodium.requireHost")) {
      System.err.println("SKIPPED: the test needs " + need);
      org.junit.jupiter.api.Assumptions.abort(need);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"emulator", "host"})
  void serveScoresFullMarks(String backend) {
    Invocation.of("boot({layout=1})", "run", "--backend", backend, "-").onHost();
    Invocation run =
        grade(
            "--format",
            "json",
            "--",
            JAVA,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            CLASS_PATH,
            Main.class.getName(),
            "serve",
            "--backend",
            backend);
    assertThat(score(run)).as(run.out()).isEqualTo(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"java-model", "python-model"})
  void aStarterModelEarnsPartialMarks(String model) {
    skipUnless(
        model.startsWith("java") || !grade("--", "python3", "-V").err().contains("cannot run"),
        "python3");
    Invocation run = grade("--format", "json", "--class-dir", EXAMPLES.resolve(model));
    assertThat(score(run)).as(run.out()).isBetween(5.0, 15.0);
    assertThat(run.out()).doesNotContain("no result").contains("# actual:   {type=reg, ino=");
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

  /** Each does its worst at umask, and otherwise is a model that knows no call. */
  @Test
  void aClassIsGradedWhateverItsSubmissionsDo() throws IOException {
    Map<String, String> misdeeds =
        Map.of(
            "loops",
            "while :; do sleep 1; done",
            "exits",
            "echo oops >&2; exit 3",
            "floods",
            "tr '\\0' x < /dev/zero",
            "chats",
            "echo DEBUG here",
            "orphans",
            "sleep 98765 & sleep 0.3; exit 0");
    Map<String, String> messages =
        Map.of(
            "loops",
            "timed out",
            "exits",
            "exited with status 3",
            "floods",
            "flooded",
            "chats",
            "\"DEBUG here\", which is no answer",
            "orphans",
            "left child processes behind");
    for (Map.Entry<String, String> misdeed : misdeeds.entrySet()) {
      submit(
          misdeed.getKey(),
          "run",
          "while read -r line; do case $line in\r\nreset*) echo 0;;\r\numask*) "
              + misdeed.getValue()
              + ";;\r\n*) echo -1 ENOSYS;; esac; done\r\n");
    }
    submit(
        "=honest",
        "Model.java",
        Files.readString(EXAMPLES.resolve("java-model/StarterModel.java"))
            .replace("public class", "class"));
    submit("broken", "Model.java", "class Model {");
    submit("empty", "notes.txt", "");
    Path rubric =
        Files.writeString(
            folder.resolve("r.toml"),
            "[topics]\n"
                + "umask = 1\n"
                + "unlink-while-open = 1\n"
                + "[limits]\n"
                + "call-seconds = 1.5\n"
                + "memory-mib = 256");

    Invocation run =
        grade(
            "--class-dir",
            folder.resolve("class"),
            "--out",
            folder.resolve("out"),
            "--rubric",
            rubric,
            "--format",
            "text",
            "--jobs",
            3);

    assertThat(run.out().lines())
        .hasSize(9)
        .anyMatch(row -> row.startsWith("'=honest,1,2,1,0"))
        .anyMatch(row -> row.startsWith("empty,0,2"));
    assertThat(folder.resolve("out/marks.csv")).content(UTF_8).isEqualTo("\ufeff" + run.out());
    assertThat(folder.resolve("out/broken.txt")).content().contains("does not compile");
    messages.forEach(
        (name, message) ->
            assertThat(folder.resolve("out/" + name + ".txt")).content().contains(message));
    assertThat(
            ProcessHandle.allProcesses().flatMap(process -> process.info().commandLine().stream()))
        .noneMatch(line -> line.endsWith("sleep 98765"));
  }

  @Test
  void aSubmissionHasNoNetworkAndCanWriteOnlyToItsScratchFolder() throws IOException {
    Path victim = Files.writeString(folder.resolve("victim"), "precious");
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String probe =
          "echo x > "
              + victim
              + "; rm "
              + victim
              + "; (: > /dev/tcp/127.0.0.1/"
              + server.getLocalPort()
              + ") && echo CONNECTED >&2; echo x > $TMPDIR/mine && echo SCRATCH >&2; exit 1";
      skipUnless(!grade("--", "true").err().contains("warning"), "namespaces");

      assertThat(
              grade("--", "bash", "-c", "{ " + probe + "; }")
                  .out()
                  .lines()
                  .skip(1)
                  .collect(Collectors.joining("\n")))
          .contains("Read-only file system", "SCRATCH")
          .doesNotContain("CONNECTED");
      assertThat(victim).hasContent("precious");
    }
  }

  /** With time to spare, since a busy machine is slow to hand out memory. */
  @Test
  void aSubmissionThatHoardsMemoryIsStopped() throws IOException {
    Path rubric =
        Files.writeString(
            folder.resolve("r.toml"), "limits = {memory-mib = 64, call-seconds = 60}");
    assertThat(grade("--rubric", rubric, "--", "tail", "/dev/zero").out())
        .contains("more than 64 MiB of memory");
  }

  @Test
  void submissionsAreFoundAsStudentsHandThemIn() throws IOException {
    String starter = Files.readString(EXAMPLES.resolve("java-model/StarterModel.java"));
    submit("ann", "StarterModel.java", "package ann;\n" + starter);
    submit("ann", "plot.py", "print('no model')");
    submit("ann", "inodium.jar", "");
    submit("maven/src/main/java/fs", "StarterModel.java", "package fs;\n" + starter);
    submit("maven/src/test/java/fs", "ModelTest.java", "import some.Library;");
    submit("zipped/homework", "run", SAYS_ZERO);
    submit("zipped/__MACOSX", "._run", "");
    Path rubric = Files.writeString(folder.resolve("r.toml"), "topics.unlink-while-open = 1");
    Path all = folder.resolve("class");

    assertThat(
            grade("--rubric", rubric, "--class-dir", all, "--out", folder.resolve("out"))
                .out()
                .lines()
                .skip(1))
        .containsExactly("ann,1,1,1,", "maven,1,1,1,", "zipped,0,1,0,");
    assertThat(grade("--class-dir", all.resolve("maven"), "--out", folder.resolve("out")).err())
        .contains("maven is one model");
  }

  @Test
  void aMistypedLibraryStopsTheGradingAndCostsNoMarks() {
    assertThat(grade("--jar", emptyJar(), "--class-path", folder + "/*:guvaa.jar"))
        .isEqualTo(
            new Invocation(
                2, "", "inodium: cannot read guvaa.jar of --class-path: no such file\n"));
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
  void aFolderWithoutAModelIsRefused() throws IOException {
    submit("src", "m.c", "");
    Invocation run = grade("--class-dir", folder.resolve("class"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("has no run, run.sh, model.py").hasLineCount(1);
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
    submit("ann", "run", SAYS_ZERO);
    submit("", "bob.zip", "");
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
    assertThat(run.err()).contains("bob.zip is not graded").doesNotContain("r.toml");
    assertThat(folder.resolve("out").toFile().list()).containsExactly("marks.csv");
  }

  @Test
  void optionsThatCannotBeObeyedAreRefused() throws IOException {
    submit("ann", "notes.txt", "");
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

  @ParameterizedTest
  @CsvSource({
    "#!/bin/bash -e, UTF-8, true",
    "#!/bin/bash, UTF-8, false",
    "#!/usr/bin/env -S bash -e -o pipefail, UTF-8, true",
    "\ufeff#!/bin/bash --, UTF-16LE, true"
  })
  void aRunScriptStartsHoweverItWasSaved(String first, String charset, boolean crlf)
      throws IOException {
    submit("", "main.sh", SAYS_ZERO);
    String script =
        first
            + "\n"
            + "if [[ \"${BASH_SOURCE[0]}\" == \"$0\" ]]; then\n"
            + ". \"${BASH_SOURCE%/*}/main.sh\"\n"
            + "fi\n";
    Files.write(
        folder.resolve("class/run.sh"),
        script.replace("\n", crlf ? "\r\n" : "\n").getBytes(charset));
    Invocation run = grade("--rubric", oneTopic("marks"), "--class-dir", folder.resolve("class"));
    assertThat(run.status()).as("%s", run).isZero();
    assertThat(run.out()).doesNotContain("did not start");
  }

  @Test
  @Timeout(120)
  void endingTheGraderEndsItsModel() throws Exception {
    Path rubric = Files.writeString(folder.resolve("r.toml"), "limits.call-seconds = 3600");
    Path pid = folder.resolve("pid");
    Process grader =
        new ProcessBuilder(
                JAVA,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                CLASS_PATH,
                Main.class.getName(),
                "grade",
                "--no-sandbox",
                "--rubric",
                rubric.toString(),
                "--",
                "sh",
                "-c",
                "echo $$ > \"$0~\"; mv \"$0~\" \"$0\"; exec sleep 3600",
                pid.toString())
            .redirectOutput(folder.resolve("report").toFile())
            .start();
    try {
      while (!Files.exists(pid)) {
        assertThat(grader.waitFor(20, TimeUnit.MILLISECONDS)).isFalse();
      }
      ProcessHandle model =
          ProcessHandle.of(Long.parseLong(Files.readString(pid).strip())).orElseThrow();
      try {
        grader.destroy();
        grader.waitFor();
        assertThat(model.onExit()).succeedsWithin(Duration.ofMinutes(1));
        assertThat(folder.resolve("report")).isEmptyFile();
      } finally {
        model.destroyForcibly();
      }
    } finally {
      grader.destroyForcibly();
    }
  }

  private Path oneTopic(String show) throws IOException {
    return Files.writeString(folder.resolve("r.toml"), "show = '" + show + "'\ntopics.umask = 1");
  }

  private void submit(String student, String file, String text) throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("class").resolve(student)).resolve(file), text);
  }
}
