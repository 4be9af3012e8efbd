package dev.inodium.vfs;

import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOSYS;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
  @ParameterizedTest
  @CsvSource({
    "'', false, 0, false",
    "/, true, 0, false",
    "//a//b//, true, 2, true",
    "a/./.., false, 3, false"
  })
  void aPathIsSplitAndKeepsItsBytes(
      String text, boolean absolute, int components, boolean trailingSlash) {
    PathName path = PathName.of(text);
    assertThat(
            List.of(
                path.isAbsolute(), path.componentCount(), path.hasTrailingSlash(), path.toString()))
        .containsExactly(absolute, components, trailingSlash, text);
  }

  @ParameterizedTest
  @CsvSource({"/, a, /a", "/a/, b/, /a/b/", "a, /b, /b", "'', b, b", "/a, '', /a", "/, '', /"})
  void resolvingGivesThePathThatParsingWould(String base, String other, String expected) {
    PathName resolved = PathName.of(base).resolve(PathName.of(other));
    assertThat(resolved).isEqualTo(PathName.of(expected));
    assertThat(resolved.length()).isEqualTo(expected.length());
  }

  @Test
  void aPathCannotHoldNul() {
    assertThatThrownBy(() -> PathName.of("a\0b")).hasMessageContaining("NUL");
  }

  @Test
  void bytesSortUnsignedAndPrintEscaped() {
    assertThat(Bytes.of("\u00e9")).isGreaterThan(Bytes.of("z"));
    assertThat(Bytes.of("a\"\\\n\t\r\0\u00e9"))
        .hasToString("\"a\\\"\\\\\\n\\t\\r\\x00\\xc3\\xa9\"");
    assertThat(Bytes.of("abc").repeat(5).text()).isEqualTo("abc".repeat(5));
  }

  @Test
  void flagsPrintByName() {
    assertThat(O_RDONLY.or(O_SYNC).or(O_TMPFILE)).hasToString("O_RDONLY|O_SYNC|O_TMPFILE");
    assertThat(new OpenFlags(3 | 0x40000000)).hasToString("O_WRONLY|O_RDWR|0x40000000");
    assertThat(AtFlags.NONE).hasToString("0");
  }

  @Test
  void aFailureGetsItsStackTraceOnlyWithItsCall() {
    ErrnoException bare = ENOENT.because("it is not there");
    assertThat(bare.getStackTrace()).isEmpty();
    assertThat(bare.in("stat", PathName.of("/x")))
        .hasMessage("stat \"/x\": ENOENT (No such file or directory): it is not there")
        .hasStackTraceContaining("ValuesTest");
  }

  @Test
  void aPartialModelAnswersEnosysToEverythingElse() {
    UnixProcess empty =
        new UnixProcess() {
          @Override
          public int pid() {
            return 1;
          }

          @Override
          public UnixSystem system() {
            throw new AssertionError();
          }
        };
    assertThat(catchThrowableOfType(ErrnoException.class, () -> empty.mkdir("/d", 0755)).errno())
        .isEqualTo(ENOSYS);
  }
}
