package dev.inodium.kernel.tools.race;

import dev.inodium.vfs.notation.Call;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Tells whether a process is in a loop that waits for another. A call that fails twice may be such
 * a loop, or a retry that will give up, or two plain questions. So the process gives way at first,
 * and another schedule has it go on, which shows what it was.
 */
final class Polling {
  private static final int MOST_REPEATS = 100;

  /** In order of preference. */
  enum Pace {
    WORKING,
    REPEATING,
    WAITING
  }

  /** How often each call has failed since another process made progress. */
  private final Map<Call, Integer> failures = new HashMap<>();

  private final Set<Call> repeatable = new HashSet<>();
  private final Set<Call> made = new HashSet<>();
  private Pace pace = Pace.WORKING;

  /** Whether the process was made to go on, and has done nothing new since. */
  private boolean onlyRepeats;

  Pace pace() {
    return pace;
  }

  /** Whether making it go on has come to nothing but a longer wait. */
  boolean hasOnlyWaitedLonger() {
    return onlyRepeats && pace == Pace.WAITING;
  }

  /** Returns whether this is a repeat that {@link #goOn} allowed. */
  boolean failed(Call call) {
    onlyRepeats &= !made.add(call);
    int times = failures.merge(call, 1, Integer::sum);
    boolean allowed = repeatable.contains(call);
    pace =
        times >= MOST_REPEATS
            ? Pace.WAITING
            : times > 1 && !allowed ? Pace.REPEATING : Pace.WORKING;
    return allowed && times <= MOST_REPEATS;
  }

  /** The failures stay, since a polling loop has calls that succeed too. */
  void succeeded(Call call) {
    onlyRepeats &= !made.add(call);
    pace = Pace.WORKING;
  }

  void anotherSucceeded() {
    failures.clear();
    repeatable.clear();
    made.clear();
    onlyRepeats = false;
    pace = Pace.WORKING;
  }

  /**
   * Lets the process repeat what has failed, until that shows it to be waiting.
   *
   * @param byChoice whether the schedule chose it over the process that would have gone
   */
  void goOn(boolean byChoice) {
    onlyRepeats = byChoice;
    repeatable.addAll(failures.keySet());
    pace = Pace.WORKING;
  }
}
