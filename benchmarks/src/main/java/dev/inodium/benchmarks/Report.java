package dev.inodium.benchmarks;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.results.RunResult;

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
    Map<String, Map<Peer, RunResult>> rows = new LinkedHashMap<>();
    results.forEach(
        result ->
            rows.computeIfAbsent(method(result), key -> new EnumMap<>(Peer.class))
                .put(Peer.valueOf(result.getParams().getParam("peer")), result));
    System.out.println(
        "| workload | "
            + Stream.of(Peer.values()).map(Report::name).collect(Collectors.joining(" | "))
            + " | best peer / Inodium |\n|---|---|---|---|---|---|");
    List<Double> singleThreaded = new ArrayList<>();
    rows.forEach(
        (method, row) -> {
          RunResult ours = row.get(Peer.INODIUM);
          double best =
              row.values().stream()
                  .filter(result -> !result.equals(ours))
                  .mapToDouble(Report::nanos)
                  .min()
                  .orElse(Double.NaN);
          double ratio = ours == null ? Double.NaN : best / nanos(ours);
          System.out.printf(
              Locale.ROOT,
              "| %s | %s | %.2f |%n",
              method,
              Stream.of(Peer.values())
                  .map(row::get)
                  .map(result -> result == null ? "" : time(result))
                  .collect(Collectors.joining(" | ")),
              ratio);
          if (ours != null && ours.getParams().getThreads() == 1) {
            singleThreaded.add(ratio);
          }
        });
    System.out.printf(
        Locale.ROOT,
        "%ngeometric mean over %d single-threaded workloads: %.2f%n",
        singleThreaded.size(),
        Math.exp(singleThreaded.stream().mapToDouble(Math::log).average().orElse(Double.NaN)));
  }

  static void alone(Collection<RunResult> results) {
    System.out.println("| benchmark | size | time |\n|---|---|---|");
    for (RunResult result : results) {
      System.out.println(
          "| "
              + method(result)
              + " | "
              + result.getParams().getParamsKeys().stream()
                  .map(result.getParams()::getParam)
                  .collect(Collectors.joining())
              + " | "
              + time(result)
              + " |");
    }
  }

  private static String method(RunResult result) {
    return result.getParams().getBenchmark().replaceAll(".*\\.", "");
  }

  /** The median of the iterations, which one slow moment of a shared machine does not move. */
  private static double nanos(RunResult result) {
    return result.getPrimaryResult().getStatistics().getPercentile(50);
  }

  private static String time(RunResult result) {
    double nanos = nanos(result);
    int scale = nanos < 1e3 ? 0 : nanos < 1e6 ? 1 : 2;
    double number = nanos / Math.pow(1000, scale);
    return String.format(
        Locale.ROOT,
        number < 10 ? "%.2f %s" : number < 100 ? "%.1f %s" : "%.0f %s",
        number,
        List.of("ns", "\u00b5s", "ms").get(scale));
  }
}
