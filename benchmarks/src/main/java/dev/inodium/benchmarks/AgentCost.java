package dev.inodium.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * What the agent costs files on tmpfs, and what a mount gains. The agent cannot be unloaded, so
 * there are two JVMs. They take turns of a few milliseconds, and the result is the median ratio of
 * neighbouring turns, since a difference of 5% is less than a busy machine varies by the second.
 */
final class AgentCost {
  private static final int PAIRS_OF_JVMS = 5;
  private static final int WARM_UP_TURNS = 400;
  private static final int TURNS = 200;

  /** One of the two JVMs. */
  private static final class Side implements AutoCloseable {
    private final Process process;
    private final BufferedReader answers;

    Side(String tmpfs, boolean withAgent) throws IOException {
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      process =
          new ProcessBuilder(
                  java,
                  "-Xms400m",
                  "-Xmx400m",
                  "-XX:+AlwaysPreTouch",
                  "-cp",
                  System.getProperty("java.class.path"),
                  FileWork.class.getName(),
                  tmpfs,
                  Boolean.toString(withAgent))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      answers = process.inputReader(UTF_8);
    }

    /** The cores of a virtual machine can differ by a third, so both JVMs get the same one. */
    void keepToOneCore() throws IOException {
      String core =
          Files.readString(Path.of("/proc/self/status"))
              .replaceAll("(?s).*Cpus_allowed_list:\\s*(\\d+).*", "$1");
      Process taskset =
          new ProcessBuilder("taskset", "--all-tasks", "-pc", core, Long.toString(process.pid()))
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      if (taskset.onExit().join().exitValue() != 0) {
        throw new IOException("taskset cannot keep a JVM to core " + core);
      }
    }

    double nanos(FileWork work, boolean inMount) throws IOException {
      process.getOutputStream().write((work.name() + " " + inMount + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
      String answer = answers.readLine();
      if (answer == null) {
        throw new IOException("the JVM that ran " + work + " has ended");
      }
      return Double.parseDouble(answer);
    }

    @Override
    public void close() throws IOException {
      process.getOutputStream().close();
      process.onExit().join();
    }
  }

  /** Nanoseconds for one operation, in three neighbouring turns. */
  private record Turn(double plain, double withAgent, double inMount) {}

  private AgentCost() {}

  /** Takes the names of workloads, or none for all. */
  static void report(List<String> names) throws IOException {
    List<FileWork> chosen =
        names.isEmpty()
            ? List.of(FileWork.values())
            : names.stream().map(FileWork::valueOf).toList();
    String tmpfs = System.getProperty(Peer.TMPFS_PROPERTY);
    if (tmpfs == null) {
      throw new IOException("this suite compares with tmpfs, and there is none to be had here");
    }
    Map<FileWork, List<Turn>> turns = new EnumMap<>(FileWork.class);
    for (int pair = 0; pair < PAIRS_OF_JVMS; pair++) {
      try (Side plain = new Side(tmpfs, false);
          Side agent = new Side(tmpfs, true)) {
        for (Side side : List.of(plain, agent)) {
          side.nanos(FileWork.EXISTS, false); // By now it has counted the cores.
          side.keepToOneCore();
        }
        for (FileWork work : chosen) {
          for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
            Turn taken =
                new Turn(
                    plain.nanos(work, false), agent.nanos(work, false), agent.nanos(work, true));
            if (turn >= 0) {
              turns.computeIfAbsent(work, unused -> new ArrayList<>()).add(taken);
            }
          }
        }
      }
    }
    System.out.println(
        "| workload | tmpfs | cost of the agent there | in a mount | tmpfs / mount |\n"
            + "|---|--:|--:|--:|--:|");
    turns.forEach(
        (work, all) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %.0f ns | %+.1f%% | %.0f ns | %.1f |%n",
                work.title,
                median(all, Turn::plain),
                100 * median(all, turn -> turn.withAgent / turn.plain) - 100,
                median(all, Turn::inMount),
                median(all, turn -> turn.plain / turn.inMount)));
  }

  private static double median(List<Turn> turns, ToDoubleFunction<Turn> figure) {
    return turns.stream().mapToDouble(figure).sorted().toArray()[turns.size() / 2];
  }
}
