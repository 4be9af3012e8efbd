package dev.inodium.nio.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link JdkProperties} in the real mounts. */
class DifferentialTest {
  @TempDir Path folder;

  @Test
  void behavesAsTheDefaultProvider() throws Exception {
    assertThat(run("behavesAsTheDefaultProvider")).contains(programs() + " programs agreed");
  }

  @Test
  @EnabledIfSystemProperty(named = "inodium.compare", matches = "true")
  void comparison() throws Exception {
    assertThat(run("comparison")).contains("| all of these mixed | 100% |");
  }

  private static int programs() {
    return Integer.getInteger("inodium.programs", 1500);
  }

  private String run(String property) throws Exception {
    return new Jail(folder, JdkProperties.class, programs()).run(property);
  }
}
