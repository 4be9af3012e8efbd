package dev.inodium.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  @TempDir Path folder;

  @Test
  void runEchoesTheScriptWithFreshResults() {
    assertThat(
            Invocation.of(
                "# A story.\r\n\r\nmkdir( \"/d\",0x1ff ) = 99 # wrong\r\nrmdir(\"/\")", "run", "-"))
        .isEqualTo(
            new Invocation(
                0, "# A story.\n\nmkdir( \"/d\",0x1ff ) = 0\nrmdir(\"/\") = -1 EBUSY\n", ""));
  }

  @Test
  void variablesHoldWhatTheirCallsReturnedInEachProcess() {
    String notes =
        """
        char buf[4];
        fd = open("/none", O_RDONLY); = -1 ENOENT (No such file or directory)
        close(fd) = -1 EBADF
        pipe(fds) = 0 /* a comment
          that goes on: close(3)
        */ pid = fork() = 2
        [pid 2] n = read(fds[0], buf, sizeof(buf)) = <blocked>
        fd = dup(fds[1]) = 5
        write(fd, "hello", 5) = 5
        [pid 2] resume() = "hell"
        [pid 2] write(fds[1], buf, n) = 4
        [pid 2] close(fd) = -1 EBADF
        [pid 2] dup2(pid, 9) = 9
        [pid 2] fstat(9) = {type=chr, ino=1, mode=0666, nlink=1, uid=0, gid=0, rdev=1:3}
        read(fds[0], other, 99) = "ohell"
        flags = fcntl(fd, F_GETFL)
        fcntl(fd, F_SETFL, flags | O_NONBLOCK) = 0
        fcntl(fd, F_GETFL) = O_WRONLY|O_NONBLOCK
        symlink("target", "/l") = 0
        readlink("/l", buf, 3) = "tar"
        getcwd(buf, 1) = -1 ERANGE
        """;
    Invocation passed = new Invocation(0, "1 passed, 0 failed\n", "");
    assertThat(Invocation.of(notes, "check", "-")).isEqualTo(passed);
    assertThat(Invocation.of(Invocation.of(notes, "run", "-").out(), "check", "-"))
        .isEqualTo(passed);
    assertThat(Invocation.of(notes, "explain", "-").out()).doesNotContain("The script expects");
    Needs.root(); // Otherwise the null device has an owner from outside the user namespace.
    assertThat(Invocation.of(notes, "check", "--backend", "host", "-").onHost().status()).isZero();
  }

  @Test
  void aSlipInLectureNotesIsNotTakenForALog() {
    Invocation run =
        Invocation.of(
            """
            write(1, "hi", 2) = 2
            mkdri("/a/b", 0755) = -1 ENOENT (No such file or directory)
            """,
            "check",
            "-");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("did you mean mkdir?");
  }

  @Test
  void aDecimalModeDrawsAWarning() {
    assertThat(Invocation.of("umask(22)", "run", "-"))
        .isEqualTo(
            new Invocation(
                0,
                "umask(22) = 0022\n",
                "<stdin>:1: warning: the mode 22 is decimal, as in C, and so means 0026; did you"
                    + " mean 022?\n"));
  }

  @Test
  void fsChoosesTheRealFileSystem() {
    Invocation run = Invocation.of("stat(\"/\")", "run", "--fs", "overlay", "-").onHost();
    assertThat(run.out()).contains("nlink=1");
    assertThat(Invocation.of(run.out(), "check", "--fs", "overlay", "-").status()).isZero();
    assertThat(Invocation.of(run.out(), "diff", "--fs", "overlay", "-").out())
        .endsWith("1 call, 1 difference\n");
    assertThat(Invocation.of(run.out(), "run", "--fs", "xfs", "--backend", "emulator", "-").err())
        .contains("leave one of the two out");
    assertThat(Invocation.of("boot({size=1})", "run", "--fs", "overlay", "-").err())
        .contains("size and inodes of boot are ignored");
  }

  @Test
  void fuzzKeepsGoingAndGivesAMinimalScriptForEachCause() {
    Needs.linux("6.18");
    Invocation run =
        Invocation.of(
                "",
                "fuzz",
                "--fs",
                "overlay",
                "--keep-going",
                "--calls",
                "600",
                "--topic",
                "xattrs")
            .onHost();
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .contains("seed 1: 600 calls")
        .endsWith(" of disagreement, 0 unexplained\n")
        .containsPattern(
"""
==> directory-links, in \\d+ scripts <==
# On overlay, .*
# overlay gives .*nlink=1.*
.*nlink=2.*

""");
  }

  @Test
  void aFolderIsSearchedInOrderAndEachScriptStartsAlone() throws IOException {
    Path second = write("b.vfs", "mkdir(\"/d\", 0)");
    Path first = write("a/z.vfs", "mkdir(\"/d\", 0)");
    write("notes.txt", "not a script");

    assertThat(Invocation.of("", "run", folder.toString()).out().lines())
        .containsExactly(
            "==> " + first + " <==",
            "mkdir(\"/d\", 0) = 0",
            "==> " + second + " <==",
            "mkdir(\"/d\", 0) = 0");
  }

  @Test
  void checkShowsFileLineExpectedAndActual() throws IOException {
    write("good.vfs", "sync() = 0");
    Path bad = write("bad.vfs", "sync()\nrmdir(\"/x\") = 0");

    assertThat(Invocation.of("", "check", folder.toString()))
        .isEqualTo(
            new Invocation(
                1,
                bad
                    + """
                    :2: rmdir("/x")
                      expected: 0
                      actual:   -1 ENOENT
                      because there is no "x" in the root directory
                    1 passed, 1 failed
                    """,
                ""));
  }

  @Test
  void aMistakeInAnyScriptStopsEverythingBeforeItRuns() throws IOException {
    write("a.vfs", "sync()");
    Path bad = write("b.vfs", "\nopen(\"/f\", O_CREATE)");

    assertThat(Invocation.of("", "run", folder.toString()))
        .isEqualTo(
            new Invocation(2, "", bad + ":2:12: unknown flag O_CREATE (did you mean O_CREAT?)\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          pipe2(0)|read(3, 1)|sync()                                ; <stdin>:3:1: process 1 is blocked in read
          resume()                                                  ; <stdin>:1:1: process 1 is not blocked
          open("/f", 0102)|ftruncate(3, 0x7fffffff)|read(3, 2000000000) ; <stdin>:3:1: the result reaches the limit
          boot({layout=1, inodes=1})                                ; <stdin>:1:1: cannot lay out the standard files
          """)
  void aMistakeThatShowsOnlyWhenRunningNamesItsLine(String lines, String message) {
    Invocation run = Invocation.of(lines.replace('|', '\n'), "run", "-");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith(message).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          run                        ; Missing required parameter
          rnu x                      ; The commands are run, check
          run --backend linux -      ; --backend
          run missing.vfs            ; cannot read missing.vfs: no such file
          fuzz --time soon           ; not a length of time
          fuzz --calls 0             ; at least 1
          fuzz --calls 1 --time 1s   ; not both
          fuzz --topic nonsense      ; there is no topic
          diff --fs zfs -            ; use one of [tmpfs, ext4, xfs, btrfs, overlay]
          """)
  void badUsageExitsWithTwoAndNoStackTrace(String line, String message) {
    Invocation run = Invocation.of("", line.split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).doesNotContain("Exception");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--help",
        "run --help",
        "check --help",
        "diff --help",
        "fuzz --help",
        "example --help",
        "crash --help"
      })
  void helpHasExamples(String line) {
    assertThat(Invocation.of("", line.split(" ")))
        .matches(run -> run.status() == 0 && run.out().contains("Examples:"));
  }

  @Test
  void diffMarksWhereTheBackendsDiffer() {
    Invocation run = Invocation.of("boot({links=2})\nmkdir(\"/d\", 0)", "diff", "-").onHost();

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .isEqualTo(
            """
              call             emulator   host
              boot({links=2})  0          0
            ! mkdir("/d", 0)   -1 EMLINK  0
            2 calls, 1 difference
            """);
    assertThat(run.err()).contains("the host ignores links and MS_MANDLOCK, as in <stdin>");
  }

  @Test
  void checkGoesOnAfterAScriptThatCannotGoOn() {
    Invocation run =
        Invocation.of(
            """
            ==> a <==
            read(0, buf, 9) = 0
            write(1, buf, 9)
            ==> b <==
            sync() = 0
            """,
            "check",
            "-");

    assertThat(run.err()).contains("<stdin>:3:1: the count is 9, but only 0 bytes have been read");
    assertThat(run.out()).isEqualTo("1 passed, 0 failed, 1 skipped\n");
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void aScriptIsNeverTakenForALogUnnoticed(@TempDir Path folder) throws IOException {
    String typed = "open(\"/missing\", O_RDONLY) = 3\nread(3, \"abc\", 3) = 3\n";
    Path file = Files.writeString(folder.resolve("typed.VFS"), typed);

    assertThat(Invocation.of("", "check", file.toString()))
        .matches(run -> run.status() == 2 && run.err().contains("write read(fd, count)"));
    assertThat(Invocation.of(typed, "check", "-").err())
        .contains("<stdin> is read as an strace log", "Made up: ");
  }

  @Test
  void aScriptWithoutResultsIsNamedAmongOthers() {
    assertThat(Invocation.of("==> a <==\nsync()\n==> b <==\nsync() = 0", "check", "-").err())
        .contains("no call has a result to compare with in 1 script, such as <stdin>");
  }

  @Test
  void exampleGuessesAMistypedCall() {
    assertThat(Invocation.of("", "example", "opne").err()).contains("did you mean open?");
  }

  @Test
  void fuzzReportsWhatItReachedAndRepeats() {
    String[] line = {"fuzz", "--seed", "3", "--calls", "1000", "--topic", "data"};
    Invocation run = Invocation.of("", line).onHost();

    assertThat(run.out())
        .containsPattern("write +.*EBADF")
        .contains("seed 3: 1000 calls", "no disagreement");
    assertThat(Invocation.of("", line)).isEqualTo(run);
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  @Test
  void crashRefusesAScriptThatChangesNothing() {
    Invocation run =
        Invocation.of("open(\"/d/f\", O_WRONLY|O_CREAT, 0644)\nfsync(3)", "crash", "-");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("changes no file", "line 1 gives -1 ENOENT");
  }

  @Test
  void crashPrintsOneTreeALineAndNothingElse() {
    String root = "[{path=\"/\", type=dir, ino=1, mode=0755, nlink=2, uid=0, gid=0}";
    String file =
        root
            + ", {path=\"/f\", type=reg, ino=2, mode=0644, nlink=1, uid=0, gid=0, size=1,"
            + " crc32=0x8cdc1683}]";
    String script = "creat(\"/f\", 0644)\nwrite(3, \"x\")\nfsync(3)";

    assertThat(Invocation.of(script, "crash", "-").out().lines())
        .containsExactlyInAnyOrder(root + "]", file);
    assertThat(Invocation.of(script, "crash", "--model", "ext4", "-"))
        .isEqualTo(
            new Invocation(0, file + "\n", "inodium: 1 distinct tree, and no more are possible\n"));
    assertThat(
            Invocation.of(
                    "creat(\"/f\", 0644)\nwrite(3, \"x\"*100000)",
                    "crash",
                    "--max-states",
                    "9",
                    "-")
                .err())
        .contains("a sample with seed 0");
  }
}
