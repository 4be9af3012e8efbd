package dev.inodium.vfs.glob;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BracketTest {
  @ParameterizedTest
  @CsvSource({
    "[a-c7], PLAIN, abc7, -d",
    "[!a-c], PLAIN, d!, abc",
    "[^a], PLAIN, ^a, b",
    "[^a], POSIX, ^b, a",
    "[-a-], PLAIN, -a, b",
    "[]a], POSIX, ]a, b",
    "[\\a], PLAIN, \\a, b",
    "[a\\-c], POSIX, a-c, b\\",
    "[[:digit:]_], POSIX, 7_, d:",
    "[😀-😂], PLAIN, 😁, 😃"
  })
  void standsForItsMembers(String pattern, Bracket.Syntax syntax, String in, String out) {
    Bracket bracket = Bracket.read("x" + pattern + "y", 1, syntax);
    assertThat(bracket.end()).isEqualTo(pattern.length() + 1);
    assertThat(in.codePoints()).allMatch(bracket::matches);
    assertThat(out.codePoints()).noneMatch(bracket::matches);
  }

  @ParameterizedTest
  @CsvSource({"[a-, PLAIN, false", "[], PLAIN, true", "[], POSIX, false", "[a\\], POSIX, false"})
  void mayBeUnclosed(String pattern, Bracket.Syntax syntax, boolean closed) {
    assertThat(Bracket.read(pattern, 0, syntax).closed()).isEqualTo(closed);
  }
}
