package dev.inodium.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Script;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Parser;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ShellTest {
  @TempDir Path folder;

  @Test
  void callsMayBeTypedAsInC() throws IOException {
    assertThat(
            Piped.run(
                    "// notes",
                    "int fd = creat(\"/f\", 644);",
                    "fd = dup(fd);",
                    "undo",
                    "write(fd, \"hello\", 2)",
                    "cat /f",
                    "close(fb)")
                .text()
                .lines())
        .containsExactly(
            "<stdin>:2: warning: the mode 644 is decimal, as in C, and so means 01204; did you mean"
                + " 0644?",
            "int fd = creat(\"/f\", 644) = 3",
            "fd = dup(fd) = 4",
            "write(fd, \"hello\", 2) = 2",
            "he<stdin>:7:7: unknown name fb (did you mean fd?) (for fd in close(fd))");
  }

  @Test
  void ulimitShowsAndSetsTheLimitsThatCallsMeet() throws IOException {
    assertThat(
            Piped.run(
                    "ulimit -n; ulimit",
                    "ulimit -f 1; ulimit -n 4; ulimit -n",
                    "dup(0)",
                    "dup(0)",
                    "getrlimit(RLIMIT_FSIZE)")
                .text()
                .lines())
        .containsExactly(
            "1024",
            "unlimited",
            "4",
            "dup(0) = 3",
            "dup(0) = -1 EMFILE",
            "getrlimit(RLIMIT_FSIZE) = 512");
    assertThat(Piped.run("ulimit -n many").text()).contains("bad number: many");
  }

  @Test
  void aPipedScriptGivesWhatRunGives() throws Exception {
    try (Stream<Path> lessons = Files.list(Path.of("../docs/examples"))) {
      for (Path lesson : lessons.filter(file -> file.toString().endsWith(".vfs")).toList()) {
        List<String> run = new ArrayList<>();
        ScriptRunner.run(
            Backend.emulator(), Script.parse("lesson", Files.readString(lesson)), run::add);
        run.removeIf(line -> line.isEmpty() || line.startsWith("#"));
        assertThat(Piped.run(true, Files.readAllBytes(lesson)).text().lines())
            .as("%s", lesson)
            .containsExactlyElementsOf(run);
      }
    }
  }

  @Test
  void everyTranscriptInTheDocsIsWhatTheShellPrints() throws IOException {
    List<String> transcripts =
        Pattern.compile("(?s)```console\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/shell.md")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(transcripts).isNotEmpty();
    for (String transcript : transcripts) {
      Map<Boolean, List<String>> typed =
          transcript.lines().collect(Collectors.partitioningBy(line -> line.startsWith("> ")));
      assertThat(
              Piped.run(
                      typed.get(true).stream()
                          .map(line -> line.substring(2))
                          .toArray(String[]::new))
                  .text()
                  .lines())
          .containsExactlyElementsOf(typed.get(false));
    }
  }

  @Test
  void whatIsSavedIsAScriptThatPasses() throws Exception {
    Path file = folder.resolve("my lab.vfs");
    Piped.run(
        "# a note",
        "head -c 200000 /dev/zero | cat | tail -c 1 > /tmp/f",
        "mkdir gone",
        "undo",
        "cat /dev/zero | head -c 1",
        "su user",
        "creat(\"/tmp/g\", 0600)",
        "ls -l /tmp > /dev/tty",
        "exit",
        "stat(\"/tmp/g\")",
        "save '" + file + "'");
    String text = Files.readString(file);
    assertThat(text)
        .startsWith("boot({layout=1}) = 0\n# a note\n# $ head")
        .contains("<blocked>", "resume()", "] creat(\"/tmp/g\", 0600) = 3", "uid=1000")
        .doesNotContain("gone");
    assertThat(ScriptRunner.check(Backend.emulator(), Script.parse("saved", text))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"save -x", "save -f -x", "save -fx name", "save -f"})
  void saveTakesNoOptionForAName(String line) throws IOException {
    assertThat(Piped.run(line).text()).contains("usage: save [-f] FILE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mkdir d; undo", "trace undo", "undo; mkdir d", "mkdir d | undo"})
  void aRequestAmongCommandsIsRefusedWhole(String line) throws IOException {
    assertThat(Piped.run(line, "ls").text())
        .contains("undo is a request to the shell itself")
        .endsWith("redirections\ndev\netc\ntmp\n");
  }

  @Test
  void saveKeepsAFileThatItDidNotWrite() throws IOException {
    Path file = Files.writeString(folder.resolve("precious"), "mine");
    assertThat(Piped.run("save " + file).text()).contains("exists; 'save -f' replaces it");
    assertThat(file).hasContent("mine");
    assertThat(Piped.run("save -f " + file, "save " + file).status()).isZero();
    assertThat(Piped.run("save " + folder.resolve("no/such")).text())
        .contains("no such file or folder");
  }

  @Test
  void undoTakesBackFilesDescriptorsAndUsers() throws IOException {
    assertThat(
            Piped.run(
                    "echo one > f",
                    "rm f",
                    "dup(1)",
                    "cd /tmp",
                    "su user",
                    "undo 4",
                    "cat f; pwd; id -u",
                    "dup(1)")
                .text())
        .endsWith("one\n/\n0\ndup(1) = 3\n");
    assertThat(Piped.run("undo")).isEqualTo(new Piped(2, "<stdin>:1: there is nothing to undo\n"));
  }

  @Test
  void commandsInheritWhatCallsSetUp() throws IOException {
    assertThat(
            Piped.run(
                    "creat(\"/f\", 0644)",
                    "dup2(3, 1)",
                    "echo hidden",
                    "chdir(\"/tmp\")",
                    "pwd",
                    "cat /f >&2")
                .text())
        .endsWith("= 0\nhidden\n/tmp\n");
  }

  @Test
  void lookingChangesNothing() throws IOException {
    assertThat(
            Piped.run("echo x > f", "tick()", "tables -a", "times(\"/f\")", "times(\"/\")").text())
        .doesNotContain("=t1")
        .contains("\"x\\n\"");
  }

  @Test
  void namesNeedNotBeUtf8() throws IOException {
    assertThat(
            Piped.run(
                    "mkdir d",
                    "creat(\"/d/\\xff\", 0644)",
                    "cp -r d e; rm d/*",
                    "listdir(\"/e\")",
                    "listdir(\"/d\")")
                .text())
        .endsWith("[\"\\xff\"]\nlistdir(\"/d\") = []\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void inputReadsAlikeHoweverItWasSaved(String charset) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      assertThat(Piped.run(false, (mark + "echo é\r\nexit 3\r\necho no").getBytes(charset)))
          .isEqualTo(new Piped(3, "é\n"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '~',
      value = {
        "touch x; echo 'open => the quote ' is not closed",
            "touch x | => a command is missing at the end", "touch x > => a file name is missing",
            "touch x & => no background jobs",
        "touch x $HOME => no variables", "open(\"x\", O_CREATE) => did you mean O_CREAT?",
            "[pid 9] close(0) => there is no process 9", "tables | cat => a line of its own",
        "touch x; mkfifo p; cat p => would wait for ever",
            "touch x; cat /dev/zero > /dev/null => passes the limit"
      })
  void aLineThatCannotBeCarriedOutSaysWhyAndLeavesNothing(String line, String message)
      throws IOException {
    Piped result = Piped.run(line, "ls");
    assertThat(result.text())
        .startsWith("<stdin>:1:")
        .contains(message)
        .endsWith("\ndev\netc\ntmp\n");
    assertThat(result.status()).isEqualTo(2);
  }

  @Test
  void textInACodePageIsRefused() throws IOException {
    assertThat(Piped.run(false, "touch é\necho on".getBytes(StandardCharsets.ISO_8859_1)).text())
        .contains("save the file as UTF-8")
        .endsWith("on\n");
  }

  @Test
  void aPersonGetsPromptsReasonsAndAKeyboard() throws IOException {
    ByteArrayOutputStream shown = new ByteArrayOutputStream();
    PrintWriter out = new PrintWriter(shown, true, UTF_8);
    byte[] keys =
        "su user\nrmdir(\"/tmp\")\nhead -n 1 > /tmp/f\ntyped\nls; cat /tmp/f\n".getBytes(UTF_8);
    try (Terminal terminal = new DumbTerminal(new ByteArrayInputStream(keys), shown)) {
      new Shell(out, out, false).interact(terminal);
    }
    assertThat(shown.toString(UTF_8))
        .contains(
            "inodium:/# ",
            "inodium:/$ ",
            "-1 EACCES\n  Permission denied: ",
            "dev  etc  tmp\ntyped\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "mkd => mkdir mkdir( mkdirat(",
        "[pid 2] fsta => fstat( fstatat( fstatvfs(",
        "open(\"/f\", O_RDWR|O_CR => O_CREAT",
        "fcntl(3, F_SETL => F_SETLK F_SETLKW",
        "stat(\"/etc/pa => /etc/passwd",
        "cat e => etc/",
        "echo x >dev/../dev/z => dev/../dev/zero",
        "cat f | tee - => -a"
      })
  void completes(String line, String expected) {
    Completion completion =
        new Completion(
            new RecordedKernel(SystemConfig.SCRIPT.withStandardLayout(true))::tables, () -> 1);
    List<Candidate> candidates = new ArrayList<>();
    completion.complete(
        null, completion.parse(line, line.length(), Parser.ParseContext.COMPLETE), candidates);
    assertThat(candidates)
        .extracting(Candidate::value)
        .containsExactlyInAnyOrder(expected.split(" "));
  }

  @Test
  void aBlockedShellProcessRunsNoCommands() throws IOException {
    assertThat(Piped.run("pipe2(0)", "read(3, 1)", "cd /tmp", "ls", "undo", "pwd").text())
        .contains("<stdin>:3: process 1 is blocked", "<stdin>:4: process 1 is blocked")
        .endsWith("\n/\n");
  }
}
