package dev.inodium.kernel.tools.crash;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Promises only what was synced, and that a rename never leaves a file under neither name or both.
 */
final class PosixDisk extends Disk {
  private @Nullable Effect lastDirectoryMove;

  @Override
  int growthStep() {
    return Recorder.SECTOR;
  }

  @Override
  boolean zeroesInPlace() {
    return false;
  }

  @Override
  void order(Effect effect) {}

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
    List<Effect> effects = new ArrayList<>(node.entryEffects);
    if (!dataOnly && node.lastMetadata != null) {
      effects.add(node.lastMetadata);
    }
    return effects;
  }
}
