package dev.inodium.conformance.fuzz;

import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Step;
import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** What a run of the fuzzer has reached. */
public final class Coverage {
  private final SortedMap<String, SortedSet<String>> outcomes =
      new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private long calls;
  private long successes;

  public void add(Step step, Result result) {
    calls++;
    successes += result instanceof Result.Success ? 1 : 0;
    String outcome =
        result instanceof Result.Failure failure
            ? failure.errno().name()
            : result instanceof Result.Success ? "ok" : "blocked";
    outcomes.computeIfAbsent(step.call().name(), name -> new TreeSet<>()).add(outcome);
  }

  public long calls() {
    return calls;
  }

  public long successes() {
    return successes;
  }

  /** For each call, its errnos, and {@code ok} and {@code blocked} if it was. */
  public SortedMap<String, SortedSet<String>> outcomes() {
    return Collections.unmodifiableSortedMap(outcomes);
  }

  public long errnoPairs() {
    return outcomes.values().stream()
        .flatMap(Set::stream)
        .filter(outcome -> outcome.startsWith("E"))
        .count();
  }
}
