package dev.inodium.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** Two threads on one file system, each creating, writing and deleting a file of its own. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class Sharing {
  @Param public Peer peer;

  private final AtomicInteger threads = new AtomicInteger();
  private Path directory;

  /** One thread's file. */
  @State(Scope.Thread)
  public static class Own {
    Path file;

    @Setup
    public void choose(Sharing shared) {
      file = shared.directory.resolve("file" + shared.threads.incrementAndGet());
    }
  }

  @Setup
  public void layOut() throws IOException {
    directory = peer.newDirectory();
  }

  @Benchmark
  @Threads(2)
  public void twoThreadsSharing(Own own) throws IOException {
    Files.delete(Files.write(own.file, Workloads.SMALL));
  }
}
