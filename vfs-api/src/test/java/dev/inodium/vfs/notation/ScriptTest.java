package dev.inodium.vfs.notation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.script.ScriptLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("StringConcatToTextBlock") // The blanks and line ends are the point.
class ScriptTest {
  private static final String CLEAN =
      "# caf\u00e9\n\n"
          + "open(\"/\u00e9#\", O_RDWR|O_CREAT, 0644) = 3\n"
          + "fork() = 2\n"
          + "[pid 2] close(9) = -1 EBADF\n";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void anyUnicodeEncodingAndLineEndReadsTheSame(String charset) throws Exception {
    for (String mark : List.of("", "\ufeff")) {
      for (String lineEnd : List.of("\n", "\r\n", "\r", " \t\r\n")) {
        assertThat(read((mark + CLEAN.replace("\n", lineEnd)).getBytes(charset)).lines())
            .isEqualTo(parse(CLEAN).lines());
      }
    }
  }

  @Test
  void indentationAndTrailingCommentsReadTheSame() throws ScriptException {
    String untidy =
        "# caf\u00e9\n"
            + " \t\n"
            + "\topen(\"/\u00e9#\", O_RDWR|O_CREAT, 0644)\t=\t3 # = 4\n"
            + "fork()=2#\n"
            + "  [pid 2] close(9) = -1 \t EBADF  # \"";
    assertThat(parse(untidy).lines()).isEqualTo(parse(CLEAN).lines());
  }

  @Test
  void aCodePageIsRefusedAndNotGuessed() {
    assertThatThrownBy(() -> read("\nmkdir(\"\u00e9\", 0)".getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessage(
            "lab.vfs:2:8: the byte 0xe9 is not valid UTF-8; save the file as UTF-8, or write \\xe9"
                + " in a string");
  }

  @Test
  void anExpectedResultIsRespelled() throws ScriptException {
    assertThat(
            parse("read(0, 9) = \"\u00e9\"*2\npipe2(0) = [ 3,4 ]\nsync() = -1 EWOULDBLOCK")
                .statements()
                .stream()
                .map(statement -> statement.expected().orElseThrow()))
        .containsExactly("\"\\xc3\\xa9\\xc3\\xa9\"", "[3, 4]", "-1 EAGAIN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          open("/f", O_CREATE)               ; 1:12: unknown flag O_CREATE (did you mean O_CREAT?)
          mkdri("/d", 0)                     ; 1:1: unknown call mkdri (did you mean mkdir?)
          mkdir("/d")                        ; 1:11: the argument mode is missing
          close(1, 2)                        ; 1:10: too many arguments
          close("1")                         ; 1:7: expected a number
          close(99999999999)                 ; 1:7: 99999999999 is out of range
          lseek(0, 9223372036854775808, 0)   ; 1:10: 9223372036854775808 does not fit in 64 bits
          mkdir("/d", 0789)                  ; 1:13: 0789 is not an octal number
          stat(/tmp)                         ; 1:6: a path needs double quotes
          stat('/tmp')                       ; 1:6: expected a value, but found ' (strings go in straight double quotes)
          stat("/tmp)                        ; 1:6: this string has no closing quote
          stat("\\q")                        ; 1:7: unknown escape
          stat("\\x0")                       ; 1:7: \\x needs two hexadecimal digits
          stat("a\\x00")                     ; 1:6: a path or name cannot contain \\x00
          stat("/"                           ; 1:9: expected ',' or ')', but the line ends
          sync() 0                           ; 1:8: expected '='
          sync() =                           ; 1:9: the result is missing
          write(1, "x"*2000000000)           ; 1:14: this string passes the limit of 16777216 bytes
          write(1, "x"*-1)                   ; 1:14: a repeat count cannot be negative
          setgroups([[[[[[[[[1]]]]]]]]])     ; 1:19: lists and records are nested too deeply
          fcntl(0, 77)                       ; 1:10: unsupported fcntl command
          fcntl(0, F_GETLK, {tpye=F_RDLCK})  ; 1:25: unknown field tpye (did you mean type?)
          [pid 2] sync()                     ; 1:1: there is no process 2 yet
          """)
  void aMistakeIsNamedWithItsPlace(String line, String message) {
    assertThatThrownBy(() -> parse(line))
        .isInstanceOf(ScriptException.class)
        .hasMessageStartingWith("lab.vfs:" + message);
  }

  @Test
  void mistakesOfOrderAreFoundBeforeAnythingRuns() {
    assertThatThrownBy(() -> parse("exit()\nsync()"))
        .hasMessageStartingWith("lab.vfs:2:1: process 1 has exited");
    assertThatThrownBy(() -> parse("sync()\nboot({})"))
        .hasMessageContaining("before the first call");
  }

  @Test
  void anOverlongLineIsRefused() {
    assertThatThrownBy(() -> parse("x".repeat(ScriptLimits.MAX_LINE + 1)))
        .hasMessageContaining("the line passes the limit");
  }

  @Test
  void noDamageToAScriptGivesAnythingButAScriptException() {
    String whole =
        "[pid 1] fcntl(3, F_SETLK, {type=F_WRLCK, len=-0x1f}) = \"a\\x41\"*2\n"
            + "utimensat(0, \"\", [{sec=5}, UTIME_NOW], 0)\n"
            + "boot({size=1, protected_fifos=2})";
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      StringBuilder damaged = new StringBuilder(whole.lines().toList().get(i % 3));
      damaged.setCharAt(
          random.nextInt(damaged.length()), whole.charAt(random.nextInt(whole.length())));
      try {
        parse(
            damaged.substring(
                0, damaged.length() - (i % 5 == 0 ? random.nextInt(damaged.length()) : 0)));
      } catch (ScriptException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(10_000, 19_999);
  }

  @Test
  void bootSetsTheStartingState() throws ScriptException {
    assertThat(parse("sync()").config()).isEqualTo(SystemConfig.SCRIPT);
    assertThat(parse("# first\nboot({layout=1, size=8192})").config())
        .isEqualTo(
            SystemConfig.SCRIPT
                .withStandardLayout(true)
                .withRoot(SystemConfig.SCRIPT.root().withSize(8192)));
  }

  private static Script parse(String text) throws ScriptException {
    return Script.parse("lab.vfs", text);
  }

  private static Script read(byte[] bytes) throws IOException, ScriptException {
    return Script.read("lab.vfs", new ByteArrayInputStream(bytes));
  }
}
