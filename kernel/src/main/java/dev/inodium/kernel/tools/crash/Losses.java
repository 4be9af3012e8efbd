package dev.inodium.kernel.tools.crash;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Which effects are on the disk in one state: those that have been made, apart from the ones chosen
 * to be lost and all that require them. Each step costs what it changes.
 */
final class Losses {
  private final Recording recording;
  private final boolean[] kept;
  private final boolean[] chosen;

  /** For each effect that has been made, how many of those it requires are lost. */
  private final int[] lostRequirements;

  private final Deque<Effect> cascading = new ArrayDeque<>();

  /** The effects that have flipped since {@link #drainChanges}, and how they were then. */
  private final List<Effect> flipped = new ArrayList<>();

  private final boolean[] isFlipped;
  private final boolean[] drained;

  private int made;
  private int namesKept;

  Losses(Recording recording) {
    this.recording = recording;
    int count = recording.effects.size();
    kept = new boolean[count];
    chosen = new boolean[count];
    isFlipped = new boolean[count];
    drained = new boolean[count];
    lostRequirements = new int[count];
  }

  boolean isKept(Effect effect) {
    return kept[effect.index];
  }

  boolean keepsAnyOf(Operation operation) {
    return IntStream.range(operation.from, operation.to).anyMatch(index -> kept[index]);
  }

  int made() {
    return made;
  }

  int namesKept() {
    return namesKept;
  }

  /** Moves to the time at which so many effects had been made. */
  void setMade(int count) {
    for (; made < count; made++) {
      Effect effect = recording.effects.get(made);
      lostRequirements[made] = 0;
      for (Effect earlier : effect.requires) {
        lostRequirements[made] += kept[earlier.index] ? 0 : 1;
      }
      if (isDue(made)) {
        flip(effect);
      }
    }
    for (; made > count; made--) {
      if (kept[made - 1]) {
        flip(recording.effects.get(made - 1));
      }
    }
  }

  /** Chooses an effect to be lost, or takes that choice back. */
  void setLost(int index, boolean lost) {
    chosen[index] = lost;
    if (index < made) {
      update(index);
    }
    while (!cascading.isEmpty()) {
      int from = cascading.pop().index;
      for (int i = 0; i < recording.dependents.size(from); i++) {
        int dependent = recording.dependents.get(from, i);
        if (dependent >= made) {
          break;
        }
        lostRequirements[dependent] += lost ? 1 : -1;
        update(dependent);
      }
    }
  }

  private void update(int index) {
    if (kept[index] != isDue(index)) {
      flip(recording.effects.get(index));
      cascading.push(recording.effects.get(index));
    }
  }

  private boolean isDue(int index) {
    return !chosen[index] && lostRequirements[index] == 0;
  }

  private void flip(Effect effect) {
    kept[effect.index] = !kept[effect.index];
    if (effect.change instanceof Change.Names) {
      namesKept += kept[effect.index] ? 1 : -1;
    }
    if (!isFlipped[effect.index]) {
      isFlipped[effect.index] = true;
      flipped.add(effect);
    }
  }

  /** Tells of each effect that is not as it was the last time. */
  void drainChanges(Consumer<Effect> changed) {
    for (Effect effect : flipped) {
      isFlipped[effect.index] = false;
      if (drained[effect.index] != kept[effect.index]) {
        drained[effect.index] = kept[effect.index];
        changed.accept(effect);
      }
    }
    flipped.clear();
  }

  BitSet lost() {
    BitSet lost = new BitSet();
    for (int i = made - 1; i >= 0; i--) {
      if (!kept[i]) {
        lost.set(i);
      }
    }
    return lost;
  }

  /** Chooses exactly these effects. */
  void setAllLost(BitSet lost) {
    for (int i = 0; i < chosen.length; i++) {
      if (chosen[i] != lost.get(i)) {
        setLost(i, !chosen[i]);
      }
    }
  }
}
