package dev.inodium.vfs.notation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Result;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What C programmers type reads as the script's own form does. */
class LectureNotesTest {
  private static Script.Statement only(String text) throws ScriptException {
    List<Script.Statement> statements = Script.parse("notes", text).statements();
    assertThat(statements).hasSize(1);
    return statements.get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ~ ",
      quoteCharacter = '`',
      textBlock =
          """
          write(3, "hello", 5) = 5                    ~ write(3, "hello") = 5
          write(3, "hello", 2);                       ~ write(3, "he")
          write(3, "hi", sizeof("hi"))                ~ write(3, "hi\\x00")
          pwrite(3, "hi", strlen("hi"), 7L)           ~ pwrite(3, "hi", 7)
          pwrite(3, "hi", 1)                          ~ pwrite(3, "hi", 1)
          n = read(3, buf, 10);                       ~ read(3, 10)
          pread(3, &c, 1, 0UL)                        ~ pread(3, 1, 0)
          stat("/f", &st)                             ~ stat("/f")
          fstatat(AT_FDCWD, "f", &st, 0)              ~ fstatat(AT_FDCWD, "f", 0)
          int fd = open("/f", /* how */ O_RDONLY);    ~ open("/f", O_RDONLY)
          lseek(3, (off_t) -0x1fL, SEEK_END) = 0L;    ~ lseek(3, -31, SEEK_END) = 0
          write(1, "\\0\\101\\1018\\a//")             ~ write(1, "\\x00AA8\\x07//")
          pipe()                                      ~ pipe2(0)
          pipe(fds); // two ends                      ~ pipe2(0)
          pipe2(fds, O_CLOEXEC)                       ~ pipe2(O_CLOEXEC)
          exit(0)                                     ~ exit()
          _exit(EXIT_FAILURE)                         ~ exit()
          fcntl(3, F_GETLK, &{.l_type=F_WRLCK, l_len=2}) = {l_type=F_UNLCK} ~ fcntl(3, F_GETLK, {type=F_WRLCK, len=2}) = {type=F_UNLCK}
          /* a */ rmdir("/x") = -1 ENOENT (No such file or directory) /* b */ ~ rmdir("/x") = -1 ENOENT
          umask(0) = 022                              ~ umask(0) = 0022
          umask(0) = 18                               ~ umask(0) = 0022
          lseek(3, 8, SEEK_SET) = 0x8                 ~ lseek(3, 8, SEEK_SET) = 8
          lseek(3, 8, SEEK_SET) = 010                 ~ lseek(3, 8, SEEK_SET) = 8
          fcntl(3, F_GETFD) = 0x1 (flags FD_CLOEXEC)  ~ fcntl(3, F_GETFD) = 1
          exit_group(0) = ?                           ~ exit() = 0
          exit(0) = ?                                 ~ exit() = 0
          umask(0) = 0                                ~ umask(0) = 0000
          fstat(0) = {mode=07, size=0}                ~ fstat(0) = {mode=0007, size=0}
          """)
  void aFormOfCMeansItsOwnForm(String typed, String own) throws ScriptException {
    assertThat(only(typed).step()).isEqualTo(only(own).step());
    assertThat(only(typed).expected()).isEqualTo(only(own).expected());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ~ ",
      quoteCharacter = '`',
      textBlock =
          """
          write(3, "hi", 4)               ~ 1:16: the count is 4, but the data has only 2
          write(3, buf, 4)                ~ 1:10: unknown name buf
          close(fd)                       ~ a variable needs a call that sets it
          read(3, 10, 10)                 ~ too many arguments; write read(fd, count)
          read(3, buf)                    ~ (for count in read(fd, count))
          read(3, buf, sizeof buf)        ~ declare the buffer first
          lseek(3, 1 + 2, 0)              ~ write lseek(fd, offset, whence)
          execve("/p", argv, envp)        ~ write execve(path)
          fcntl(3, F_SETLK, &lock)        ~ expected a record in braces
          close(3); close(4);             ~ 1:11: a line holds one call
          close(3) = 0; close(4)          ~ 1:15: a line holds one call
          int n = 5;                      ~ a variable gets its value from a call
          FD = dup(0)                     ~ names in capitals are for constants
          pipe(O_NONBLOCK)                ~ write pipe(), pipe(fds) or pipe2(flags)
          write(1, "\\400")               ~ does not fit in a byte
          sync() /* open                  ~ 1:8: this comment never ends
          """)
  void whatIsNotClearIsRefusedWithTheRightForm(String typed, String message) {
    assertThatThrownBy(() -> Script.parse("notes", typed))
        .isInstanceOf(ScriptException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(unsigned)-1", "-1U", "(char)300", "(int)4294967297"})
  void aNumberThatCWouldChangeIsRefused(String number) {
    assertThatThrownBy(() -> Script.parse("notes", "lseek(3, " + number + ", SEEK_SET)"))
        .hasMessageContaining("write the number that you mean");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mkdir(\"/d\", 755)",
        "open(\"/f\", O_CREAT, 755)",
        "mknod(\"/p\", S_IFIFO | 755, 0, 0)",
        "chmod(\"/d\", 755|S_ISVTX)",
        "umask((mode_t) 755)"
      })
  void aDecimalModeKeepsItsMeaningWithAWarning(String typed) throws ScriptException {
    assertThat(only(typed).warning())
        .contains("the mode 755 is decimal, as in C, and so means 01363; did you mean 0755?");
    assertThat(only(typed).step()).isEqualTo(only(typed.replace("755", "01363")).step());
    assertThat(only(typed.replace("755", "0755")).warning()).isEmpty();
  }

  @Test
  void onlyACallWithABufferMayExpectWhatCReturns() throws ScriptException {
    Result two = new Result.Success(Bytes.of("hi"));
    assertThat(only("read(3, buf, 9) = 2").accepts(two, "\"hi\"")).isTrue();
    assertThat(only("read(3, buf, 9) = 3").accepts(two, "\"hi\"")).isFalse();
    assertThat(
            only("fcntl(3, F_GETLK, {type=F_WRLCK}) = 0")
                .accepts(new Result.Success(Optional.empty()), "{type=F_UNLCK}"))
        .isTrue();
    assertThat(only("read(3, 9) = 2").accepts(two, "\"hi\"")).isFalse();
    assertThat(
            only("stat(\"/\", &st) = 0").accepts(new Result.Failure(Errno.ENOENT, ""), "-1 ENOENT"))
        .isFalse();
  }

  @Test
  void aBareMinusOneIsAnyFailure() throws ScriptException {
    Script.Statement close = only("close(9) = -1");
    assertThat(close.accepts(new Result.Failure(Errno.EBADF, ""), "-1 EBADF")).isTrue();
    assertThat(close.accepts(new Result.Success(0), "0")).isFalse();
    assertThat(close.accepts(Result.BLOCKED, "<blocked>")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1, true", "0x8001 (flags O_WRONLY|O_LARGEFILE), true", "2, false", "0x401, false"})
  void statusFlagsMayBeANumber(String written, boolean accepted) throws ScriptException {
    assertThat(
            only("fcntl(3, F_GETFL) = " + written)
                .accepts(new Result.Success(OpenFlags.O_WRONLY), "O_WRONLY"))
        .isEqualTo(accepted);
  }

  @Test
  void aCountBeyondTheDeclaredBufferDrawsAWarning() throws ScriptException {
    assertThat(only("char buf[010];\nread(3, buf, 9)").warning())
        .contains("buf has 8 bytes, so in C a count of 9 could overflow it");
    assertThat(only("char buf[0x10];\ngetcwd(buf, 17)").warning()).isPresent();
    assertThat(only("char buf[8];\npread(3, buf, sizeof buf, 99)").warning()).isEmpty();
  }

  @Test
  void theArrayOfAPipeNeedsAnIndex() {
    assertThatThrownBy(() -> Script.parse("notes", "pipe(fd)\nclose(fd)"))
        .hasMessageContaining("fd holds both ends of a pipe; write fd[0] or fd[1]");
  }

  @Test
  void aCallWithVariablesIsNotMadeWithTheirStandIns() throws ScriptException {
    Call close = Script.parse("notes", "fd = dup(0)\nclose(fd)").statements().get(1).step().call();
    assertThat(close).hasToString("close(fd)").isNotEqualTo(Call.of("close", 0));
    assertThatThrownBy(() -> close.invoke(null)).hasMessageContaining("Variables.resolve");
  }
}
