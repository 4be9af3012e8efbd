package dev.inodium.benchmarks;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** What a test pays before it can begin, and a whole test. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class Creation {
  @Param({"INODIUM", "JIMFS", "MEMORYFS"})
  public Peer peer;

  @Benchmark
  public FileSystem newFileSystem() throws IOException {
    try (FileSystem created = peer.newFileSystem()) {
      return created;
    }
  }

  @Benchmark
  public long typicalTest() throws IOException {
    try (FileSystem created = peer.newFileSystem()) {
      return TypicalWork.run(Files.createDirectory(created.getPath("/test")));
    }
  }
}
