package dev.inodium.benchmarks;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Sizes and numbers at which a leak or an overflow would show. Each runs in a JVM with a heap that
 * leaves no room for one.
 */
public final class Soak {
  private static final long MIB = 1 << 20;

  /** Less than a byte for each of ten million cycles. */
  private static final long FLAT = MIB;

  private Soak() {}

  static void report() throws IOException {
    Main.runInOwnJvm(List.of("-Xmx512m"), Soak.class, "million");
    Main.runInOwnJvm(List.of("-Xmx8g"), Soak.class, "huge");
    Main.runInOwnJvm(List.of("-Xmx64m"), Soak.class, "cycles");
    Main.runInOwnJvm(List.of("-Xmx64m"), Soak.class, "systems");
  }

  /** Runs the trial that is named, and fails if it does. */
  public static void main(String[] arguments) throws IOException {
    Path directory = Peer.INODIUM.newDirectory();
    switch (arguments[0]) {
      case "million" -> millionFiles(directory);
      case "huge" -> hugeFile(directory.resolve("huge"));
      case "cycles" ->
          requireFlat(
              "10,000,000 create-and-delete cycles",
              10_000_000,
              i -> Files.delete(Files.write(directory.resolve("file" + i), Workloads.SMALL)));
      default ->
          requireFlat(
              "100,000 file systems opened and closed",
              100_000,
              i -> {
                try (FileSystem files = Inodium.newFileSystem()) {
                  Files.write(files.getPath("file"), Workloads.SMALL).toUri();
                }
              });
    }
  }

  private static void millionFiles(Path directory) throws IOException {
    for (int i = 0; i < 1_000_000; i++) {
      Files.write(directory.resolve("file" + i), Workloads.SMALL);
    }
    long used = usedHeap();
    try (Stream<Path> files = Files.list(directory)) {
      System.out.printf(
          Locale.ROOT,
          "%,d files of 100 bytes take %d MiB of a heap of %d%n",
          files.count(),
          used / MIB,
          Runtime.getRuntime().maxMemory() / MIB);
    }
  }

  /** Every eight bytes hold their own offset. */
  private static void hugeFile(Path file) throws IOException {
    long size = 5 * 1024 * MIB;
    ByteBuffer buffer = ByteBuffer.allocate((int) MIB);
    try (FileChannel channel = FileChannel.open(file, CREATE_NEW, StandardOpenOption.READ, WRITE)) {
      for (long at = 0; at < size; at += channel.write(buffer.flip())) {
        for (buffer.clear(); buffer.hasRemaining(); ) {
          buffer.putLong(at + buffer.position());
        }
      }
      for (long at = 0; at < size; at += buffer.limit()) {
        channel.read(buffer.clear(), at);
        for (buffer.flip(); buffer.hasRemaining(); ) {
          if (at + buffer.position() != buffer.getLong()) {
            throw new AssertionError("wrong bytes near " + at);
          }
        }
      }
      System.out.printf(Locale.ROOT, "a file of %,d bytes read back as written%n", channel.size());
    }
  }

  private interface Cycle {
    void run(int number) throws IOException;
  }

  private static void requireFlat(String what, int count, Cycle cycle) throws IOException {
    long early = 0;
    for (int i = 0; i < count; i++) {
      cycle.run(i);
      early = i == count / 100 ? usedHeap() : early;
    }
    long late = usedHeap();
    cycle.run(count);
    System.out.printf(
        Locale.ROOT,
        "%s: %d KiB of heap after the first hundredth, %d KiB at the end%n",
        what,
        early / 1024,
        late / 1024);
    if (late - early > FLAT) {
      throw new AssertionError("the heap grew");
    }
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
