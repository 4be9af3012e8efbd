package dev.inodium.benchmarks;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.inodium.junit.InMemoryFiles;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** {@link TypicalWork} as a test that JUnit runs, with what each way of getting files costs. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class UnderJunit {
  private static final int TESTS = 100;

  /** The simple name of one of the classes below. */
  @Param({"Extension", "ExtensionAllowingLeaks", "Inodium", "Jimfs", "Memoryfs", "TempDirOnTmpfs"})
  public String files;

  private final Launcher launcher = LauncherFactory.create();

  @InMemoryFiles
  static class Extension {
    @RepeatedTest(TESTS)
    void test(Path work) throws IOException {
      assertTrue(TypicalWork.run(work) > 0);
    }
  }

  @InMemoryFiles(allowLeaks = true)
  static final class ExtensionAllowingLeaks extends Extension {}

  static final class TempDirOnTmpfs {
    @RepeatedTest(TESTS)
    void test(@TempDir(factory = OnTmpfs.class) Path work) throws IOException {
      assertTrue(TypicalWork.run(work) > 0);
    }
  }

  static final class OnTmpfs implements TempDirFactory {
    @Override
    public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context)
        throws IOException {
      return Peer.TMPFS.newDirectory();
    }
  }

  abstract static class ByHand {
    private final Peer peer;

    ByHand(Peer peer) {
      this.peer = peer;
    }

    @RepeatedTest(TESTS)
    void test() throws IOException {
      try (FileSystem created = peer.newFileSystem()) {
        assertTrue(TypicalWork.run(Files.createDirectory(created.getPath("/test"))) > 0);
      }
    }
  }

  static final class Inodium extends ByHand {
    Inodium() {
      super(Peer.INODIUM);
    }
  }

  static final class Jimfs extends ByHand {
    Jimfs() {
      super(Peer.JIMFS);
    }
  }

  static final class Memoryfs extends ByHand {
    Memoryfs() {
      super(Peer.MEMORYFS);
    }
  }

  @Benchmark
  @OperationsPerInvocation(TESTS)
  @Warmup(iterations = 30)
  public void oneTest() {
    SummaryGeneratingListener outcome = new SummaryGeneratingListener();
    launcher.execute(
        LauncherDiscoveryRequestBuilder.request()
            .selectors(selectClass(UnderJunit.class.getName() + "$" + files))
            .build(),
        outcome);
    if (outcome.getSummary().getTestsSucceededCount() != TESTS) {
      throw new IllegalStateException(
          "not all tests passed",
          outcome.getSummary().getFailures().stream()
              .map(failure -> failure.getException())
              .findFirst()
              .orElse(null));
    }
  }
}
