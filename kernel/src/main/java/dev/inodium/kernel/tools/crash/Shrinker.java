package dev.inodium.kernel.tools.crash;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Reduces a state that fails a check to an early moment and few losses. */
public final class Shrinker {
  private static final int MOST_CHECKS = 300;

  /**
   * A try whose state has been checked before costs no check, but still a pass over the effects.
   */
  private static final int MOST_TRIES = 2000;

  private final Recording recording;
  private final Cursor cursor;
  private final BooleanSupplier fails;
  private final Map<Long, Boolean> verdicts = new HashMap<>();
  private CrashState smallest = CrashState.untouched();
  private int checks;
  private int tries;

  /** The supplier runs the check on the cursor's state. */
  public Shrinker(Recording recording, Cursor cursor, BooleanSupplier fails) {
    this.recording = recording;
    this.cursor = cursor;
    this.fails = fails;
  }

  public CrashState shrink(CrashState failing) {
    smallest = failing;
    checks = 0;
    tries = 0;
    adopt(new CrashState(smallest.moment(), smallest.lost(), /* stale= */ false));
    adopt(new CrashState(smallest.moment(), new BitSet(), /* stale= */ false));
    crashEarlier();
    // What a kill leaves of a write is a prefix, and no other part.
    if (!recording.isOfKill()) {
      restore(
          smallest.lost().stream()
              .map(index -> recording.effects.get(index).operation.to)
              .distinct()
              .toArray());
      crashEarlier();
      restore(smallest.lost().stream().map(index -> index + 1).toArray());
      crashEarlier();
    }
    cursor.moveTo(smallest);
    return cursor.state();
  }

  /** Steps back ever further while it fails, and then halves the last step. */
  private void crashEarlier() {
    List<Moment> moments =
        recording.moments.stream()
            .filter(
                moment ->
                    moment.order() < smallest.moment().order() && recording.canCrashAt(moment))
            .toList();
    int failing = moments.size();
    int passing = -1;
    for (int step = 1; passing < 0 && failing > 0; step *= 2) {
      int earlier = Math.max(0, failing - step);
      if (adopt(smallest.at(moments.get(earlier)))) {
        failing = earlier;
      } else {
        passing = earlier;
      }
    }
    while (failing - passing > 1) {
      int middle = (failing + passing) >>> 1;
      if (adopt(smallest.at(moments.get(middle)))) {
        failing = middle;
      } else {
        passing = middle;
      }
    }
  }

  /** Tries to keep runs of lost effects after all, long ones first. Each number ends a unit. */
  private void restore(int[] ends) {
    Deque<int[]> runs = new ArrayDeque<>();
    runs.push(new int[] {0, ends.length});
    while (!runs.isEmpty() && ends.length > 0 && hasBudget()) {
      int[] run = runs.remove();
      int from = run[0] == 0 ? 0 : ends[run[0] - 1];
      if (!adopt(with(from, ends[run[1] - 1])) && run[1] - run[0] > 1) {
        int middle = (run[0] + run[1]) >>> 1;
        runs.add(new int[] {run[0], middle});
        runs.add(new int[] {middle, run[1]});
      }
    }
  }

  /** The state that keeps these effects too, and all that they require. */
  private CrashState with(int from, int to) {
    BitSet restored = smallest.lost().get(0, to);
    restored.clear(0, from);
    for (int i = restored.length() - 1; i >= 0; i = restored.previousSetBit(i - 1)) {
      for (Effect earlier : recording.effects.get(i).requires) {
        if (smallest.lost().get(earlier.index)) {
          restored.set(earlier.index);
        }
      }
    }
    restored.xor(smallest.lost());
    return new CrashState(smallest.moment(), restored, smallest.stale());
  }

  private boolean hasBudget() {
    return checks < MOST_CHECKS && tries < MOST_TRIES;
  }

  private boolean adopt(CrashState candidate) {
    if (candidate.equals(smallest)) {
      return true;
    }
    if (!hasBudget()) {
      return false;
    }
    tries++;
    cursor.moveTo(candidate);
    boolean stillFails =
        verdicts.computeIfAbsent(
            cursor.fingerprint(),
            unknown -> {
              checks++;
              return fails.getAsBoolean();
            });
    smallest = stillFails ? candidate : smallest;
    return stillFails;
  }
}
