package dev.inodium.explorers;

import static dev.inodium.explorers.FinalStates.finalStates;
import static dev.inodium.explorers.FinalStates.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.UnixProcess;
import java.io.IOError;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How the explorer searches, samples and reports. */
class CrashExplorerTest {
  private static final Scenario<UnixProcess> EMPTY = Scenario.ofProcesses();

  @Test
  void theFilesOfAStateAreReadOnDemandAndStillCountInFull() {
    Scenario<UnixProcess> deep =
        EMPTY.setUp(
            p -> {
              p.mkdir("/d", 0755);
              write(p, "/d/f", "x".repeat(10_000));
            });
    deep.crashes(CrashModel.EXT4)
        .explore(
            (p, promised) -> p.mkdir("/e", 0755),
            (p, promised) -> {
              assertThat(p.stat("/d").size()).isEqualTo(60);
              StatVfs space = p.statvfs("/");
              p.system().dump();
              assertThat(p.statvfs("/")).isEqualTo(space);
            });
  }

  @Test
  void aLossThatALaterCallHidesIsFoundAmidAThousandOthers() {
    Action<UnixProcess> churn =
        p -> {
          for (int i = 0; i < 250; i++) {
            p.mkdir("/t" + i, 0755);
            p.rmdir("/t" + i);
          }
        };
    assertThatThrownBy(
            () ->
                EMPTY
                    .setUp(p -> write(p, "/s", "x"))
                    .crashes(CrashModel.POSIX)
                    .maxStates(1)
                    .explore(
                        (p, promised) -> {
                          p.link("/s", "/aside");
                          churn.run(p);
                          p.unlink("/s");
                          churn.run(p);
                          p.link("/aside", "/again");
                        },
                        (p, promised) ->
                            assertThat(Stream.of("/s", "/aside", "/again")).anyMatch(p::exists)))
        .hasMessageContaining("which adds the name /aside");
  }

  @Test
  void faultsThatAreGivenTwiceAddUp() {
    assertThat(
            finalStates(
                EMPTY
                    .crashes(CrashModel.EXT4)
                    .faults(faults -> faults.on("fsync").skipSync())
                    .faults(faults -> faults.on("write").shorten(1)),
                p -> p.fsync(write(p, "/f", "abc"))))
        .contains("", "/f=a");
  }

  @Test
  void anAcknowledgementFromAnotherThreadIsNoProof() {
    assertThat(
            EMPTY
                .crashes(CrashModel.EXT4)
                .explore(
                    (p, promised) -> {
                      p.mkdir("/d", 0755);
                      Thread other = new Thread(() -> promised.add("made"));
                      other.start();
                      other.join();
                    },
                    (p, promised) -> p.stat("/"))
                .isExhaustive())
        .isFalse();
  }

  @Test
  void beyondTheBoundItSamplesBySeedAndSaysSo() {
    Action<UnixProcess> many =
        p -> {
          for (int i = 0; i < 30; i++) {
            p.mkdir("/" + i, 0755);
          }
        };
    Exploration explored =
        EMPTY
            .crashes(CrashModel.POSIX)
            .maxStates(50)
            .seed(7)
            .explore((p, acknowledged) -> many.run(p), (p, acknowledged) -> p.listdir("/"));

    assertThat(explored.isExhaustive()).isFalse();
    assertThat(explored.toString()).contains("a sample", "seed 7");
    assertThat(finalStates(EMPTY.crashes(CrashModel.POSIX).maxStates(50).seed(7), many))
        .isEqualTo(finalStates(EMPTY.crashes(CrashModel.POSIX).maxStates(50).seed(7), many))
        .isNotEqualTo(finalStates(EMPTY.crashes(CrashModel.POSIX).maxStates(50).seed(8), many));
  }

  @ParameterizedTest
  @EnumSource(names = {"POSIX", "EXT4"})
  void everySampleIsAStateThatTheFullSearchFinds(CrashModel model) {
    Action<UnixProcess> workload =
        p -> {
          p.mkdir("/d", 0755);
          write(p, "/d/a", "a".repeat(600));
          p.fsync(write(p, "/b", "b"));
          write(p, "/b", "cc");
          p.rename("/d/a", "/b");
          write(p, "/e", "e");
        };
    Set<String> all = finalStates(EMPTY.crashes(model).maxStates(100_000), workload);
    for (int seed = 0; seed < 20; seed++) {
      assertThat(all)
          .containsAll(finalStates(EMPTY.crashes(model).maxStates(10).seed(seed), workload));
    }
  }

  @Test
  void aFailureIsReducedToTheOneLossThatMattersAndCanBeReplayed() {
    CrashExplorer.Phase<UnixProcess> workload =
        (p, acknowledged) -> {
          write(p, "/noise", "1");
          write(p, "/data", "payload");
          write(p, "/done", "");
          write(p, "/later", "2");
        };
    CrashExplorer.Phase<UnixProcess> check =
        (p, acknowledged) -> {
          if (p.exists("/done") && p.exists("/data")) {
            assertThat(SavingTest.read(p, "/data").text()).doesNotContain("\0");
          }
        };

    String message =
        catchThrowableOfType(
                AssertionError.class,
                () -> EMPTY.crashes(CrashModel.POSIX).explore(workload, check))
            .getMessage();

    assertThat(message)
        .containsSubsequence(
            "It comes after:",
            "creat(\"/done\"",
            "and lost:",
            "write(4, \"payload\"), which writes to /data",
            "CrashExplorerTest.java:",
            "/noise = \"1\"")
        .doesNotContain("/later", "to /noise");
    String token = message.replaceAll("(?s).*replay\\(\"(.*)\"\\)", "$1");
    assertThatThrownBy(() -> EMPTY.crashes(CrashModel.POSIX).replay(token).explore(workload, check))
        .hasMessageContaining("which writes to /data")
        .hasMessageEndingWith(token + "\")");
    assertThatThrownBy(
            () -> EMPTY.crashes(CrashModel.POSIX).replay("9:9:").explore(workload, check))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aScenarioCanRunAsAUser() {
    Scenario<UnixProcess> asUser = EMPTY.setUp(p -> p.mkdir("/home", 0755)).asUser(1000, 100);
    assertThatThrownBy(() -> finalStates(asUser.crashes(CrashModel.POSIX), p -> p.rmdir("/home")))
        .hasMessageContainingAll("without any crash", "EACCES");
  }

  @Test
  void amongManyFilesTheReportShowsThoseThatChanged() {
    Scenario<UnixProcess> many =
        EMPTY.setUp(
            p -> {
              for (int i = 100; i < 200; i++) {
                p.close(write(p, "/f" + i, "old"));
              }
            });
    assertThatThrownBy(
            () ->
                many.crashes(CrashModel.PROCESS_KILL)
                    .explore(
                        (p, promised) -> {
                          p.unlink("/f150");
                          write(p, "/f199", "new");
                        },
                        (p, promised) -> {
                          if (p.stat("/f199").size() == 0) {
                            throw new IOError(null);
                          }
                        }))
        .message()
        .containsSubsequence(
            "IOError", "/f199 = \"\"", "/f150 is gone", "Not shown: 99 files", ".replay(")
        .doesNotContain("/f100");
  }
}
