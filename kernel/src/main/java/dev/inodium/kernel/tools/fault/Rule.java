package dev.inodium.kernel.tools.fault;

import dev.inodium.kernel.machine.SeededRandom;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/** A fault, and which calls it is for. */
public final class Rule {
  private final Fault fault;
  private final String description;
  private final Predicate<Attempt> matches;
  private final long first;
  private final long last;
  private final double probability;
  private final AtomicLong matched = new AtomicLong();
  private final Thread author = Thread.currentThread();
  private final Map<Long, Long> repeats = new ConcurrentHashMap<>();
  private volatile boolean acted;
  volatile boolean optional;

  public Rule(
      Fault fault,
      String description,
      Predicate<Attempt> matches,
      long first,
      long last,
      double probability) {
    this.fault = fault;
    this.description = description;
    this.matches = matches;
    this.first = first;
    this.last = last;
    this.probability = probability;
  }

  /** Counts the call if it matches, and says whether it is one of the chosen. */
  boolean fires(Attempt attempt, SeededRandom random, long seed) {
    if (!matches.test(attempt)) {
      return false;
    }
    long number = matched.incrementAndGet();
    return number >= first
        && number <= last
        && (probability == 1 || chanceFor(attempt, random, seed).nextFraction() < probability);
  }

  /** One sequence for all threads would make the hits depend on their order. */
  private SeededRandom chanceFor(Attempt attempt, SeededRandom random, long seed) {
    if (Thread.currentThread().equals(author)) {
      return random;
    }
    long identity =
        SeededRandom.mix(seed + description.hashCode())
            + Objects.hash(attempt.call().name(), attempt.paths());
    return new SeededRandom(SeededRandom.mix(identity) + repeats.merge(identity, 1L, Long::sum));
  }

  Fault act() {
    acted = true;
    return fault;
  }

  /** Whether it is a mistake to close its faults now. */
  public boolean isOverdue() {
    return !acted && !optional;
  }

  public boolean hasActed() {
    return acted;
  }

  @Override
  public String toString() {
    return fault + " " + description + " (matching calls: " + matched + ")";
  }
}
