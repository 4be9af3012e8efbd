package dev.inodium.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.inodium.agent.Mount;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.FaultSweep;
import dev.inodium.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The bugs of docs/case-studies.md. Each is found in memory, and then brought about on the real
 * disk, so that none is a false alarm. A test fails when a new version mends its bug.
 */
class KnownBugsTest {
  private static final int MOST_CALLS = 30;

  @TempDir Path disk;

  @ParameterizedTest
  @EnumSource
  void aSweepFinds(ErrorBug bug) {
    Case subject = bug.subject.get();
    FaultSweep<Path> sweep =
        Mount.scenario().setUp(subject::setUp).faultSweep().allowLeaks().on(bug.call);

    assertThatThrownBy(
            () ->
                sweep.explore(
                    subject::act,
                    (directory, succeeded) ->
                        requireNo(bug.symptom, subject, directory, succeeded)))
        .hasMessageContaining("the workload succeeded")
        .hasMessageContaining(bug.symptom);
  }

  /** One kind of call can bring out several bugs. */
  private static void requireNo(String symptom, Case subject, Path directory, boolean succeeded) {
    Throwable failure = catchThrowable(() -> subject.check(directory, succeeded));
    if (String.valueOf(failure).contains(symptom)) {
      throw new AssertionError(failure);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theRealKernelConfirms(ErrorBug bug) throws Exception {
    requireOnDisk(bug, bug.callsForStrace, "error=EIO", true, bug.symptom);
  }

  @Test
  void mapDbDoesNotSurviveAKillDuringACommit() throws Exception {
    Study study = new Study(Library.MAPDB);
    assertThatThrownBy(() -> study.crash(study.crashes(CrashModel.PROCESS_KILL), true))
        .hasMessageContaining("ArrayIndexOutOfBoundsException");

    requireOnDisk(
        ErrorBug.MAPDB_STARTS_AFRESH,
        "write",
        "signal=KILL",
        false,
        "ArrayIndexOutOfBoundsException");
  }

  @ParameterizedTest
  @CsvSource({
    "H2, this database is empty",
    "ZOOKEEPER, invalid magic number",
    "DERBY, Invalid checksum"
  })
  void powerLossLeavesFilesThatTheLibraryCannotUse(Library library, String symptom)
      throws IOException {
    Study study = new Study(library);
    assertThatThrownBy(() -> study.crash(study.crashes(CrashModel.EXT4).saveFailuresIn(disk), true))
        .hasStackTraceContaining(symptom);

    try (Stream<Path> saved = Files.walk(disk)) {
      Path files = saved.filter(path -> path.endsWith("work")).findFirst().orElseThrow();
      assertThatThrownBy(() -> study.check(files, false)).hasStackTraceContaining(symptom);
    }
  }

  /** Has strace disturb each matching call on the bug's file in turn, until the symptom shows. */
  private void requireOnDisk(
      ErrorBug bug, String calls, String injection, boolean succeeds, String symptom)
      throws Exception {
    Needs.linux();
    Needs.command("strace, and the right to use it", "strace", "-o", "/dev/null", "true");
    Case subject = bug.subject.get();
    for (int nth = 1; nth <= MOST_CALLS; nth++) {
      Path directory = Files.createDirectory(disk.resolve("try-" + nth)).toRealPath();
      subject.setUp(directory);
      boolean succeeded =
          run(
              "strace",
              "-f",
              // The filter is much faster, but cannot send a signal.
              succeeds ? "--seccomp-bpf" : "-f",
              "-o",
              "/dev/null",
              "-P",
              directory.resolve(bug.file).toString(),
              "-e",
              "trace=" + calls,
              "-e",
              "inject=" + calls + ":" + injection + ":when=" + nth,
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-XX:TieredStopAtLevel=1",
              "-XX:+UseSerialGC",
              "-cp",
              System.getProperty("java.class.path"),
              ErrorBug.class.getName(),
              bug.name(),
              directory.toString());
      Throwable failure = catchThrowable(() -> subject.check(directory, succeeded));
      if (succeeded == succeeds && String.valueOf(failure).contains(symptom)) {
        System.out.println(
            bug + ": " + injection + " at call " + nth + " of " + calls + " on disk: " + failure);
        return;
      }
    }
    throw new AssertionError("the real disk does not show " + symptom);
  }

  private static boolean run(String... command) throws Exception {
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
      return process.exitValue() == 0;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
