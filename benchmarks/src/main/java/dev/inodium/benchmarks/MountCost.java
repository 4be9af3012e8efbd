package dev.inodium.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The FUSE mount beside bindfs on a tmpfs, under the same real programs. It needs the private mount
 * namespace and the tmpfs that {@code bin/benchmarks} makes.
 */
final class MountCost {
  private static final int ROUNDS = 5;
  private static final int WARM_UP = 3;
  private static final int LONGEST_SECONDS = 600;

  /** Shell commands, in an empty directory. {@code $1} is an archive of 3,000 small files. */
  private static final Map<String, String> WORKLOADS = new LinkedHashMap<>();

  static {
    WORKLOADS.put(
        "unpack 3,000 files, and delete them", "tar -xf \"$1\" --no-same-owner && rm -r tree");
    WORKLOADS.put(
        "10,000 synchronous writes of 100 bytes",
        "dd if=/dev/zero of=log bs=100 count=10000 oflag=sync && rm log");
    WORKLOADS.put(
        "write and read 256 MiB",
        "dd if=/dev/zero of=big bs=1M count=256 && dd if=big of=/dev/null bs=1M && rm big");
  }

  private MountCost() {}

  static void report() throws IOException, InterruptedException {
    Path scratch =
        Path.of(
            requireNonNull(
                System.getProperty(Peer.TMPFS_PROPERTY), "this suite needs mount namespaces"));
    for (int i = 0; i < 3000; i++) {
      Files.write(
          Files.createDirectories(scratch.resolve("tree/d" + i / 30)).resolve("file" + i),
          new byte[100 + i]);
    }
    run(scratch, "tar -cf tree.tar tree && mkdir behind bindfs inodium");
    Path ours = scratch.resolve("inodium");
    Path theirs = scratch.resolve("bindfs");
    Process mount = inodium("mount", ours.toString()).start();
    try {
      run(scratch, "bindfs behind bindfs && until mountpoint -q inodium; do sleep 0.1; done");
      compare(ours, theirs, scratch.resolve("tree.tar").toString());
    } finally {
      mount.destroy();
      run(scratch, "fusermount3 -uzq bindfs || true");
    }
    crashStates();
  }

  private static void compare(Path ours, Path theirs, String archive)
      throws IOException, InterruptedException {
    System.out.println("| workload | Inodium | bindfs | ratio |\n|---|--:|--:|--:|");
    double product = 1;
    for (Map.Entry<String, String> workload : WORKLOADS.entrySet()) {
      double[][] seconds = new double[2][WARM_UP + ROUNDS];
      for (int round = 0; round < WARM_UP + ROUNDS; round++) {
        seconds[0][round] = run(ours, workload.getValue(), archive);
        seconds[1][round] = run(theirs, workload.getValue(), archive);
      }
      double ratio = median(seconds[1]) / median(seconds[0]);
      product *= ratio;
      System.out.printf(
          Locale.ROOT,
          "| %s | %.0f ms | %.0f ms | %.2f |%n",
          workload.getKey(),
          1000 * median(seconds[0]),
          1000 * median(seconds[1]),
          ratio);
    }
    System.out.printf(
        Locale.ROOT,
        "| *geometric mean* | | | **%.2f** |%n",
        Math.pow(product, 1.0 / WORKLOADS.size()));
  }

  private static double median(double[] rounds) {
    return Arrays.stream(rounds).skip(WARM_UP).sorted().toArray()[ROUNDS / 2];
  }

  /** The whole command is timed, with the JVM's start and the recording. */
  private static void crashStates() throws IOException, InterruptedException {
    long began = System.nanoTime();
    Process crash =
        inodium(
                "crash",
                "--max-states",
                "1000",
                "--check",
                "true",
                "--",
                "sh",
                "-c",
                "for i in $(seq 12); do echo $i > $i; done")
            .start();
    String verdict = new String(crash.getInputStream().readAllBytes(), UTF_8);
    Matcher count = Pattern.compile("(\\d+) distinct").matcher(verdict);
    if (crash.waitFor() != 0 || !count.find()) {
      throw new IOException("inodium crash failed: " + verdict);
    }
    double seconds = (System.nanoTime() - began) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "%ncrash --check true: %s states in %.1f s, or %.0f a second%n",
        count.group(1),
        seconds,
        Integer.parseInt(count.group(1)) / seconds);
  }

  private static ProcessBuilder inodium(String... arguments) {
    return new ProcessBuilder(
            Stream.concat(Stream.of("bin/inodium"), Stream.of(arguments)).toList())
        .redirectErrorStream(true);
  }

  /** Returns the seconds that it took. */
  private static double run(Path directory, String script, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("sh", "-c", script, "sh"));
    command.addAll(List.of(arguments));
    long began = System.nanoTime();
    Process shell =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    if (!shell.waitFor(LONGEST_SECONDS, TimeUnit.SECONDS) || shell.exitValue() != 0) {
      shell.destroyForcibly();
      throw new IOException(
          script + " failed in " + directory + "; are fuse3 and bindfs installed?");
    }
    return (System.nanoTime() - began) / 1e9;
  }
}
