package dev.inodium.explorers;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.inodium.kernel.Scripts;
import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.FaultSweep;
import dev.inodium.kernel.explore.Progress;
import dev.inodium.kernel.explore.RaceExplorer;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Budgets, threads, shards, going on, and saved states, in each of the explorers. */
class LongExplorationTest {
  private static final Scenario<UnixProcess> OLD =
      Scenario.ofProcesses()
          .setUp(
              p -> {
                save(p, "/a", "old");
                save(p, "/b", "old");
              });

  private static final CrashExplorer.Phase<UnixProcess> MANY =
      (p, promised) -> {
        for (int i = 0; i < 12; i++) {
          save(p, "/f" + i, "x" + i);
        }
      };

  private static final Action<UnixProcess> ADDS =
      p -> p.write(p.open("/a", O_WRONLY.or(O_APPEND)), "" + p.pid());

  @TempDir Path disk;

  private static void save(UnixProcess p, String path, String text) throws ErrnoException {
    int fd = p.creat(path, 0644);
    try {
      p.write(fd, text);
    } finally {
      p.close(fd);
    }
  }

  private static String tree(UnixProcess p) throws ErrnoException {
    return p.system().dump().stream()
        .map(entry -> entry.path() + "=" + entry.crc32())
        .toList()
        .toString();
  }

  private static List<String> statesOf(CrashExplorer<UnixProcess> crashes) {
    List<String> states = Collections.synchronizedList(new ArrayList<>());
    crashes.maxStates(100).explore(MANY, (p, promised) -> states.add(tree(p)));
    return states;
  }

  @Test
  void aSampleSaysSoInOneLineAndCanBeRefused() {
    PrintStream err = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setErr(new PrintStream(printed, true, UTF_8));
    try {
      OLD.crashes(CrashModel.PROCESS_KILL)
          .explore(MANY, (p, promised) -> p.stat("/a"))
          .requireExhaustive();
      assertThat(printed.size()).isZero();
      Exploration sampled = OLD.crashes(CrashModel.POSIX).explore(MANY, (p, promised) -> {});
      assertThat(printed.toString(UTF_8)).hasLineCount(1).contains("no proof", "a sample");
      assertThatThrownBy(sampled::requireExhaustive)
          .isInstanceOf(AssertionError.class)
          .hasMessageContaining("had more than 1000");
    } finally {
      System.setErr(err);
    }
  }

  @Test
  void threadsAndShardsEachCheckEveryStateOnce() {
    List<String> all = statesOf(OLD.crashes(CrashModel.POSIX));
    assertThat(all).doesNotHaveDuplicates().hasSizeGreaterThan(100);
    assertThat(statesOf(OLD.crashes(CrashModel.POSIX).parallel(3)))
        .containsExactlyInAnyOrderElementsOf(all);
    for (int first = 0; first <= 1; first++) {
      List<String> shared = new ArrayList<>(all.subList(0, 1));
      for (int shard = first; shard < first + 3; shard++) {
        List<String> share = statesOf(OLD.crashes(CrashModel.POSIX).shard(shard, 3));
        assertThat(share).hasSizeGreaterThan(all.size() / 5).startsWith(all.get(0));
        shared.addAll(share.subList(1, share.size()));
      }
      assertThat(shared).containsExactlyInAnyOrderElementsOf(all);
    }
  }

  @Test
  void aCheckThatLooksAtNothingIsPointedOut() {
    assertThat(
            List.of(
                OLD.crashes(CrashModel.PROCESS_KILL).explore(MANY, (p, promised) -> {}),
                OLD.faultSweep().explore(p -> save(p, "/a", "x"), (p, succeeded) -> {}),
                OLD.races().process(ADDS).process(ADDS).explore(p -> {})))
        .allSatisfy(
            explored ->
                assertThat(explored.toString()).endsWith("The check never looked at the files"));
    assertThat(OLD.races().process(ADDS).process(ADDS).explore(p -> p.stat("/a")).toString())
        .doesNotContain("never");
  }

