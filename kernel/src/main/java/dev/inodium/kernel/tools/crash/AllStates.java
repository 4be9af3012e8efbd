package dev.inodium.kernel.tools.crash;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists every state of one moment. It decides names first, then sizes and metadata, then data, so
 * that it never branches on an effect that the earlier choices have hidden.
 */
final class AllStates {
  private final Losses losses;
  private final List<Effect> choices;
  private final long most;
  private final List<int[]> states = new ArrayList<>();

  private AllStates(List<Effect> open, Losses losses, long most) {
    this.losses = losses;
    this.choices = new ArrayList<>(open);
    this.most = most;
    choices.sort(Comparator.comparingInt(AllStates::phase));
  }

  /** Each state as the effects to lose, or null if there are more than {@code most}. */
  static @Nullable List<int[]> list(List<Effect> open, Losses losses, long most) {
    AllStates listing = new AllStates(open, losses, most);
    return listing.addFrom(0, new int[0]) ? listing.states : null;
  }

  private static int phase(Effect effect) {
    return effect.change instanceof Change.Names ? 0 : effect.change instanceof Change.Data ? 2 : 1;
  }

  /**
   * Adds the present state, and those that also lose choices from a position on. The last come
   * first, which keeps the depth near the logarithm of the number of states.
   */
  private boolean addFrom(int first, int[] lost) {
    states.add(lost);
    boolean fits = states.size() <= most;
    for (int i = choices.size() - 1; i >= first && fits; i--) {
      Effect effect = choices.get(i);
      if (losses.isKept(effect) && isVisible(effect)) {
        int names = losses.namesKept();
        losses.setLost(effect.index, true);
        // Names are decided by now, and a loss that takes one along is listed under that name's.
        if (phase(effect) == 0 || losses.namesKept() == names) {
          int[] more = Arrays.copyOf(lost, lost.length + 1);
          more[lost.length] = effect.index;
          fits = addFrom(i + 1, more);
        }
        losses.setLost(effect.index, false);
      }
    }
    return fits;
  }

  private boolean isVisible(Effect effect) {
    if (effect.change instanceof Change.Names) {
      return true;
    }
    Node node = effect.node;
    if (effect.change instanceof Change.Data data
        && (data.offset() >= node.size(losses)
            || node.cutsAfter(effect.index, data.offset(), data.offset() + 1, losses).stream()
                .anyMatch(cut -> cut.change instanceof Change.Resize))) {
      return false;
    }
    return isReachable(node);
  }

  private boolean isReachable(Node node) {
    Deque<Node> pending = new ArrayDeque<>(List.of(node));
    while (!pending.isEmpty()) {
      Node at = pending.pop();
      if (at.isRoot) {
        return true;
      }
      for (Slot slot : at.namedBy) {
        if (slot.inodeAfter(slot.versions.lastKept(losses)) == at) {
          pending.push(slot.directory);
        }
      }
    }
    return false;
  }
}
