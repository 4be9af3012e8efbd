package dev.inodium.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs of real programs, and of the forms that strace can write. */
class ImportCommandTest {
  private static final String FORKING =
      """
      #include <fcntl.h>
      #include <sys/wait.h>
      #include <unistd.h>
      int main(void) {
        int ends[2], out = open("out", O_CREAT | O_WRONLY | O_TRUNC | O_CLOEXEC, 0644);
        char said[99];
        pipe(ends);
        if (!fork()) { dup2(ends[1], 1); write(out, "child\\n", 6); execlp("echo", "echo", "hi", (char *) 0); }
        close(ends[1]);
        write(out, said, read(ends[0], said, sizeof said));
        wait(0);
        return read(ends[0], said, sizeof said);
      }
      """;

  private static final String LOG =
      """
      70    execve("./a.out", ["./a.out"], 0x7ffd5c1a9e58 /* 20 vars */) = 0
      70    openat(AT_FDCWD, "/etc/ld.so.cache", O_RDONLY|O_CLOEXEC) = 3
      70    close(3)                          = 0
      70    socket(AF_UNIX, SOCK_STREAM, 0)   = 3
      70    openat(AT_FDCWD, "in/data", O_RDONLY) = 4
      70    read(4, "old\\303\\251\\n"..., 99) = 40
      70    --- SIGALRM {si_signo=SIGALRM, si_code=SI_KERNEL} ---
      70    creat("out", 0600)                = 5
      70    write(5, "abc"..., 6)             = 6
      70    +++ exited with 0 +++
      """;

  @TempDir Path folder;

