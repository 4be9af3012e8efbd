package dev.inodium.explorers;

import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.FlockFlags.LOCK_EX;
import static dev.inodium.vfs.LockfCommand.F_LOCK;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_END;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.inodium.kernel.Scripts;
import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.RaceExplorer;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.io.IOException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RaceExplorerTest {
  private static final Scenario<UnixProcess> TWO_FILES =
      Scenario.ofProcesses()
          .setUp(
              p -> {
                p.creat("/a", 0666);
                p.creat("/b", 0666);
              });

  private static Action<UnixProcess> logger(String line, boolean appends) {
    return p -> {
      int fd = p.open("/a", appends ? O_WRONLY.or(O_APPEND) : O_WRONLY);
      p.lseek(fd, 0, SEEK_END);
      p.write(fd, line);
    };
  }

  private static Exploration log(RaceExplorer<UnixProcess> races, boolean appends) {
    return races
        .process(logger("one", appends))
        .process(logger("two", appends))
        .explore(p -> assertThat(SavingTest.read(p, "/a").text()).isIn("onetwo", "twoone"));
  }

  @Test
  void seekingThenWritingLosesAnUpdateAndAppendingDoesNot() {
    String message =
        catchThrowableOfType(AssertionError.class, () -> log(TWO_FILES.races(), false))
            .getMessage();

    assertThat(message)
        .containsSubsequence(
            "the check fails",
            "[pid 2] lseek(3, 0, SEEK_END) = 0",
            "[pid 3] write(3, \"two\") = 3",
            "[pid 2] write(3, \"one\") = 3");
    assertThat(tokenIn(message)).isEqualTo("2:3");
    assertThatThrownBy(() -> log(TWO_FILES.races().replay("2:3"), false)).hasMessage(message);
    assertReplays(message);
    assertThat(log(TWO_FILES.races(), true).isExhaustive()).isTrue();
  }

  @Test
  void withEnoughPreemptionsEveryInterleavingRunsOnce() {
    // Each process makes three calls and exits: 8 choose 4.
    assertThat(log(TWO_FILES.races().maxPreemptions(99), true).cases()).isEqualTo(70);
    assertThat(log(TWO_FILES.races().maxPreemptions(0), false).cases()).isEqualTo(2);
    assertThat(log(TWO_FILES.races().maxSchedules(5), true))
        .matches(explored -> !explored.isExhaustive() && explored.cases() == 5);
  }

  @Test
  void aRandomFailureIsShrunkAndTheSeedRepeatsIt() {
    String message =
        catchThrowableOfType(
                AssertionError.class, () -> log(TWO_FILES.races().random(200, 5), false))
            .getMessage();

    assertThat(tokenIn(message).split(",")).hasSizeLessThanOrEqualTo(2);
    assertThatThrownBy(() -> log(TWO_FILES.races().random(200, 5), false)).hasMessage(message);
    assertThat(log(TWO_FILES.races().random(50, 5), true).isExhaustive()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void accessThenOpenCanBeTrickedByALinkAndDroppingPrivilegeCannot(boolean fixed) {
    Scenario<UnixProcess> scenario =
        Scenario.ofProcesses()
            .setUp(
                p -> {
                  p.chmod("/", 0777);
                  p.write(p.creat("/secret", 0644), "root's");
                  p.fchown(p.creat("/mine", 0644), 1000, 1000);
                  p.symlink("/secret", "/trap");
                });
    Action<UnixProcess> setuidProgram =
        p -> {
          p.setresuid(1000, fixed ? 1000 : 0, 0);
          try {
            p.access("/mine", W_OK);
            p.write(p.open("/mine", O_WRONLY), "user's");
          } catch (ErrnoException e) {
            assertThat(e.errno()).isEqualTo(EACCES);
          }
        };
    Action<UnixProcess> user =
        p -> {
          p.setuid(1000);
          p.rename("/trap", "/mine");
        };
    Supplier<Exploration> race =
        () ->
            scenario
                .races()
                .process(setuidProgram)
                .process(user)
                .explore(p -> assertThat(SavingTest.read(p, "/secret").text()).isEqualTo("root's"));

    if (fixed) {
      assertThat(race.get().isExhaustive()).isTrue();
    } else {
      String message = catchThrowableOfType(AssertionError.class, race::get).getMessage();
      assertThat(message)
          .containsSubsequence("[pid 2] access(", "[pid 3] rename(", "[pid 2] open(");
      assertReplays(message);
    }
  }

  private static Action<UnixProcess> locker(boolean withFlock, String... paths) {
    return p -> {
      for (String path : paths) {
        int fd = p.open(path, O_RDWR);
        if (withFlock) {
          p.flock(fd, LOCK_EX);
        } else {
          p.lockf(fd, F_LOCK, 0);
        }
      }
    };
  }

  @ParameterizedTest
  @CsvSource({"true, the processes deadlock, process 3 waits in flock(4", "false, fails, EDEADLK"})
  void opposedLockOrdersDeadlockAndOneOrderDoesNot(
      boolean withFlock, String headline, String detail) {
    String message =
        catchThrowableOfType(
                AssertionError.class,
                () ->
                    TWO_FILES
                        .races()
                        .process(locker(withFlock, "/a", "/b"))
                        .process(locker(withFlock, "/b", "/a"))
                        .explore(p -> p.stat("/a")))
            .getMessage();

    assertThat(message).containsSubsequence(headline, detail, "= <blocked>");
    assertReplays(message);
    assertThat(
            TWO_FILES
                .races()
                .process(locker(withFlock, "/a", "/b"))
                .process(locker(withFlock, "/a", "/b"))
                .explore(p -> p.stat("/a"))
                .isExhaustive())
        .isTrue();
  }

  @Test
  void aLoopThatWaitsForALockFileLetsItsHolderRun() {
    Action<UnixProcess> careful =
        p -> {
          while (Call.of("mkdir", PathName.of("/lock"), Mode.of(0755)).invoke(p)
              instanceof Result.Failure) {
            Thread.onSpinWait();
          }
          logger("one", false).run(p);
          p.rmdir("/lock");
        };

    assertThat(
            TWO_FILES
                .races()
                .process(careful)
                .process(careful)
                .process(careful)
                .maxPreemptions(1)
                .explore(p -> assertThat(p.stat("/a").size()).isEqualTo(9)))
        .matches(Exploration::isExhaustive)
        .asString()
        .endsWith("however long it waits");
  }

  @Test
  void noThreadOutlivesAFailedExploration() {
    assertThatThrownBy(
            () ->
                TWO_FILES
                    .races()
                    .process(
                        p -> {
                          throw new IOException("at once");
                        })
                    .process(p -> p.sync())
                    .explore(p -> p.sync()))
        .hasMessageContaining("process 2 fails")
        .hasRootCauseMessage("at once");
    assertThatThrownBy(
            () ->
                TWO_FILES
                    .races()
                    .process(p -> p.read(p.pipe2(O_RDONLY).read(), 1))
                    .process(p -> p.sync())
                    .explore(p -> p.sync()))
        .hasMessageContaining("deadlock");
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("inodium process"));
  }

  private static String tokenIn(String message) {
    return message.replaceAll("(?s).*replay\\(\"(.*)\"\\)", "$1");
  }

  private static void assertReplays(String message) {
    Scripts.check(message.substring(message.indexOf("boot("), message.lastIndexOf("\nTo run")));
  }

  private static boolean makes(UnixProcess p, String path) {
    return Call.of("mkdir", PathName.of(path), Mode.of(0755)).invoke(p) instanceof Result.Success;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 50})
  void askingAgainAndAgainHidesNoSchedule(int times) {
    Action<UnixProcess> asksFirst =
        p -> {
          for (int i = 0; i < times; i++) {
            p.exists("/missing");
          }
          makes(p, "/d");
        };
    Action<UnixProcess> mustBeFirst = p -> p.mkdir("/d", 0755);
    assertThatThrownBy(
            () ->
                TWO_FILES
                    .races()
                    .maxPreemptions(0)
                    .process(asksFirst)
                    .process(mustBeFirst)
                    .explore(p -> p.sync()))
        .hasMessageContaining("process 3 fails");
    assertThatThrownBy(
            () ->
                TWO_FILES
                    .races()
                    .random(5000, 1)
                    .process(asksFirst)
                    .process(mustBeFirst)
                    .explore(p -> p.sync()))
        .hasMessageContaining("process 3 fails");
  }

  @Test
  void repeatedFailuresChangeNothingInTheCountOfInterleavings() {
    Action<UnixProcess> asks =
        p -> {
          for (int i = 0; i < 3; i++) {
            p.exists("/missing");
          }
          p.chmod("/", 0755);
        };
    assertThat(
            TWO_FILES
                .races()
                .maxPreemptions(99)
                .process(asks)
                .process(asks)
                .explore(p -> p.sync())
                .cases())
        .isEqualTo(252); // ten calls, five of each process
  }

  @Test
  void aRetryThatGivesUpTooSoonIsFound() {
    Action<UnixProcess> impatient =
        p -> {
          for (int tries = 1; !makes(p, "/lock"); tries++) {
            if (tries == 10) {
              throw new IOException("gave up");
            }
          }
          p.rmdir("/lock");
        };
    String message =
        catchThrowableOfType(
                AssertionError.class,
                () ->
                    TWO_FILES.races().process(impatient).process(impatient).explore(p -> p.sync()))
            .getMessage();
    assertThat(message).contains("gave up");
    assertReplays(message);
    assertThatThrownBy(
            () ->
                TWO_FILES
                    .races()
                    .process(impatient)
                    .process(impatient)
                    .replay(tokenIn(message))
                    .explore(p -> p.sync()))
        .hasMessage(message);
  }

  @Test
  void aLargeFixtureStaysOutOfTheMessage() {
    Scenario<UnixProcess> large =
        TWO_FILES.setUp(
            p ->
                p.write(
                    p.creat("/big", 0644),
                    IntStream.range(0, 100_000)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining())));
    assertThatThrownBy(() -> log(large.races(), false))
        .message()
        .hasSizeLessThan(5000)
        .containsSubsequence("too long to show", "[pid 2] write(3, \"one\")", ".replay(");
  }

  @Test
  void randomSchedulesTakeNoBound() {
    assertThatThrownBy(() -> log(TWO_FILES.races().random(5, 1).maxPreemptions(1), true))
        .hasMessageContaining("leave out");
  }

  @Test
  void workBetweenAQuestionAndAWaitCanBePreempted() {
    Action<UnixProcess> worker =
        p -> {
          p.exists("/done");
          p.exists("/done");
          p.mkdir("/half", 0755);
          p.rmdir("/half");
          while (!p.exists("/done")) {
            Thread.onSpinWait();
          }
        };

    Action<UnixProcess> observer =
        p -> {
          assertThat(p.exists("/half")).isFalse();
          p.mkdir("/done", 0755);
        };
    assertThatThrownBy(
            () ->
                TWO_FILES
                    .races()
                    .maxPreemptions(1)
                    .process(worker)
                    .process(observer)
                    .explore(p -> p.sync()))
        .hasMessageContaining("process 3 fails");
  }
}
