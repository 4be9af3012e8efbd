package dev.inodium.kernel.tools.crash;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Promises only what was synced, and that a rename never leaves a file under neither name or both.
 */
final class PosixDisk extends Disk {
  private @Nullable Effect lastDirectoryMove;

  /** How many of a directory's effects have been synced. */
  private final Map<Node, Integer> syncedEntries = new HashMap<>();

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
    // A file that moved into a directory that is not there yet would be under neither name.
    Set<Node> aboveSource = new HashSet<>();
    for (Node directory = from; directory != null; directory = directory.parent) {
      aboveSource.add(directory);
    }
    for (Node directory = to;
        directory != null && !aboveSource.contains(directory);
        directory = directory.parent) {
      effect.require(directory.lastNaming);
    }
    // Out of order, two moves could put directories inside each other.
    if (effect.change instanceof Change.Names names
        && names.bindings().stream()
            .anyMatch(binding -> binding.inode() != null && binding.inode().isDirectory())) {
      effect.require(lastDirectoryMove);
      lastDirectoryMove = effect;
    }
  }

  @Override
  List<Effect> alsoSynced(Node node, boolean dataOnly) {
    int all = node.entryEffects.size();
    int synced = Objects.requireNonNullElse(syncedEntries.put(node, all), 0);
    List<Effect> effects = new ArrayList<>(node.entryEffects.subList(synced, all));
    Effect metadata = node.metadata.last();
    if (!dataOnly && metadata != null) {
      effects.add(metadata);
    }
    return effects;
  }
}
