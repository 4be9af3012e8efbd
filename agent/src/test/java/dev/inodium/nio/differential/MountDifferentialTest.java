package dev.inodium.nio.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@link MountProperties} in the real mounts. */
class MountDifferentialTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"withinAMount", "acrossTheEdge"})
  void aMountBehavesAsARealDirectory(String property) throws Exception {
    int programs = Integer.getInteger("inodium.programs", 250);

    assertThat(new Jail(folder, MountProperties.class, programs).run(property))
        .contains(programs + " programs agreed");
  }
}
