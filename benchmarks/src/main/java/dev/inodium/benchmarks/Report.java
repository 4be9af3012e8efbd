package dev.inodium.benchmarks;

import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.ListStatistics;

/** JMH's results as the tables of docs/performance.md. */
final class Report {
  private Report() {}

  static String name(Peer peer) {
    return switch (peer) {
      case INODIUM -> "Inodium";
      case JIMFS -> "Jimfs";
      case MEMORYFS -> "memoryfilesystem";
      case TMPFS -> "tmpfs";
    };
  }

  static void peers(Collection<RunResult> results) {
    System.out.println(
        "| workload | "
            + Stream.of(Peer.values()).map(Report::name).collect(Collectors.joining(" | "))
            + " | best peer / Inodium | by round |\n|---|---|---|---|---|---|---|");
    Map<String, Double> singleThreaded = new LinkedHashMap<>();
    grouped(results, Report::method)
        .forEach(
            (method, all) -> {
              Map<Peer, List<RunResult>> row =
                  grouped(all, result -> Peer.valueOf(result.getParams().getParam("peer")));
              double ratio = ratio(row, Report::nanos);
              DoubleSummaryStatistics rounds =
                  IntStream.range(0, all.size() / row.size())
                      .mapToDouble(round -> ratio(row, forks -> nanos(List.of(forks.get(round)))))
                      .summaryStatistics();
              System.out.printf(
                  Locale.ROOT,
                  "| %s | %s | %.2f | %.2f to %.2f |%n",
                  method,
                  Stream.of(Peer.values())
                      .map(row::get)
                      .map(forks -> forks == null ? "" : time(forks))
                      .collect(Collectors.joining(" | ")),
                  ratio,
                  rounds.getMin(),
                  rounds.getMax());
              if (all.get(0).getParams().getThreads() == 1) {
                singleThreaded.put(method, ratio);
              }
            });
    System.out.printf(
        Locale.ROOT,
        "%ngeometric mean over %d single-threaded workloads: %.2f%n",
        singleThreaded.size(),
        mean(singleThreaded.values()));
    singleThreaded.remove("existsOnMissingFile");
    System.out.printf(Locale.ROOT, "without exists: %.2f%n", mean(singleThreaded.values()));
  }

  private static double mean(Collection<Double> ratios) {
    return Math.exp(ratios.stream().mapToDouble(Math::log).average().orElse(Double.NaN));
  }

  private static double ratio(
      Map<Peer, List<RunResult>> row, ToDoubleFunction<List<RunResult>> time) {
    List<RunResult> ours = row.get(Peer.INODIUM);
    double best =
        row.entrySet().stream()
            .filter(peer -> peer.getKey() != Peer.INODIUM)
            .map(Map.Entry::getValue)
            .mapToDouble(time)
            .min()
            .orElse(Double.NaN);
    return ours == null ? Double.NaN : best / time.applyAsDouble(ours);
  }

  static void alone(Collection<RunResult> results) {
    System.out.println("| benchmark | size | time |\n|---|---|---|");
    grouped(results, result -> method(result) + " | " + parameters(result))
        .forEach((label, forks) -> System.out.println("| " + label + " | " + time(forks) + " |"));
  }

  private static <K> Map<K, List<RunResult>> grouped(
      Collection<RunResult> results, Function<RunResult, K> key) {
    return results.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  private static String parameters(RunResult result) {
    return result.getParams().getParamsKeys().stream()
        .map(result.getParams()::getParam)
        .collect(Collectors.joining());
  }

  private static String method(RunResult result) {
    return result.getParams().getBenchmark().replaceAll(".*\\.", "");
  }

  /** The median of the iterations, which one slow moment of a shared machine does not move. */
  private static double nanos(List<RunResult> forks) {
    ListStatistics all = new ListStatistics();
    forks.forEach(
        fork ->
            fork.getAggregatedResult()
                .getIterationResults()
                .forEach(iteration -> all.addValue(iteration.getPrimaryResult().getScore())));
    return all.getPercentile(50);
  }

  private static String time(List<RunResult> forks) {
    double nanos = nanos(forks);
    int scale = nanos < 1e3 ? 0 : nanos < 1e6 ? 1 : 2;
    double number = nanos / Math.pow(1000, scale);
    return String.format(
        Locale.ROOT,
        number < 10 ? "%.2f %s" : number < 100 ? "%.1f %s" : "%.0f %s",
        number,
        List.of("ns", "\u00b5s", "ms").get(scale));
  }
}
