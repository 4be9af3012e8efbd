package dev.inodium.benchmarks;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What the explorers multiply. */
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class Exploring {
  private static final int STATES = 487;
  private static final Scenario<UnixProcess> EMPTY = Scenario.ofProcesses();

  /** 10,000 files that hold 1 GiB. */
  @State(Scope.Benchmark)
  public static class Fixture {
    Snapshot snapshot;

    @Setup
    public void fill() throws ErrnoException {
      try (Kernel kernel = Kernel.builder().memoryLimit(2L << 30).build()) {
        UnixProcess process = kernel.init();
        ByteBuffer contents = ByteBuffer.allocate((1 << 30) / 10_000 + 1);
        for (int i = 0; i < 10_000; i++) {
          if (i % 100 == 0) {
            process.mkdir("/d" + i / 100, 0755);
          }
          int fd = process.creat("/d" + i / 100 + "/file" + i, 0644);
          process.write(fd, contents.clear());
          process.close(fd);
        }
        snapshot = kernel.snapshot();
      }
    }
  }

  @Benchmark
  public Kernel restoreSnapshot(Fixture fixture) {
    return fixture.snapshot.restore();
  }

  /**
   * Two files of three sectors, saved without syncs. The time is for one distinct state: recorded,
   * built, booted and looked at.
   */
  @Benchmark
  @OperationsPerInvocation(STATES)
  public void crashState() {
    Exploration explored =
        EMPTY
            .crashes(CrashModel.POSIX)
            .explore(
                (process, acknowledged) -> {
                  for (String name : List.of("/a", "/b")) {
                    process.write(process.creat(name, 0644), "x".repeat(1500));
                  }
                },
                (process, acknowledged) -> process.listdir("/"));
    if (explored.cases() != STATES) {
      throw new IllegalStateException(
          "the time is divided by " + STATES + " states, but the explorer " + explored);
    }
  }
}
