package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.testing.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How submissions are found, started, contained and ended. */
@SuppressWarnings("StringConcatToTextBlock") // The line ends are the point.
class SubmissionsTest extends OnGradedFolder {

  /** Each does its worst at umask, and otherwise is a model that knows no call. */
  @Test
  void aClassIsGradedWhateverItsSubmissionsDo() throws IOException {
    Needs.programs("sleep", "tr");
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
        .as("%s", run)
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
    Needs.programs("bash", "rm");
    Path victim = Files.writeString(folder.resolve("victim"), "precious");
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String probe =
          "echo x > '"
              + victim
              + "'; rm '"
              + victim
              + "'; (: > /dev/tcp/127.0.0.1/"
              + server.getLocalPort()
              + ") && echo CONNECTED >&2; echo x > $TMPDIR/mine && echo SCRATCH >&2; exit 1";
      Needs.that(!grade("--", "true").err().contains("warning"), "namespaces for the sandbox");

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

  @Test
  void aSubmissionSeesItsOwnFilesAndNotTheRubricTheClassOrTheHomeFolder() throws IOException {
    Needs.programs("cat", "ls");
    Needs.that(!grade("--", "true").err().contains("warning"), "namespaces for the sandbox");
    Path shared = Files.writeString(folder.resolve("shared"), "ALLOWED\n");
    Files.writeString(folder.resolve("diary"), "PRIVATE\n");
    Path rubric = Files.writeString(folder.resolve("r.toml"), "topics.umask = 1 # PRIVATE\n");
    submit("student2", "model.txt", "PRIVATE\n");
    submit("student1", "own", "OWN\n");
    submit(
        "student1",
        "run",
        "cat own ../../shared ../../diary ../../r.toml ../student2/* ../../out/* >&2 2>/dev/null;"
            + " ls -A .. >&2; exit 1");

    grade(
        "--rubric",
        rubric,
        "--class-dir",
        folder.resolve("class"),
        "--out",
        folder.resolve("out"),
        "--format",
        "text",
        "--allow-read",
        shared);

    assertThat(folder.resolve("out/student1.txt"))
        .content()
        .contains("OWN", "ALLOWED")
        .doesNotContain("PRIVATE", "student2");
  }

  @Test
  void aCommandSeesNeitherTheRubricBesideItNorTheHomeFolder() throws Exception {
    Needs.program("cat");
    Needs.that(!grade("--", "true").err().contains("warning"), "namespaces for the sandbox");
    Path home = Files.createDirectory(folder.resolve("home"));
    Files.writeString(home.resolve("key"), "PRIVATE\n");
    submit("", "r.toml", "topics.umask = 1 # PRIVATE\n");
    submit("", "own", "OWN\n");
    submit("", "m.sh", "cat own r.toml ~/key >&2; echo $COURSE_TOKEN >&2; exit 1");
    ProcessBuilder grader =
        inOwnJvm("--rubric", "r.toml", "--", "sh", "m.sh")
            .directory(folder.resolve("class").toFile())
            .redirectErrorStream(true);
    grader.environment().putAll(Map.of("HOME", home.toString(), "COURSE_TOKEN", "PRIVATE"));

    assertThat(new String(grader.start().getInputStream().readAllBytes(), UTF_8))
        .contains("OWN")
        .doesNotContain("PRIVATE");
  }

  /** With time to spare, since a busy machine is slow to hand out memory. */
  @Test
  void aSubmissionThatHoardsMemoryIsStopped() throws IOException {
    Needs.program("tail");
    Path rubric =
        Files.writeString(
            folder.resolve("r.toml"), "limits = {memory-mib = 64, call-seconds = 60}");
    assertThat(grade("--rubric", rubric, "--", "tail", "/dev/zero").out())
        .contains("more than 64 MiB of memory");
  }

  @Test
  void submissionsAreFoundAsStudentsHandThemIn() throws IOException {
    String starter = Files.readString(EXAMPLES.resolve("java-model/StarterModel.java"));
    submit("student1", "StarterModel.java", "package student1;\n" + starter);
    submit("student1", "plot.py", "print('no model')");
    submit("student1", "inodium.jar", "");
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
        .map(row -> row.replaceFirst(",,,[^,]*$", ""))
        .containsExactly("maven,1,1,1,,maven", "student1,1,1,1,,student1", "zipped,0,1,0,,zipped");
    assertThat(grade("--class-dir", all.resolve("maven"), "--out", folder.resolve("out")).err())
        .contains("maven is one model");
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
    Needs.program("bash");
    Needs.command("/bin/bash and env -S", "/usr/bin/env", "-S", "/bin/bash -c :");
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
    Needs.programs("mv", "sleep");
    Path rubric = Files.writeString(folder.resolve("r.toml"), "limits.call-seconds = 3600");
    Path pid = folder.resolve("pid");
    Process grader =
        inOwnJvm(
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

  private static ProcessBuilder inOwnJvm(String... options) {
    ProcessBuilder grader =
        new ProcessBuilder(
            JAVA, "-XX:TieredStopAtLevel=1", "-cp", CLASS_PATH, Main.class.getName(), "grade");
    grader.command().addAll(List.of(options));
    return grader;
  }
}
