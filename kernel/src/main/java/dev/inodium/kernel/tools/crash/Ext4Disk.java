package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.data.FileData;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * ext4 with its default options: {@code data=ordered}, delayed allocation, {@code dioread_nolock}
 * and {@code auto_da_alloc}. See ext4(5).
 *
 * <p>Names, metadata and truncation go through a journal, of which a prefix survives. Data does
 * not: it goes out at any time, and a file's new size joins the journal only then.
 */
final class Ext4Disk extends Disk {
  /** The latest journalled effect of each file system. */
  private final Map<Long, Effect> journalHeads = new HashMap<>();

  /** The latest journalled effect that fsync of an inode has to commit. */
  private final Map<Node, Effect> lastTouch = new HashMap<>();

  private final Map<Node, Effect> births = new HashMap<>();
  private final Set<Node> preallocated = new HashSet<>();

  /** For each file, the latest truncation that freed the blocks from an offset on. */
  private final Map<Node, NavigableMap<Long, Effect>> truncations = new HashMap<>();

  Ext4Disk(int sectorSize, boolean isVersion1) {
    super(sectorSize, isVersion1);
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
      effect.require(lastFreeing(node, data.offset() - data.offset() % FileData.PAGE_SIZE));
      return;
    }
    effect.require(journalHeads.get(node.device));
    if (effect.change instanceof Change.Grow) {
      return;
    }
    journalHeads.put(node.device, effect);
    lastTouch.put(node, effect);
    if (effect.change instanceof Change.Names names) {
      if (isVersion1 && node.parent == null) {
        created(effect);
      }
      names.bindings().forEach(binding -> lastTouch.put(binding.slot().directory, effect));
    } else if (effect.change instanceof Change.Resize resize) {
      NavigableMap<Long, Effect> bySize = truncations.computeIfAbsent(node, key -> new TreeMap<>());
      bySize.tailMap(resize.size()).clear();
      bySize.put(resize.size(), effect);
    }
  }

  private @Nullable Effect lastFreeing(Node node, long page) {
    Map.Entry<Long, Effect> truncation =
        truncations.getOrDefault(node, Collections.emptyNavigableMap()).floorEntry(page);
    Effect last = truncation == null ? null : truncation.getValue();
    for (int i = node.punches.size() - 1; i >= 0; i--) {
      Effect effect = node.punches.get(i);
      Change.Punch punch = (Change.Punch) effect.change;
      if (last != null && effect.index < last.index) {
        break;
      }
      if (page >= punch.from() && punch.to() - page >= FileData.PAGE_SIZE) {
        return effect;
      }
    }
    return last;
  }

  /**
   * auto_da_alloc: a rename over a file first starts writing the new one, which gives it its size.
   * It does so only if some block of that file has yet to be allocated.
   */
  @Override
  void orderMove(Effect effect, Node from, Node to, boolean replaces) {
    if (replaces && (isVersion1 || !preallocated.contains(effect.node))) {
      effect.require(effect.node.sizes.last());
    }
  }

  @Override
  void created(Effect effect) {
    births.put(effect.node, effect);
  }

  @Override
  void preallocated(Node node) {
    preallocated.add(node);
  }

  /**
   * Committing one effect commits all before it, so fsync of a new file also saves its name. To
   * fdatasync a further link is no news, not even the first link of a file made by O_TMPFILE.
   */
  @Override
  List<Effect> alsoSynced(Node node, boolean dataOnly) {
    Effect last = dataOnly && !node.isDirectory() ? births.get(node) : lastTouch.get(node);
    return last == null ? List.of() : List.of(last);
  }
}
