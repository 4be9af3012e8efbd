package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.data.FileData;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * ext4 with its default options: {@code data=ordered}, delayed allocation, {@code dioread_nolock}
 * and {@code auto_da_alloc}. See ext4(5).
 *
 * <p>Names, metadata and truncation go through a journal, of which some first part survives. Data
 * does not: it goes out at any time, and a file's new size joins the journal only then.
 */
final class Ext4Disk extends Disk {
  /** The latest journalled effect of each file system. */
  private final Map<Long, Effect> journalHeads = new HashMap<>();

  /** The latest journalled effect that fsync of an inode has to commit. */
  private final Map<Node, Effect> lastTouch = new HashMap<>();

  private final Map<Node, Effect> births = new HashMap<>();

  /** Each inode's truncations and punches. */
  private final Map<Node, List<Effect>> cuts = new HashMap<>();

  @Override
  int growthStep() {
    return FileData.PAGE_SIZE;
  }

  @Override
  boolean zeroesInPlace() {
    return true;
  }

  @Override
  void order(Effect effect) {
    Node node = effect.node;
    if (effect.change instanceof Change.Data data) {
      // A freed block is not used again until its freeing is committed, so the old file never shows
      // new data there.
      long page = data.offset() - data.offset() % FileData.PAGE_SIZE;
      cuts.getOrDefault(node, List.of()).stream()
          .filter(cut -> frees(cut.change, page))
          .reduce((earlier, later) -> later)
          .ifPresent(effect::require);
      return;
    }
    effect.require(journalHeads.get(node.device));
    if (effect.change instanceof Change.Grow) {
      return;
    }
    journalHeads.put(node.device, effect);
    lastTouch.put(node, effect);
    if (effect.change instanceof Change.Names names) {
      if (node.parent == null) {
        births.put(node, effect);
      }
      names.bindings().forEach(binding -> lastTouch.put(binding.slot().directory(), effect));
    } else if (!(effect.change instanceof Change.SetMetadata)) {
      cuts.computeIfAbsent(node, key -> new ArrayList<>()).add(effect);
    }
  }

  private static boolean frees(Change cut, long page) {
    return cut instanceof Change.Punch punch
        ? page >= punch.from() && punch.to() - page >= FileData.PAGE_SIZE
        : page >= ((Change.Resize) cut).size();
  }

  /**
   * auto_da_alloc: a rename over a file first starts writing the new one, which gives it its size.
   */
  @Override
  void orderMove(Effect effect, Node from, Node to, boolean replaces) {
    if (replaces) {
      effect.require(effect.node.lastSize);
    }
  }

  /** Committing one effect commits all before it, so fsync of a new file also saves its name. */
  @Override
  List<Effect> alsoSynced(Node node, boolean dataOnly) {
    Effect last = dataOnly && !node.isDirectory() ? births.get(node) : lastTouch.get(node);
    return last == null ? List.of() : List.of(last);
  }
}