  @Test
  void aShardIsNoProof() {
    assertThat(OLD.crashes(CrashModel.PROCESS_KILL).shard(1, 2).explore(MANY, (p, promised) -> {}))
        .matches(explored -> !explored.isExhaustive())
        .asString()
        .contains("shard 1 of 2");
    assertThatThrownBy(() -> OLD.races().shard(3, 2)).hasMessage("there is no shard 3 of 2");
  }

  @Test
  void threadsFindTheSameFirstFailure() {
    CrashExplorer.Phase<UnixProcess> check =
        (p, promised) -> assertThat(p.exists("/f9") && !p.exists("/f3")).isFalse();
    assertThat(
            Stream.of(1, 4)
                .map(
                    threads ->
                        catchThrowable(
                                () ->
                                    OLD.crashes(CrashModel.POSIX)
                                        .parallel(threads)
                                        .explore(MANY, check))
                            .getMessage())
                .distinct())
        .hasSize(1);
  }

  @Test
  void sweepsAndRacesSplitToo() {
    Function<FaultSweep<UnixProcess>, Long> swept =
        sweep -> sweep.explore(p -> MANY.run(p, null), (p, succeeded) -> {}).cases();
    assertThat(swept.apply(OLD.faultSweep().parallel(3))).isEqualTo(36);
    assertThat(
            swept.apply(OLD.faultSweep().shard(1, 2)) + swept.apply(OLD.faultSweep().shard(2, 2)))
        .isEqualTo(36);

    Function<RaceExplorer<UnixProcess>, Long> raced =
        race -> race.process(ADDS).process(ADDS).process(ADDS).explore(p -> {}).cases();
    long all = raced.apply(OLD.races());
    assertThat(raced.apply(OLD.races().parallel(3))).isEqualTo(all).isGreaterThan(50);
    assertThat(raced.apply(OLD.races().shard(1, 2)) + raced.apply(OLD.races().shard(2, 2)))
        .as("each runs the plain schedule")
        .isEqualTo(all + 1);
  }

  @Test
  void aBudgetThatIsSpentAtOnceSaysWhatWasLeft() {
    Duration none = Duration.ofNanos(1);
    assertThat(
            List.of(
                OLD.crashes(CrashModel.POSIX).timeBudget(none).explore(MANY, (p, promised) -> {}),
                OLD.faultSweep()
                    .timeBudget(none)
                    .explore(p -> MANY.run(p, null), (p, succeeded) -> {}),
                OLD.races().timeBudget(none).process(ADDS).process(ADDS).explore(p -> {})))
        .allSatisfy(
            explored -> {
              assertThat(explored.cases()).isOne();
              assertThat(explored.isExhaustive()).isFalse();
              assertThat(explored.toString()).contains("time budget");
            });
  }

  @Test
  void theLastCallOfALongWorkloadComesAmongTheFirstCases() {
    Action<UnixProcess> workload =
        p -> {
          int fd = p.creat("/big", 0644);
          for (int i = 0; i < 1000; i++) {
            p.write(fd, "record");
          }
          p.close(fd);
          p.unlink("/a");
        };
    List<Progress> reports = new ArrayList<>();
    assertThatThrownBy(
            () ->
                OLD.crashes(CrashModel.EXT4)
                    .onProgress(reports::add)
                    .explore((p, promised) -> workload.run(p), (p, promised) -> p.stat("/a")))
        .hasMessageContaining("unlink");
    assertThat(reports.get(reports.size() - 1).cases()).isLessThan(10);

    List<Boolean> kept = new ArrayList<>();
    Exploration sample =
        OLD.faultSweep()
            .allowLeaks()
            .sample(6, 0)
            .explore(
                workload,
                (p, succeeded) ->
                    kept.add(p.exists("/a") && p.exists("/big") && p.stat("/big").size() == 6000));
    assertThat(kept)
        .as("the runs that fail the close and the unlink")
        .filteredOn(is -> is)
        .hasSize(2);
    assertThat(sample.toString()).contains("6 faults on 1003 calls");
  }

