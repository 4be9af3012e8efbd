package dev.inodium.junit;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Faults;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.Errno;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.platform.launcher.listeners.TestExecutionSummary;
import org.mockito.Mock;
import org.mockito.Mockito;
import org.mockito.junit.jupiter.MockitoExtension;

/** Tests that share the disk of their class's {@code @TempDir}, and mounted directories. */
class SharedDiskTest {
  private static final Map<String, String> PARALLEL =
      Map.of(
          "junit.jupiter.execution.parallel.enabled", "true",
          "junit.jupiter.execution.parallel.config.strategy", "fixed",
          "junit.jupiter.execution.parallel.config.fixed.parallelism", "6",
          "junit.jupiter.tempdir.factory.default", InMemoryTempDirFactory.class.getName());

  private static Map<String, Throwable> failures(Class<?> tests, int passing) {
    TestExecutionSummary summary = ExtensionTest.run(tests, PARALLEL);
    Map<String, Throwable> failures = new HashMap<>();
    summary
        .getFailures()
        .forEach(
            each ->
                failures.put(
                    each.getTestIdentifier().getDisplayName().replaceAll("\\(.*", ""),
                    each.getException()));
    assertThat(summary.getTestsSucceededCount()).as("%s", failures).isEqualTo(passing);
    return failures;
  }

  @InMemoryFiles
  @Execution(ExecutionMode.CONCURRENT)
  static class Together {
    static final Phaser ALL = new Phaser(4);

    @TempDir static Path shared;
    @TempDir File own;

    private static void meet() throws Exception {
      ALL.awaitAdvanceInterruptibly(ALL.arrive(), 30, TimeUnit.SECONDS);
    }

    @Test
    void hasFaults(Faults faults) throws Exception {
      faults.on("write").fail(Errno.EIO);
      meet();
      assertThatThrownBy(() -> Files.writeString(shared.resolve("faulty"), "x"))
          .hasMessage("Input/output error");
      FutureTask<Path> elsewhere =
          new FutureTask<>(() -> Files.writeString(own.toPath().resolve("faulty"), "x"));
      new Thread(elsewhere).start();
      assertThatThrownBy(elsewhere::get).hasRootCauseMessage("Input/output error");
      meet();
    }

    @Test
    void isInnocent(Path work) throws Exception {
      meet();
      for (Path directory : List.of(shared, own.toPath(), work)) {
        Files.writeString(directory.resolve("innocent"), "x", CREATE_NEW);
      }
      meet();
    }

    @Test
    void leaks(Path work) throws Exception {
      new FileOutputStream(new File(own, "leaked")).write(1);
      Files.writeString(work.resolve("innocent"), "x", CREATE_NEW);
      meet();
      meet();
    }

    @Test
    void fails() throws Exception {
      meet();
      Files.writeString(own.toPath().resolve("mine"), "x");
      meet();
      throw new IOException("failed");
    }
  }

  @Test
  void parallelTestsKeepTheirOwnFaultsLeaksAndReports() {
    Map<String, Throwable> failures = failures(Together.class, 2);

    assertThat(failures).containsOnlyKeys("leaks", "fails");
    assertThat(failures.get("leaks"))
        .hasMessageContaining("a descriptor was never closed")
        .hasMessageContaining("leaked");
    assertThat(failures.get("leaks").getCause().getStackTrace()[0].getClassName())
        .isEqualTo("java.io.FileOutputStream");
    assertThat(failures.get("fails").getSuppressed()[0].getMessage())
        .contains("mine (1 byte", "/mine\"")
        .doesNotContain("leaked", "/innocent\"", "/faulty\"");
  }

  @InMemoryFiles
  static class KeptByTheClass {
    @TempDir static Path shared;
    static OutputStream log;

    @Test
    void opensItLate() throws IOException {
      log = Files.newOutputStream(shared.resolve("log"));
      Files.newOutputStream(shared.resolve("forgotten"));
    }

    @Test
    @InMemoryFiles(capacity = 4096)
    void hasADiskOfItsOwn(@TempDir Path own) {
      assertThat(own.toString()).isNotEqualTo(shared.toString());
      assertThatThrownBy(() -> Files.write(own.resolve("big"), new byte[5000]))
          .hasMessageContaining("No space");
    }

    @AfterAll
    static void close() throws IOException {
      log.close();
    }
  }

  @Test
  void whatIsOpenInTheDirectoryOfTheClassIsJudgedWithTheClass() {
    assertThat(failures(KeptByTheClass.class, 2).values())
        .singleElement()
        .satisfies(
            leak ->
                assertThat(leak)
                    .hasMessageContaining("a descriptor was")
                    .hasMessageContaining("forgotten"));
  }

  @InMemoryFiles
  @ExtendWith(MockitoExtension.class)
  static class Mocking {
    @Test
    void hasBoth(
        @Mock Path mocked,
        Path work,
        @Mounted String directory,
        @Mounted("/etc/myapp") Path etc,
        @Mounted("/etc/myapp/") Path again) {
      assertThat(again).isEqualTo(etc);
      assertThat(Mockito.mockingDetails(mocked).isMock()).isTrue();
      assertThat(new File(directory, "file").mkdir()).isTrue();
      assertThat(work.resolve("file")).isDirectory();
    }

    @Test
    void asksForTooMuch(@Mounted URI directory) {}
  }

  @Test
  void aParameterWithAnotherAnnotationIsLeftAlone() {
    assertThat(failures(Mocking.class, 1).get("asksForTooMuch"))
        .hasMessageContaining("@Mounted goes on a Path, a File or a String");
  }

  static class WritingPast {
    @Test
    void startsAChild(@Mounted("target/hidden-by-a-mount") Path directory) throws Exception {
      assertThat(new ProcessBuilder("mkdir", directory.toString()).start().waitFor()).isZero();
    }
  }

  @Test
  void aChangeBeneathAMountFailsTheTest() throws IOException {
    Needs.programs("mkdir");
    try {
      assertThat(failures(WritingPast.class, 0).get("startsAChild"))
          .hasStackTraceContaining("hidden-by-a-mount was changed on disk");
    } finally {
      Files.deleteIfExists(Path.of("target/hidden-by-a-mount"));
    }
  }
}
