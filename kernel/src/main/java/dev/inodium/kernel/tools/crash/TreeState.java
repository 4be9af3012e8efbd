package dev.inodium.kernel.tools.crash;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.data.PagePool;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The files of one state, kept up to date as its losses change. Only the pages and names that
 * differ are worked out again, and the hashes of the directories above them.
 */
final class TreeState {
  private final Losses losses;
  private final InodeState[] inodes;

  /** For each slot, where it leads and its key among its directory's entries. */
  private final @Nullable Node[] bound;

  private final long[] ages;
  private final long[] pageHashes;

  /** The pages whose bytes depend on {@link #stale}. Linked, so that a pass costs only its size. */
  private final Set<Page> unfilled = new LinkedHashSet<>();

  private boolean stale;

  // What has to be worked out again. A set is replaced, since clearing it costs its capacity.
  private Set<Slot> changedSlots = new HashSet<>();
  private final List<Page> changedPages = new ArrayList<>();
  private final boolean[] isChanged;

  /** Files whose size may have changed, each with the lowest offset that a truncation touches. */
  private Map<Node, Long> resized = new HashMap<>();

  private final Deque<InodeState> toHash = new ArrayDeque<>();

  TreeState(Recording recording, Losses losses) {
    this.losses = losses;
    List<Node> nodes = recording.nodes.all;
    inodes = nodes.stream().map(InodeState::new).toArray(InodeState[]::new);
    bound = new Node[recording.nodes.slots];
    ages = new long[bound.length];
    pageHashes = new long[recording.nodes.pages];
    isChanged = new boolean[pageHashes.length];
    for (int i = nodes.size() - 1; i >= 0; i--) {
      queue(inodes[i]);
    }
    for (Node node : nodes) {
      node.slots.values().forEach(this::bind);
      node.pages
          .values()
          .forEach(page -> pageHashes[page.id] = page.base == null ? 0 : page.base.hash);
    }
  }

  InodeState of(Node node) {
    return inodes[node.id];
  }

  @Nullable Node inodeAt(Slot slot) {
    return bound[slot.id];
  }

  /** Whether stale bytes would show anywhere. */
  boolean hasUnfilledAppends() {
    return !unfilled.isEmpty();
  }

  /** Whether a path leads to it from the root of its file system. */
  boolean isReachable(Node node) {
    return node.isDirectory() ? isRooted(node) : links(node) > 0;
  }

  /** The names of a file that a path leads to. */
  int links(Node file) {
    int links = 0;
    for (Slot name : of(file).names) {
      links += isRooted(name.directory) ? 1 : 0;
    }
    return links;
  }

  private boolean isRooted(Node directory) {
    Node top = directory;
    while (!of(top).names.isEmpty()) {
      top = of(top).names.get(0).directory;
    }
    return top.isRoot;
  }

  void update(boolean showsStale) {
    losses.drainChanges(this::noteChange);
    if (stale != showsStale) {
      stale = showsStale;
      unfilled.forEach(this::notePage);
    }
    if (!changedSlots.isEmpty()) {
      // All go before any comes, so that no directory is inside itself meanwhile.
      changedSlots.forEach(this::unbind);
      changedSlots.forEach(this::bind);
      changedSlots = new HashSet<>();
    }
    if (!changedPages.isEmpty() || !resized.isEmpty()) {
      updateContents();
    }
    while (!toHash.isEmpty()) {
      rehash(toHash.remove());
    }
  }

