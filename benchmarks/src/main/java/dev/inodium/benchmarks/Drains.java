package dev.inodium.benchmarks;

import dev.inodium.kernel.Kernel;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ThreadFactory;

/** How the time to serve a queue of waiting processes grows with its length. */
final class Drains {
  private static final int FEW = 1000;
  private static final int CROWD = 10_000;
  private static final int DRAINS = 3;

  private Drains() {}

  static void report() throws IOException, InterruptedException {
    System.out.println("| waiting for | threads | 1,000 drained | 10,000 drained | ratio |");
    System.out.println("|---|---|--:|--:|--:|");
    for (Map.Entry<String, ThreadFactory> threads : kindsOfThread().entrySet()) {
      for (Waiters.Kind kind : Waiters.Kind.values()) {
        double[] few = new double[DRAINS];
        double[] many = new double[DRAINS];
        for (int i = 0; i < DRAINS; i++) {
          few[i] = new Waiters(Kernel.create(), kind, FEW, threads.getValue()).drain();
          many[i] = new Waiters(Kernel.create(), kind, CROWD, threads.getValue()).drain();
        }
        Arrays.sort(few);
        Arrays.sort(many);
        System.out.printf(
            Locale.ROOT,
            "| %s | %s | %.1f ms | %.0f ms | %.1f |%n",
            kind.title,
            threads.getKey(),
            1000 * few[DRAINS / 2],
            1000 * many[DRAINS / 2],
            many[DRAINS / 2] / few[DRAINS / 2]);
      }
    }
  }

  private static Map<String, ThreadFactory> kindsOfThread() {
    Map<String, ThreadFactory> kinds = new LinkedHashMap<>(Map.of("platform", Waiters.PLATFORM));
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      kinds.put(
          "virtual",
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder));
    } catch (ReflectiveOperationException e) {
      System.err.println("benchmarks: this JDK has no virtual threads");
    }
    return kinds;
  }
}
