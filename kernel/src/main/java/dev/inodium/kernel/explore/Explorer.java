package dev.inodium.kernel.explore;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The options that a long exploration needs, which all explorers have. Each changes the explorer in
 * place and returns it.
 *
 * @param <E> the explorer itself
 */
public abstract sealed class Explorer<E extends Explorer<E>>
    permits CrashExplorer, FaultSweep, RaceExplorer {
  @Nullable Duration budget;
  int threads = 1;
  int shard;
  int shards = 1;
  boolean keepsGoing;
  @Nullable Consumer<Progress> listener;
  @Nullable Path savesIn;

  /** How many explorations it has begun. An option given twice for one of them adds up. */
  int runs;

  Explorer() {}

  abstract E self();

  /**
   * Begins no further case after this long, and says what was left. The likeliest cases come first.
   * How far it gets depends on the machine.
   */
  public final E timeBudget(Duration time) {
    if (time.isNegative() || time.isZero()) {
      throw new IllegalArgumentException("a time budget must be positive, not " + time);
    }
    budget = time;
    return self();
  }

  /**
   * Runs this many cases at once, each on a kernel of its own. Your code must then be safe to run
   * in several threads. The cases and the first failure stay the same.
   */
  public final E parallel(int count) {
    threads = Scenario.requirePositive(count, "the number of threads");
    return self();
  }

  /**
   * Tries only one of {@code count} shares of the cases, so that several machines can split them.
   * Number the shards from 1 to {@code count}, or from 0 to {@code count - 1}.
   */
  public final E shard(int index, int count) {
    Scenario.requirePositive(count, "the number of shards");
    if (index < 0 || index > count) {
      throw new IllegalArgumentException("there is no shard " + index + " of " + count);
    }
    shard = index;
    shards = count;
    return self();
  }

  /**
   * Goes on after a failure, and at the end reports one for each place in the code that causes any.
   */
  public final E keepGoing() {
    keepsGoing = true;
    return self();
  }

  /**
   * Tells the listener how far the exploration is, about once a second and at the end. Without one,
   * a line goes to standard error every ten seconds.
   */
  public final E onProgress(Consumer<Progress> listener) {
    this.listener = requireNonNull(listener);
    return self();
  }

  /**
   * Saves the files of each reported failure in a new folder of this directory, as a plain copy and
   * as a script. The explorer's {@code recheck} runs a check on them without the workload.
   */
  public final E saveFailuresIn(Path directory) {
    savesIn = requireNonNull(directory);
    return self();
  }
}