  @Test
  void theListenerHearsOfTheEnd() {
    List<Progress> reports = new ArrayList<>();
    Exploration explored =
        OLD.crashes(CrashModel.EXT4).onProgress(reports::add).explore(MANY, (p, promised) -> {});
    Progress last = reports.get(reports.size() - 1);
    assertThat(List.of(last.cases(), last.fraction(), last.remaining()))
        .isEqualTo(List.of(explored.cases(), 1.0, Duration.ZERO));
    assertThat(last.toString()).contains("crash states in", "100%");
  }

  private static void twoBugs(UnixProcess p) throws ErrnoException {
    for (int round = 0; round < 3; round++) {
      p.unlink("/a");
      p.mkdir("/noise" + round, 0755);
      p.link("/b", "/a");
      p.rename("/b", "/aside");
      p.rename("/aside", "/b");
    }
  }

  @Test
  void goingOnGroupsFailuresByTheCallThatCausesThem() {
    assertThatThrownBy(
            () ->
                OLD.crashes(CrashModel.PROCESS_KILL)
                    .keepGoing()
                    .explore(
                        (p, promised) -> twoBugs(p),
                        (p, promised) -> {
                          p.stat("/a");
                          p.stat("/b");
                        }))
        .message()
        .startsWith("7 crash states failed, with 2 causes")
        .containsSubsequence("Cause 1, in 4", "unlink(\"/a\")", "Cause 2, in 3", "rename(\"/b\"");
    assertThatThrownBy(
            () ->
                OLD.faultSweep()
                    .keepGoing()
                    .explore(
                        LongExplorationTest::twoBugs,
                        (p, succeeded) -> {
                          p.stat("/a");
                          p.stat("/b");
                        }))
        .message()
        .startsWith("9 faults failed, with 3 causes");
    assertThatThrownBy(
            () ->
                OLD.races()
                    .keepGoing()
                    .process(ADDS)
                    .process(ADDS)
                    .explore(p -> assertThat(SavingTest.read(p, "/a").text()).isEqualTo("old23")))
        .message()
        .containsPattern("^\\d+ schedules failed, with [2-9] causes")
        .contains("The last switch comes just before:");
  }

  @Test
  void writesTearAtTheChosenSize() {
    Scenario<UnixProcess> old = OLD.setUp(p -> save(p, "/a", "o".repeat(8192)));
    assertThat(
            old.crashes(CrashModel.POSIX)
                .tearSize(4096)
                .explore(
                    (p, promised) -> p.write(p.open("/a", O_WRONLY), "n".repeat(8192)),
                    (p, promised) -> {})
                .requireExhaustive()
                .cases())
        .isEqualTo(4);
    assertThatThrownBy(() -> old.crashes(CrashModel.POSIX).tearSize(1000))
        .hasMessageContaining("512 or 4096");
  }

  private static final CrashExplorer.Phase<UnixProcess> KEEPS_ITS_PROMISE =
      (p, promised) -> {
        if (promised.contains("saved \"é\"\n")) {
          assertThat(p.stat("/d/link").nlink()).isEqualTo(2);
          assertThat(SavingTest.read(p, "/a").text()).as("the promise").isEqualTo("new");
        }
      };

  private Path savedCrash() {
    String message =
        catchThrowable(
                () ->
                    OLD.crashes(CrashModel.POSIX)
                        .saveFailuresIn(disk)
                        .explore(
                            (p, promised) -> {
                              p.mkdir("/d", 0700);
                              p.link("/b", "/d/link");
                              p.mkfifo("/d/fifo", 0600);
                              p.sync();
                              save(p, "/a", "new");
                              promised.add("saved \"é\"\n");
                            },
                            KEEPS_ITS_PROMISE))
            .getMessage();
    return Path.of(message.replaceAll("(?s).*recheck\\(...\\), in ([^\n]*).*", "$1"));
  }

