package dev.inodium.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs one suite and prints its table. JMH's own options may follow the suite's name. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments)
      throws IOException, InterruptedException, RunnerException, CommandLineOptionException {
    String suite = arguments.length == 0 ? "" : arguments[0];
    switch (suite) {
      case "peers" ->
          Report.peers(measure(arguments, "Creation|Workloads|Hopping|Sharing", "400m"));
      case "kernel" -> Report.alone(measure(arguments, "Calls|Exploring|Scale", "2g"));
      case "junit" -> Report.alone(measure(arguments, "UnderJunit", "400m"));
      case "crowds" -> Crowds.report();
      case "waiters" -> Drains.report();
      case "explorers" -> LargeExplorations.report(List.of(arguments).subList(1, arguments.length));
      case "agent" -> AgentCost.report(List.of(arguments).subList(1, arguments.length));
      case "fuse" -> MountCost.report();
      case "footprint" -> Footprint.report();
      case "soak" -> Soak.report();
      case "" ->
          System.err.println(
              "usage: bin/benchmarks"
                  + " peers|junit|kernel|crowds|waiters|explorers|agent|fuse|footprint|soak [JMH"
                  + " options]");
      default ->
          throw new IllegalArgumentException(
              "there is no suite "
                  + suite
                  + "; use peers, junit, kernel, crowds, waiters, explorers, agent, fuse, footprint"
                  + " or soak");
    }
  }

  private static Collection<RunResult> measure(String[] arguments, String classes, String heap)
      throws RunnerException, CommandLineOptionException {
    CommandLineOptions given =
        new CommandLineOptions(Arrays.copyOfRange(arguments, 1, arguments.length));
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .parent(given)
            .mode(org.openjdk.jmh.annotations.Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            .measurementIterations(given.getMeasurementIterations().orElse(5))
            .warmupTime(given.getWarmupTime().orElse(TimeValue.milliseconds(500)))
            .measurementTime(given.getMeasurementTime().orElse(TimeValue.milliseconds(400)))
            .jvmArgsAppend("-Xms" + heap, "-Xmx" + heap, "-XX:+AlwaysPreTouch");
    if (given.getIncludes().isEmpty()) {
      options.include("\\.(" + classes + ")\\.");
    }
    // Forks go round the whole suite, so that a slow minute does not fall on one peer alone.
    List<RunResult> results = new ArrayList<>();
    for (int round = 0; round < Math.max(1, given.getForkCount().orElse(1)); round++) {
      results.addAll(new Runner(options.build()).run());
    }
    return results;
  }

  static void runInOwnJvm(List<String> options, Class<?> main, String argument) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "-D" + Peer.TMPFS_PROPERTY + "=" + System.getProperty(Peer.TMPFS_PROPERTY)));
    command.addAll(options);
    command.addAll(List.of(main.getName(), argument));
    if (new ProcessBuilder(command).inheritIO().start().onExit().join().exitValue() != 0) {
      throw new IOException(main.getSimpleName() + " " + argument + " failed");
    }
  }
}
