package dev.inodium.conformance.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * With {@code -Dinodium.examples=write} the search writes its table, and with {@code check} must
 * find the same.
 */
class TableTest {
  private static final Path TABLE =
      Path.of("src/main/resources/dev/inodium/conformance/example", Examples.RESOURCE);

  @Test
  @EnabledIfSystemProperty(named = "inodium.examples", matches = "check|write")
  void theTableIsWhatTheSearchFinds() throws IOException {
    String found = ExampleSearch.table();
    if (System.getProperty("inodium.examples").equals("write")) {
      Files.writeString(TABLE, found);
    }
    assertThat(Files.readAllLines(TABLE))
        .as("the table, which -Dinodium.examples=write renews")
        .isEqualTo(found.lines().toList());
  }
}