  @Test
  void aSavedCrashIsCheckedAgainWithoutTheWorkload() throws IOException {
    Path saved = savedCrash();
    assertThat(savedCrash()).as("nothing is overwritten").isNotEqualTo(saved);
    assertThat(saved.resolve("files/d/link")).hasContent("old");
    assertThat(saved.resolve("left-out.txt")).content().contains("fifo");
    Scripts.check(Files.readString(saved.resolve("state.vfs")));

    assertThatThrownBy(() -> OLD.crashes(CrashModel.POSIX).recheck(saved, KEEPS_ITS_PROMISE))
        .hasMessageContaining("the promise");
    assertThat(
            OLD.crashes(CrashModel.POSIX)
                .recheck(saved, (p, promised) -> assertThat(promised.all()).hasSize(1))
                .isExhaustive())
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aSavedStateReadsAsEditorsSaveIt(String charset) throws IOException {
    Path script = savedCrash().resolve("state.vfs");
    Files.write(
        script, ("\ufeff" + Files.readString(script).replace("\n", "\r\n")).getBytes(charset));
    assertThatThrownBy(() -> OLD.crashes(CrashModel.POSIX).recheck(script, KEEPS_ITS_PROMISE))
        .hasMessageContaining("the promise");
  }

  @Test
  void aDamagedSavedStateIsRefused() throws IOException {
    Path script = savedCrash().resolve("state.vfs");
    List<String> lines = Files.readAllLines(script);
    Files.write(script, lines.subList(0, lines.size() - 3));
    assertThatThrownBy(() -> OLD.races().recheck(script, p -> {}))
        .hasMessageContaining("is cut short");
    Files.writeString(script, "mkdir(\"/d\", 0755)\n");
    assertThatThrownBy(() -> OLD.races().recheck(script, p -> {}))
        .hasMessageContaining("is no saved state");
    assertThatThrownBy(() -> OLD.races().recheck(disk, p -> {}))
        .hasMessageContaining("there is no");
  }

  @Test
  void sweepsAndRacesSaveTheirFailuresToo() {
    FaultSweep.Invariant<UnixProcess> oldUnlessSaved =
        (p, succeeded) ->
            assertThat(SavingTest.read(p, "/a").text()).isEqualTo(succeeded ? "new" : "old");
    assertThatThrownBy(
            () ->
                OLD.faultSweep()
                    .saveFailuresIn(disk)
                    .explore(p -> save(p, "/a", "new"), oldUnlessSaved))
        .hasMessageContaining("state-1");
    assertThatThrownBy(() -> OLD.faultSweep().recheck(disk.resolve("state-1"), oldUnlessSaved))
        .hasMessageContaining("expected: \"old\"");

    Action<UnixProcess> inOrder =
        p -> assertThat(SavingTest.read(p, "/a").text()).isEqualTo("old23");
    assertThatThrownBy(
            () -> OLD.races().saveFailuresIn(disk).process(ADDS).process(ADDS).explore(inOrder))
        .hasMessageContaining("state-2");
    assertThatThrownBy(() -> OLD.races().recheck(disk.resolve("state-2"), inOrder))
        .hasMessageContaining("old32");
  }

  @Test
  void aViewIsClosedBeforeTheNextIsOpened() {
    AtomicInteger open = new AtomicInteger();
    record Counted(UnixProcess process, AtomicInteger open) implements AutoCloseable {
      @Override
      public void close() {
        open.decrementAndGet();
      }
    }
    Scenario<UnixProcess> counted =
        Scenario.through(
            p -> {
              assertThat(open.incrementAndGet()).isOne();
              return new Counted(p, open);
            },
            Counted::process);
    counted
        .crashes(CrashModel.EXT4)
        .explore((p, promised) -> save(p, "/a", "x"), (p, promised) -> {});
    counted.faultSweep().explore(p -> save(p, "/a", "x"), (p, succeeded) -> {});
    assertThat(open).hasValue(0);
  }
}
