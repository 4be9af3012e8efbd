package dev.inodium.benchmarks;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.openjdk.jol.info.GraphStats;

/** Heap for each file, and the time from a cold JVM to the first one. */
public final class Footprint {
  private static final int FILES = 10_000;
  private static final int STARTS = 15;

  private Footprint() {}

  /** In a JVM of its own: writes one file on the peer that is named. */
  public static void main(String[] arguments) throws IOException {
    Files.write(Peer.valueOf(arguments[0]).newDirectory().resolve("first"), new byte[100]);
  }

  static void report() throws IOException {
    // Without this JOL cannot look into records and lambdas.
    System.setProperty("jol.magicFieldOffset", "true");
    System.out.println("| | heap for a 100-byte file | cold JVM to first file |\n|---|---|---|");
    for (Peer peer : Peer.available()) {
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %d ms |%n",
          Report.name(peer),
          peer == Peer.TMPFS ? "" : bytesPerFile(peer) + " bytes",
          medianStartMillis(peer));
    }
  }

  private static long bytesPerFile(Peer peer) throws IOException {
    Path directory = peer.newDirectory();
    try (FileSystem files = directory.getFileSystem()) {
      long empty = GraphStats.parseInstance(files).totalSize();
      for (int i = 0; i < FILES; i++) {
        Files.write(directory.resolve("file" + i), Workloads.SMALL);
      }
      return (GraphStats.parseInstance(files).totalSize() - empty) / FILES;
    }
  }

  /** The whole life of the process, so the row of tmpfs is about what any JVM takes. */
  private static long medianStartMillis(Peer peer) throws IOException {
    long[] times = new long[STARTS];
    for (int i = 0; i < STARTS; i++) {
      long start = System.nanoTime();
      Main.runInOwnJvm(List.of(), Footprint.class, peer.name());
      times[i] = (System.nanoTime() - start) / 1_000_000;
    }
    Arrays.sort(times);
    return times[STARTS / 2];
  }
}