  private void noteChange(Effect effect) {
    Node node = effect.node;
    if (effect.change instanceof Change.Names names) {
      names.bindings().forEach(binding -> changedSlots.add(binding.slot()));
    } else if (effect.change instanceof Change.Data data) {
      notePage(data.page());
    } else if (effect.change instanceof Change.Punch punch) {
      pagesBetween(node, punch.from(), punch.to()).forEach(this::notePage);
    } else if (effect.change instanceof Change.SetMetadata) {
      of(node).metadata = node.metadata(losses);
      Effect last = node.metadata.lastKept(losses);
      of(node).metadataHash =
          Fingerprints.of(node.base, of(node).metadata)
              + (last == null ? 0 : ((Change.SetMetadata) last.change).timesSet());
      queue(of(node));
    } else {
      resized.merge(
          node, effect.change instanceof Change.Resize ? effect.size() : Long.MAX_VALUE, Math::min);
    }
  }

  private void notePage(Page page) {
    if (!isChanged[page.id]) {
      isChanged[page.id] = true;
      changedPages.add(page);
    }
  }

  private static Collection<Page> pagesBetween(Node node, long from, long to) {
    return from >= to
        ? List.of()
        : node.pages.subMap(from / FileData.PAGE_SIZE, FileData.pagesFor(to)).values();
  }

  private void updateContents() {
    resized.forEach(
        (node, cut) -> {
          long before = requireNonNull(of(node).data).size();
          long after = node.size(losses);
          pagesBetween(node, Math.min(cut, Math.min(before, after)), Math.max(before, after))
              .forEach(this::notePage);
        });
    changedPages.forEach(this::updatePage);
    // Last, because shortening a file would otherwise write zeros into a page that is shared.
    for (Node node : resized.keySet()) {
      requireNonNull(of(node).data).resize(node.size(losses), PagePool.NONE);
      queue(of(node));
    }
    changedPages.clear();
    resized = new HashMap<>();
  }

  private void updatePage(Page page) {
    isChanged[page.id] = false;
    InodeState file = of(page.node);
    long length = Math.min(FileData.PAGE_SIZE, page.node.size(losses) - page.start);
    List<Effect> appends = length <= 0 ? List.of() : page.unfilledAppends(losses);
    if (appends.isEmpty()) {
      unfilled.remove(page);
    } else {
      unfilled.add(page);
    }
    Block block = null;
    if (length > 0) {
      block = page.contents((int) length, stale ? appends : List.of(), losses);
      requireNonNull(file.data)
          .setPage(page.start / FileData.PAGE_SIZE, block == null ? null : block.bytes);
    }
    long hash = block == null ? 0 : block.hash;
    file.contentsHash += hash - pageHashes[page.id];
    pageHashes[page.id] = hash;
    queue(file);
  }

  private void unbind(Slot slot) {
    Node node = bound[slot.id];
    if (node != null) {
      bound[slot.id] = null;
      of(node).names.remove(slot);
      of(slot.directory).entries.remove(ages[slot.id]);
      count(slot, node, -1);
    }
  }

  private void bind(Slot slot) {
    Effect version = slot.versions.lastKept(losses);
    Node node = slot.inodeAfter(version);
    if (node != null) {
      bound[slot.id] = node;
      ages[slot.id] = (version == null ? 0 : version.index + 1L) << 32 | slot.id;
      of(node).names.add(slot);
      of(slot.directory).entries.put(ages[slot.id], slot);
      count(slot, node, 1);
    }
  }

  private void count(Slot slot, Node node, int sign) {
    InodeState directory = of(slot.directory);
    directory.subdirectories += node.isDirectory() ? sign : 0;
    directory.contentsHash += sign * Fingerprints.of(slot.nameHash, of(node).hash);
    queue(of(node));
    queue(directory);
  }

  private void rehash(InodeState inode) {
    inode.isQueued = false;
    long hash = inode.presentHash();
    if (hash != inode.hash) {
      for (Slot name : inode.names) {
        of(name.directory).contentsHash +=
            Fingerprints.of(name.nameHash, hash) - Fingerprints.of(name.nameHash, inode.hash);
        queue(of(name.directory));
      }
      inode.hash = hash;
    }
  }

  private void queue(InodeState inode) {
    if (!inode.isQueued) {
      inode.isQueued = true;
      toHash.add(inode);
    }
  }
}
