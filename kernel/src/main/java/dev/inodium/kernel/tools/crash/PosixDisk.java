package dev.inodium.kernel.tools.crash;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Promises only what was synced, and that a rename never leaves a file under neither name or both.
 */
final class PosixDisk extends Disk {
  /** How many of a directory's effects have been synced. */
  private final Map<Node, Integer> syncedEntries = new HashMap<>();

  /** The rename that last gave each directory another parent. */
  private final Map<Node, Effect> lastMoves = new HashMap<>();

  /**
   * For a rename, the names of the directories that it leads into, and the same for whatever
   * follows such a rename. A sync of the rename does not cover them, and so has to wait for theirs.
   */
  private final Map<Effect, Set<Effect>> awaits = new HashMap<>();

  /** Effects that have been synced, by one of the names that they wait for. */
  private final Map<Effect, List<Effect>> waiting = new LinkedHashMap<>();

  private @Nullable Effect lastMoveOfAny;

  PosixDisk(int sectorSize, boolean isVersion1) {
    super(sectorSize, isVersion1);
  }

  @Override
  int growthStep() {
    return sectorSize;
  }

  @Override
  boolean zeroesInPlace() {
    return !isVersion1;
  }

  /** As ext4 does under {@code data=writeback}. */
  @Override
  boolean showsStaleBytes() {
    return !isVersion1;
  }

  @Override
  void orderMove(Effect effect, Node from, Node to, boolean replaces) {
    if (from == to) {
      return;
    }
    List<Node> moved =
        ((Change.Names) effect.change)
            .bindings().stream()
                .map(Change.Binding::inode)
                .filter(node -> node != null && node.isDirectory())
                .toList();
    Set<Node> aboveSource = new HashSet<>();
    for (Node directory = from; directory != null; directory = directory.parent) {
      aboveSource.add(directory);
    }
    for (Node directory = to; directory != null; directory = directory.parent) {
      // A file that moved into a directory that is not there yet would be under neither name.
      if (!aboveSource.contains(directory)) {
        await(effect, directory.lastNaming);
      }
      // Out of order, two moves could put directories inside each other.
      if (!moved.isEmpty() && !isVersion1) {
        await(effect, lastMoves.get(directory));
      }
    }
    if (!moved.isEmpty() && isVersion1) {
      effect.require(lastMoveOfAny);
      lastMoveOfAny = effect;
    }
    moved.forEach(directory -> lastMoves.put(directory, effect));
  }

  private void await(Effect effect, @Nullable Effect name) {
    effect.require(name);
    if (name != null && name != effect && name.durableAt == Effect.NEVER && !isVersion1) {
      awaits.computeIfAbsent(effect, key -> new HashSet<>()).add(name);
    }
  }

  @Override
  void ordered(Effect names) {
    for (Effect earlier : names.requires) {
      for (Effect name : awaits.getOrDefault(earlier, Set.of())) {
        if (name.durableAt == Effect.NEVER) {
          awaits.computeIfAbsent(names, key -> new HashSet<>()).add(name);
        }
      }
    }
  }

  @Override
  List<Effect> alsoSynced(Node node, boolean dataOnly) {
    int all = node.entryEffects.size();
    int synced = Objects.requireNonNullElse(syncedEntries.put(node, all), 0);
    List<Effect> effects =
        node.isDirectory()
            ? thoseThatNeedNotWait(node.entryEffects.subList(synced, all))
            : new ArrayList<>();
    Effect metadata = node.metadata.last();
    if (!dataOnly && metadata != null) {
      effects.add(metadata);
    }
    return effects;
  }

  /** Of the newly synced effects and those that were waiting. The others are put by. */
  private List<Effect> thoseThatNeedNotWait(List<Effect> synced) {
    Deque<Effect> pending = new ArrayDeque<>(synced);
    for (Effect name : List.copyOf(waiting.keySet())) {
      if (name.durableAt != Effect.NEVER) {
        pending.addAll(waiting.remove(name));
      }
    }
    Set<Effect> ready = new LinkedHashSet<>();
    while (!pending.isEmpty()) {
      Effect effect = pending.remove();
      Optional<Effect> missing =
          awaits.getOrDefault(effect, Set.of()).stream()
              .filter(name -> name.durableAt == Effect.NEVER && !ready.contains(name))
              .findAny();
      if (missing.isPresent()) {
        waiting.computeIfAbsent(missing.get(), key -> new ArrayList<>()).add(effect);
      } else {
        ready.add(effect);
        pending.addAll(Objects.requireNonNullElse(waiting.remove(effect), List.of()));
      }
    }
    return new ArrayList<>(ready);
  }
}
