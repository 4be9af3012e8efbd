package dev.inodium.benchmarks;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import dev.inodium.kernel.Kernel;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;

/** How the time to serve a queue of waiting processes grows with its length. */
final class Drains {
  private static final int FEW = 1000;
  private static final int CROWD = 10_000;
  private static final int DRAINS = 3;

  private static final long PR_FUTEX_HASH = 78;
  private static final long PR_FUTEX_HASH_SET_SLOTS = 1;

  private enum Threads {
    PLATFORM("platform"),
    /** Recent Linux gives a process four buckets for each core, in which all its sleepers queue. */
    PLATFORM_WITH_BUCKETS("platform, 65,536 futex buckets"),
    VIRTUAL("virtual");

    final String title;

    Threads(String title) {
      this.title = title;
    }
  }

  private Drains() {}

  static void report() throws IOException {
    System.out.println("| waiting for | threads | 1,000 drained | 10,000 drained | ratio |");
    System.out.println("|---|---|--:|--:|--:|");
    for (Threads threads : Threads.values()) {
      Main.runInOwnJvm(List.of("--enable-native-access=ALL-UNNAMED"), Drains.class, threads.name());
    }
  }

  public static void main(String[] arguments)
      throws IOException, InterruptedException, ReflectiveOperationException {
    Threads threads = Threads.valueOf(arguments[0]);
    if (threads == Threads.VIRTUAL && Runtime.version().feature() < 21) {
      System.err.println("benchmarks: this JDK has no virtual threads");
    } else if (threads == Threads.PLATFORM_WITH_BUCKETS && !widenFutexHash()) {
      System.err.println("benchmarks: the futex buckets cannot be set here");
    } else {
      report(threads, threads == Threads.VIRTUAL ? virtual() : Waiters.PLATFORM);
    }
    // Ending a platform thread costs the JVM time for each other one.
    Runtime.getRuntime().halt(0);
  }

  private static void report(Threads threads, ThreadFactory factory)
      throws IOException, InterruptedException {
    // In pools, so that no thread starts or ends while the clock runs.
    Executor small = Executors.newFixedThreadPool(FEW, factory);
    medians(FEW, small);
    Map<Waiters.Kind, Double> few = medians(FEW, small);
    medians(CROWD, Executors.newFixedThreadPool(CROWD, factory))
        .forEach(
            (kind, many) ->
                System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.1f ms | %.0f ms | %.1f |%n",
                    kind.title,
                    threads.title,
                    1000 * few.getOrDefault(kind, Double.NaN),
                    1000 * many,
                    many / few.getOrDefault(kind, Double.NaN)));
  }

  private static Map<Waiters.Kind, Double> medians(int count, Executor pool)
      throws IOException, InterruptedException {
    Map<Waiters.Kind, Double> medians = new EnumMap<>(Waiters.Kind.class);
    for (Waiters.Kind kind : Waiters.Kind.values()) {
      double[] seconds = new double[DRAINS];
      for (int i = 0; i < DRAINS; i++) {
        seconds[i] = new Waiters(Kernel.create(), kind, count, pool).drain();
      }
      Arrays.sort(seconds);
      medians.put(kind, seconds[DRAINS / 2]);
    }
    return medians;
  }

  private static boolean widenFutexHash() {
    return Platform.isLinux()
        && Function.getFunction(Platform.C_LIBRARY_NAME, "prctl")
                .invokeInt(new Object[] {PR_FUTEX_HASH, PR_FUTEX_HASH_SET_SLOTS, 65_536L, 0L, 0L})
            == 0;
  }

  private static ThreadFactory virtual() throws ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }
}
