package dev.inodium.nio.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link MountProperties} in the real mounts. */
class MountDifferentialTest {
  @TempDir Path folder;

  @Test
  void withinAMount() throws Exception {
    requireAgreement("withinAMount");
  }

  @Test
  void acrossTheEdge() throws Exception {
    requireAgreement("acrossTheEdge");
  }

  private void requireAgreement(String property) throws Exception {
    int programs = Integer.getInteger("inodium.programs", 250);

    assertThat(new Jail(folder, MountProperties.class, programs).run(property))
        .contains(programs + " programs agreed");
  }
}
