package dev.inodium.junit;

import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs small test classes in a launcher of their own, and looks at how they end. */
class ExtensionTest {
  static TestExecutionSummary run(Class<?> tests, Map<String, String> settings) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectClass(tests))
                .configurationParameters(settings)
                .build(),
            listener);
    return listener.getSummary();
  }

  private static void assertAllPass(Class<?> tests, int count, Map<String, String> settings) {
    TestExecutionSummary summary = run(tests, settings);
    assertThat(summary.getFailures())
        .extracting(TestExecutionSummary.Failure::getException)
        .isEmpty();
    assertThat(summary.getTestsSucceededCount()).isEqualTo(count);
  }

  private static Throwable onlyFailure(Class<?> tests) {
    List<TestExecutionSummary.Failure> failures = run(tests, Map.of()).getFailures();
    assertThat(failures).hasSize(1);
    return failures.get(0).getException();
  }

  @InMemoryFiles
  static class Leaking {
    @Test
    void forgetsAStream(Path work) throws IOException {
      Files.newOutputStream(work.resolve("log")).write(1);
    }
  }

  @Test
  void aLeakFailsWithTheOpenersStackTrace() {
    Throwable failure = onlyFailure(Leaking.class);
    assertThat(failure)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("never closed")
        .hasMessageContaining("open(\"/work/log\", O_WRONLY|O_CREAT|O_TRUNC, 0666)");
    assertThat(
            Stream.of(failure.getCause().getStackTrace())
                .limit(2)
                .map(StackTraceElement::getMethodName))
        .containsExactly("newOutputStream", "forgetsAStream");
  }

  @InMemoryFiles
  static class LeakingCalls {
    @Test
    void forgetsThree(UnixProcess process) throws IOException {
      PipeEnds ends = process.pipe2(O_CLOEXEC);
      process.close(process.dup(ends.read()));
      process.fork().open("/", O_RDONLY);
    }
  }

  @Test
  void leaksOfSystemCallsAndOtherProcessesCount() {
    assertThat(onlyFailure(LeakingCalls.class))
        .hasMessageStartingWith("3 descriptors were never closed");
  }

  @InMemoryFiles
  static class LeakingBeforeAll {
    @BeforeAll
    @SuppressWarnings("StreamResourceLeak")
    static void open(Path work) throws IOException {
      Files.newDirectoryStream(work);
    }

    @Test
    void isFresh(UnixProcess process) {
      assertThatThrownBy(() -> process.fstat(3)).isInstanceOf(ErrnoException.class);
    }
  }

  @Test
  void aLeakBeforeAllFailsTheClass() {
    assertThat(onlyFailure(LeakingBeforeAll.class)).hasMessageContaining("never closed");
  }

  @InMemoryFiles
  static class NotLeaking {
    InputStream stream = InputStream.nullInputStream();

    @AfterEach
    void close() throws IOException {
      stream.close();
    }

    @Test
    void closesAfterwards(Path work) throws IOException {
      stream = Files.newInputStream(Files.createFile(work.resolve("f")));
    }

    @Test
    @InMemoryFiles(allowLeaks = true)
    void isAllowedTo(UnixProcess process) throws IOException {
      process.creat("f", 0644);
    }

    @Test
    void maps(Path work) throws IOException {
      try (FileChannel channel = FileChannel.open(work.resolve("f"), CREATE, READ, WRITE)) {
        channel.map(FileChannel.MapMode.READ_WRITE, 0, 8).put((byte) 1);
      }
    }

    @Test
    void closesEverything(FileSystem files) throws IOException {
      Files.newOutputStream(files.getPath("f"));
      files.close();
    }

    @Test
    void isAborted(UnixProcess process) throws IOException {
      process.creat("f", 0644);
      assumeTrue(false);
    }
  }

  @Test
  void whatIsClosedInTimeIsNoLeak() {
    assertAllPass(NotLeaking.class, 4, Map.of());
  }

  @InMemoryFiles
  static class Failing {
    @Test
    void writesWhereItMayNot(Path work) throws IOException {
      Fixture.in(work)
          .file("big", "x".repeat(100_000) + "y")
          .file("locked/f", "abc")
          .mode("locked", 0);
      Files.writeString(work.resolve("locked/f"), "no");
    }
  }

  @Test
  void aFailureKeepsItsTypeAndGainsTheTreeAndTheLastCalls() {
    Throwable failure = onlyFailure(Failing.class);
    assertThat(failure).isExactlyInstanceOf(AccessDeniedException.class);
    assertThat(failure.getSuppressed()[0].getMessage())
        .contains(
            "d---------      `-- locked\n",
            "`-- f (3 bytes)\n",
            "[pid 2] write(3, \"abc\") = 3\n",
            "[pid 2] open(\"/work/locked/f\", O_WRONLY|O_CREAT|O_TRUNC, 0666) = ",
            "EACCES")
        .hasSizeLessThan(10_000);
  }

  @InMemoryFiles(capacity = -1)
  static class Misconfigured {
    @Test
    void never(Path work) {}
  }

  @Test
  void aBadSettingIsNamed() {
    assertThat(onlyFailure(Misconfigured.class))
        .hasMessageContaining("capacity cannot be negative");
  }

  static class PlainTempDirs {
    @TempDir static Path ofClass;
    @TempDir Path ofInstance;

    @RepeatedTest(2)
    void areInMemory(@TempDir Path ofMethod) throws IOException {
      assertThat(Stream.of(ofClass, ofInstance, ofMethod))
          .allMatch(path -> path.toUri().getScheme().equals("inodium"))
          .doesNotHaveDuplicates();
      assertThat(ofInstance).isEmptyDirectory();
      Fixture.in(ofInstance).file("locked/f", "").mode("locked", 0);
      Files.move(Files.createFile(ofMethod.resolve("g")), ofInstance.resolve("g"), ATOMIC_MOVE);
    }
  }

  @Test
  void onePropertyMovesTempDirsIntoMemory() {
    assertAllPass(
        PlainTempDirs.class,
        2,
        Map.of("junit.jupiter.tempdir.factory.default", InMemoryTempDirFactory.class.getName()));
  }

  @InMemoryFiles
  @Execution(ExecutionMode.CONCURRENT)
  static class Concurrent {
    /** JUnit's pool may leave a test queued unless it is told of a wait, as a Phaser does. */
    static final Phaser TOGETHER = new Phaser(4);

    @RepeatedTest(4)
    void hasItsOwnFiles(Path work) throws Exception {
      try (OutputStream out = Files.newOutputStream(work.resolve("same"), CREATE_NEW)) {
        out.write(1);
        TOGETHER.awaitAdvanceInterruptibly(TOGETHER.arrive(), 30, TimeUnit.SECONDS);
      }
      assertThat(work.resolve("same")).hasSize(1);
    }
  }

  @Test
  void parallelTestsShareNothing() {
    assertAllPass(
        Concurrent.class,
        4,
        Map.of(
            "junit.jupiter.execution.parallel.enabled",
            "true",
            "junit.jupiter.execution.parallel.config.strategy",
            "fixed",
            "junit.jupiter.execution.parallel.config.fixed.parallelism",
            "6"));
  }

  @InMemoryFiles
  static class Faulty {
    @Test
    void fires(Path work, Faults faults) {
      faults.on("mkdir").fail(Errno.EDQUOT);
      assertThatThrownBy(() -> Files.createDirectory(work.resolve("d")))
          .hasMessageContaining("quota");
    }

    @Test
    void neverFires(Faults faults) {
      faults.on("rename").fail(Errno.EIO);
    }
  }

  @Test
  void aFaultThatNeverFiresFailsTheTest() {
    assertThat(onlyFailure(Faulty.class)).hasMessageContaining("never injected: EIO on rename");
  }

  @InMemoryFiles
  static class ClosedByJunit {
    @AutoClose OutputStream out;

    @BeforeEach
    void open(Path work) throws IOException {
      out = Files.newOutputStream(work.resolve("f"));
    }

    @Test
    void writes() throws IOException {
      out.write(1);
    }

    @Test
    void leaksAnother(Path work) throws IOException {
      Files.newOutputStream(work.resolve("other"));
    }
  }

  @Test
  void aFieldThatJunitClosesIsNoLeakAndHidesNone() {
    assertThat(onlyFailure(ClosedByJunit.class))
        .hasStackTraceContaining("a descriptor was never closed")
        .hasStackTraceContaining("/work/other");
  }

  @InMemoryFiles
  static class HardToCleanUp {
    @TempDir(factory = InMemoryTempDirFactory.class)
    Path directory;

    @Test
    void endsItsProcess(UnixProcess process) throws IOException {
      Files.createFile(directory.resolve("f"));
      process.exit();
    }

    @Test
    void mountsInside(Kernel kernel) throws IOException {
      kernel
          .init()
          .mount(
              PathName.of(Files.createDirectory(directory.resolve("m")).toString()),
              MountOptions.DEFAULT);
    }
  }

  @Test
  void aTempDirThatCannotBeDeletedFailsNoTest() {
    assertAllPass(HardToCleanUp.class, 2, Map.of());
  }

  @InMemoryFiles
  @ParameterizedClass
  @ValueSource(strings = {"a", "b"})
  record ForEachPath(Path given) {
    @Test
    void hasBoth(Path work) {
      assertThat(work.resolve(given.toString())).hasParentRaw(work);
      assertThat(given).isRelative();
    }
  }

  @Test
  void aParameterizedClassKeepsItsPaths() {
    assertAllPass(ForEachPath.class, 2, Map.of());
  }
}
