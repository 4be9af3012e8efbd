package dev.inodium.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Faults;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultRuleTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "write *.log nth 3 ENOSPC ~ ENOSPC on write at *.log number 3",
        "on read,write path=d/* from=2 fail eio ~ EIO on read, write at d/* from number 2",
        "any probability 0.5 EINTR ~ EINTR on any call with probability 0.5",
        "write short 7 ~ a transfer of only 7 bytes on write",
        "fsync skip ~ a sync that does nothing on fsync",
        "fsync evict EIO ~ EIO with eviction on fsync"
      })
  void aRuleSaysWhatFaultsCan(String words, String meaning) {
    Faults faults = new Faults();
    new FaultRule.Converter().convert(words).addTo(faults);
    assertThatThrownBy(faults::close).hasMessageContaining(meaning + " (");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "wirte EIO ~ no call wirte",
        "write nth 2 ~ what happens",
        "write EOI ~ no error EOI",
        "write nth x EIO ~ whole number",
        "open short 1 ~ only reads and writes",
        "write ~ ends too early"
      })
  void aMistakeIsNamedBeforeAnythingRuns(String words, String cause) {
    Invocation run = Invocation.of("", "exec", "--fault", words, "true");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
