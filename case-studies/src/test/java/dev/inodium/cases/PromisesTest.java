package dev.inodium.cases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The promises that hold. {@link KnownBugsTest} has the others. */
class PromisesTest {
  /** An exploration that passes must have looked at something. */
  private static void report(Library library, Exploration exploration) {
    System.out.println(library + ": " + exploration);
    assertThat(exploration.cases()).isGreaterThan(1);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "H2",
        "DERBY",
        "JGIT",
        "ZOOKEEPER",
        "KAFKA",
        "LOG4J",
        "COMMONS_IO",
        "GUAVA",
        "JACKSON"
      })
  void commitsSurviveAKill(Library library) {
    Study study = new Study(library);
    report(library, study.crash(study.crashes(CrashModel.PROCESS_KILL), true));
  }

  @ParameterizedTest
  @EnumSource(names = {"DERBY", "KAFKA"})
  void commitsSurvivePowerLoss(Library library) {
    Study study = new Study(library);
    report(
        library,
        study.crash(
            study.crashes(CrashModel.EXT4).tearSize(library == Library.DERBY ? 4096 : 512), true));
  }

  /** JGit syncs objects and refs and not their directories, and promises no more. */
  @Test
  void aRepositoryIsWholeAfterPowerLoss() {
    Study study = new Study(Library.JGIT);
    report(Library.JGIT, study.crash(study.crashes(CrashModel.EXT4), false));
  }

  @ParameterizedTest
  @EnumSource(names = {"DERBY", "JGIT", "KAFKA", "LOG4J", "COMMONS_IO", "GUAVA", "JACKSON"})
  void noErrorCostsACommit(Library library) {
    report(library, new Study(library).sweep(all -> all));
  }

  @Test
  void noErrorInWritingCostsZooKeeperACommit() {
    report(
        Library.ZOOKEEPER,
        new Study(Library.ZOOKEEPER).sweep(all -> all.on("write", "fsync", "close")));
  }
}
