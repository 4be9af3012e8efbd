package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.machine.SeededRandom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which effects reach the disk at one moment. It decides names first, then sizes and
 * metadata, then data, so that it never branches on an effect that the earlier choices have hidden.
 */
final class Search {
  private final List<Effect> effects;
  private final Point point;
  private final BitSet durable = new BitSet();
  private final List<Effect> undecided = new ArrayList<>();

  /** The choices so far, and the index in {@link #undecided} of the next. */
  private static final class Branch {
    final BitSet persisted;
    final BitSet lost;
    int next;

    /** Known once all names are decided. */
    @Nullable Set<Node> reachable;

    Branch(BitSet persisted, BitSet lost, int next, @Nullable Set<Node> reachable) {
      this.persisted = persisted;
      this.lost = lost;
      this.next = next;
      this.reachable = reachable;
    }
  }

  Search(List<Effect> effects, Point point) {
    this.effects = effects;
    this.point = point;
    for (Effect effect : effects.subList(0, point.effects())) {
      if (effect.durableAt <= point.syncs()) {
        durable.set(effect.index);
      } else {
        undecided.add(effect);
      }
    }
    undecided.sort(Comparator.comparingInt(Search::phase));
  }

  private static int phase(Effect effect) {
    return effect.change instanceof Change.Names ? 0 : effect.change instanceof Change.Data ? 2 : 1;
  }

  Recording.Choices run(int bound, SeededRandom entropy) {
    List<BitSet> states = new ArrayList<>();
    Deque<Branch> open = new ArrayDeque<>(List.of(start()));
    // Each open branch ends in a state of its own, so it is soon clear when there are too many.
    while (!open.isEmpty() && states.size() + open.size() <= bound) {
      Branch branch = open.pop();
      for (Effect effect = nextChoice(branch);
          effect != null && states.size() + open.size() <= bound;
          effect = nextChoice(branch)) {
        BitSet with = persisting(branch, effect);
        if (with != null) {
          open.push(new Branch(with, (BitSet) branch.lost.clone(), branch.next, branch.reachable));
        }
        branch.lost.set(effect.index);
      }
      states.add(branch.persisted);
    }
    if (open.isEmpty()) {
      return new Recording.Choices(states, true);
    }
    Set<BitSet> samples = new LinkedHashSet<>();
    for (int i = 0; i < bound; i++) {
      samples.add(sample(i, entropy));
    }
    return new Recording.Choices(List.copyOf(samples), false);
  }

  private Branch start() {
    return new Branch((BitSet) durable.clone(), new BitSet(), 0, null);
  }

  /** The next effect that is still open and could be seen. */
  private @Nullable Effect nextChoice(Branch branch) {
    while (branch.next < undecided.size()) {
      Effect effect = undecided.get(branch.next++);
      if (!branch.persisted.get(effect.index) && isVisible(effect, branch)) {
        return effect;
      }
    }
    return null;
  }

  private boolean isVisible(Effect effect, Branch branch) {
    if (effect.change instanceof Change.Names) {
      return true;
    }
    if (branch.reachable == null) {
      branch.reachable = StateBuilder.reachable(point, branch.persisted);
    }
    return branch.reachable.contains(effect.node)
        && (!(effect.change instanceof Change.Data data)
            || StateBuilder.shows(effect, data, branch.persisted));
  }

  /**
   * The branch's state with the effect and all that it requires, or null if one of those is lost.
   */
  private static @Nullable BitSet persisting(Branch branch, Effect effect) {
    BitSet with = (BitSet) branch.persisted.clone();
    Deque<Effect> pending = new ArrayDeque<>(List.of(effect));
    while (!pending.isEmpty()) {
      Effect next = pending.pop();
      if (branch.lost.get(next.index)) {
        return null;
      }
      if (!with.get(next.index)) {
        with.set(next.index);
        pending.addAll(next.requires);
      }
    }
    return with;
  }

  /**
   * Coin tosses alone would nearly never keep a long chain or lose a single effect, so each phase
   * draws a manner of choosing. The first samples are the extremes.
   */
  private BitSet sample(int number, SeededRandom entropy) {
    BitSet persisted = (BitSet) durable.clone();
    for (int phase = 0, from = 0, to = 0; phase < 3; phase++, from = to) {
      while (to < undecided.size() && phase(undecided.get(to)) == phase) {
        to++;
      }
      List<Effect> group = undecided.subList(from, to);
      int manner = number < 4 ? (phase < number ? 1 : 0) : entropy.nextBelow(6);
      int chosen = entropy.nextBelow(Math.max(1, group.size()));
      double share = entropy.nextFraction();
      for (int i = 0; i < group.size(); i++) {
        boolean persists =
            switch (manner) {
              case 0 -> false;
              case 1 -> true;
              case 2 -> i < chosen;
              case 3 -> i != chosen;
              case 4 -> i == chosen;
              default -> entropy.nextFraction() < share;
            };
        persisted.set(group.get(i).index, persists);
      }
    }
    // What requires a lost effect is lost too, or else it pulls that one in.
    return number >= 4 && entropy.nextBelow(2) == 0
        ? withoutOrphans(persisted)
        : Recording.closed(effects, persisted);
  }

  private BitSet withoutOrphans(BitSet persisted) {
    for (int i = persisted.nextSetBit(0); i >= 0; i = persisted.nextSetBit(i + 1)) {
      for (Effect earlier : effects.get(i).requires) {
        if (!persisted.get(earlier.index)) {
          persisted.clear(i);
        }
      }
    }
    return persisted;
  }
}
