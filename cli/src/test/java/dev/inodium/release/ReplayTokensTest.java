package dev.inodium.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** A token that release 0.1.0 printed still names the same crash state or schedule. */
class ReplayTokensTest {
  @ParameterizedTest(name = "{0} {1}")
  @CsvFileSource(
      resources = "/release-0.1.0/tokens.tsv",
      delimiter = '\t',
      ignoreLeadingAndTrailingWhitespace = false)
  void aTokenKeepsItsMeaning(String scenario, String token, String meaning) {
    List<String> checked = new ArrayList<>();
    Replays.all().get(scenario).with(token, checked::add);
    assertThat(checked).containsExactly(meaning);
  }
}