  private Path trace(String options, String command) throws IOException {
    Needs.linux();
    Needs.programs("timeout", "strace");
    Needs.command("the right to trace a child", "strace", "-o", "/dev/null", "true");
    Path work = Files.createDirectories(folder.resolve("work/d/e")).getParent().getParent();
    Files.writeString(work.resolve("big"), "a line of text\n".repeat(20_000));
    Files.writeString(work.resolve("d/f"), "hello\n");
    Files.writeString(work.resolve("forking.c"), FORKING);
    Files.createSymbolicLink(work.resolve("d/l"), Path.of("f"));
    String script =
        (command.contains("a.out") ? "gcc -w forking.c && " : "")
            + "exec timeout 60 strace "
            + options
            + " -o ../log "
            + command;
    ProcessBuilder shell =
        new ProcessBuilder("/bin/sh", "-c", script)
            .directory(work.toFile())
            .redirectInput(Path.of("/dev/null").toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    shell.environment().put("HOME", work.toString());
    assertThat(shell.start().onExit().join().exitValue()).isZero();
    return folder.resolve("log");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          gcc     ~ -f                  ~ ./a.out                     ~ dup2(
          gcc     ~ -ff                 ~ ./a.out                     ~ execve(
          gcc     ~ -f -yy -tt -T -xx -i ~ ./a.out                    ~ "child\\n"
          cp      ~ -f                  ~ cp -a d copy                ~ symlink
          ls      ~ -r                  ~ ls -lR                      ~ getdents(
          rm      ~ -q                  ~ rm -r d                     ~ unlinkat(
          mv      ~ -y                  ~ mv big d/e                  ~ rename
          sort    ~ -f -s 9999          ~ sort -o big big             ~ ftruncate(
          sed     ~ -s 99               ~ sed -i s/h/j/ d/f           ~ "jello\\n"
          gzip    ~ -f -t               ~ tar czf x.tgz d big         ~ pipe2(
          head    ~ -f                  ~ sh -c 'cat big | head -3 >> d/f; wc d/f' ~ O_APPEND
          wc      ~ -ff -ttt            ~ sh -c 'cat big | grep a | wc -l > out' ~ fork(
          git     ~ -f                  ~ sh -c 'git init -q . && git add d && git -c user.name=a -c user.email=a@example.org commit -qm m' ~ index.lock
          python3 ~ -f                  ~ python3 -c 'import shutil; shutil.copytree("d", "c", True); shutil.rmtree("c")' ~ mkdir("c"
          sqlite3 ~ -f -s 5000          ~ sqlite3 db 'create table t(x); insert into t values(1)' ~ F_SETLK
          """)
  void theLogOfARealProgramReplaysWithItsResults(
      String needed, String options, String command, String expected) throws IOException {
    Needs.programs(needed);
    String log = trace(options, command).toString();
    assertThat(Invocation.of("", "import", log).out())
        .contains(expected)
        .doesNotContain("results differ");
    assertThat(Invocation.of("", "check", log))
        .extracting(Invocation::status, Invocation::out)
        .containsExactly(0, "1 passed, 0 failed\n");
  }

  @Test
  void crashFindsTheEmptyFileThatSedCanLeave() throws IOException {
    assertThat(Invocation.of("", "crash", trace("-s 99", "sed -i s/h/j/ d/f").toString()).out())
        .containsPattern("d/f\", type=reg[^}]* size=0");
  }

  @Test
  void whatIsMadeUpAndLeftOutIsSaid() {
    assertThat(Invocation.of(LOG, "import", "-").out())
        .containsSubsequence(
            "1 socket",
            "padded with dots",
            "mkdir(\"/work/in\"",
            "creat(\"/work/in/data\"",
            "The program begins here",
            "descriptor 3 stands in",
            "open(\"in/data\", O_RDONLY) = 4",
            "read(4, 99) = \"old\\xc3\\xa9\\n...",
            "write(5, \"abc...\") = 6");
    assertThat(Invocation.of(LOG, "explain", "-").status()).isZero();
  }

  @Test
  void crashAsksForWholeStrings() {
    for (String input : List.of(LOG, Invocation.of(LOG, "import", "-").out())) {
      assertThat(Invocation.of(input, "crash", "-"))
          .matches(run -> run.status() == 2)
          .extracting(Invocation::err)
          .asString()
          .contains("with -s 6");
    }
  }

  @Test
  void aResultThatLinuxWouldNotGiveFailsTheCheck() {
    assertThat(
            Invocation.of(
                    LOG.replace("70    +++", "70 mkdir(\"out\", 0777) = 0\n70 +++"), "check", "-")
                .out())
        .contains("EEXIST", "1 failed");
  }

  @Test
  void aDeniedPermissionIsDeniedAgain() {
    String log =
        """
        70 openat(AT_FDCWD, "/etc/shadow", O_RDONLY) = -1 EACCES (Permission denied)
        70 mkdir("/d", 0777) = -1 EACCES (Permission denied)
        """;
    assertThat(Invocation.of(log, "check", "-").out()).isEqualTo("1 passed, 0 failed\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stat(\"/closed/f\", 0x7ffc00000000)",
        "readlink(\"/closed/f\", 0x7ffc00000000, 99)",
        "chdir(\"/closed\")",
        "truncate(\"/closed/f\", 0)",
        "chmod(\"/closed/f\", 0644)"
      })
  void anyCallOnAPathCanBeDenied(String call) {
    String log = "70 " + call + " = -1 EACCES (Permission denied)\n";
    assertThat(Invocation.of(log + log.replace("/f", "/g"), "check", "-").out())
        .isEqualTo("1 passed, 0 failed\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aLogReadsAsEditorsSaveIt(String charset) throws IOException {
    Path saved =
        Files.write(
            folder.resolve("log"), ("\ufeff" + LOG.replace("\n", "\r\n")).getBytes(charset));
    assertThat(Invocation.of("", "run", saved.toString()))
        .extracting(Invocation::status, Invocation::out)
        .containsExactly(0, Invocation.of(LOG, "run", "-").out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "70 write(5, \"abc ~ a string is not closed",
        "70 close(5) ~ the call has no result",
        "70 close(five) = 0 ~ expected a number",
        "70 <... read resumed>) = 0 ~ its beginning is not in the log",
        "71 close(5) = 0 ~ how process 71 was started",
        "Hello, world! ~ no line of strace"
      })
  void aDamagedLineGetsItsNumberAndTheCause(String line, String cause) {
    Invocation run = Invocation.of(LOG.replace("70    +++", line + "\n70 +++"), "import", "-");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("<stdin>:10:").contains(cause);
  }

  @Test
  void theUmaskAndTheSizeBeforeAnAppendAreWorkedOut() {
    String log =
        """
        70 openat(AT_FDCWD, "new", O_WRONLY|O_CREAT|O_TRUNC, 0666) = 3
        70 fstat(3, {st_mode=S_IFREG|0664, st_size=0, ...}) = 0
        70 openat(AT_FDCWD, "old", O_WRONLY|O_APPEND) = 4
        70 write(4, "x\\n", 2) = 2
        70 lseek(4, 0, SEEK_CUR) = 14
        70 pipe2([5, 6], O_NONBLOCK) = 0
        70 write(6, "x"..., 65000) = 65000
        70 write(6, "x"..., 3000) = -1 EAGAIN (Resource temporarily unavailable)
        """;
    assertThat(Invocation.of(log, "check", "-").out()).isEqualTo("1 passed, 0 failed\n");
  }

  @Test
  void aLogOfTooManyCallsIsRefused() {
    assertThat(Invocation.of(LOG + "70 close(9) = 0\n".repeat(300_000), "import", "-").err())
        .contains("limit of 300000 calls");
  }
}
