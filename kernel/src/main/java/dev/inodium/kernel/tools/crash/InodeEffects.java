package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.image.Metadata;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Images;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.internal.MappingTable;
import dev.inodium.kernel.path.EntryPaths;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns changes to contents and attributes into effects, and syncs into their durability. */
final class InodeEffects implements MutationListener {
  private static final int PAGE = FileData.PAGE_SIZE;

  private final Internals kernel;
  private final Nodes nodes;
  private final EffectLog log;
  private final Disk disk;

  InodeEffects(Internals kernel, Nodes nodes, EffectLog log, Disk disk) {
    this.kernel = kernel;
    this.nodes = nodes;
    this.log = log;
    this.disk = disk;
  }

  @Override
  public void attributesChanged(Entry entry) {
    if (kernel.volumes().isMounted(entry.inode().volume())) {
      Node node = begin(entry);
      Metadata metadata = Images.metadataOf(entry.inode());
      Effect last = node.metadata.last();
      long timesSet =
          log.operation().site.callName().contains("utimens")
              ? Fingerprints.of(metadata.atime().hashCode(), metadata.mtime().hashCode())
              : last == null ? 0 : ((Change.SetMetadata) last.change).timesSet();
      Effect effect = log.add(new Change.SetMetadata(metadata, timesSet), node);
      node.metadata.add(effect);
      disk.order(effect);
    }
  }

  @Override
  public void written(Entry entry, long offset, int count) {
    Node node = begin(entry);
    Operation write = log.operation();
    write.sectorsFrom = log.effects.size();
    writePages(node, (RegularFile) entry.inode(), offset, offset + count);
    write.sectorsTo = log.effects.size();

    int step = disk.growthStep();
    // The block that held the old end may be written out first, before those after a hole.
    for (int block : disk.isVersion1 ? List.of(step) : List.of(step, PAGE)) {
      if (node.size % block != 0 && node.size / block < offset / block) {
        setSize(node, new Change.Grow(node.size - node.size % block + block, node.size, null));
      }
    }
    for (long end = Math.max(offset, node.size); end < offset + count && !log.isFull(); ) {
      long from = end;
      end += Math.min(step - end % step, offset + count - end);
      Page page = nodes.pageAt(node, from);
      Effect data = disk.showsStaleBytes() ? page.sectorAt(from).last() : null;
      Effect grow = setSize(node, new Change.Grow(end, from, data));
      if (data != null) {
        page.appends.note(grow);
      }
    }
  }

  @Override
  public void evicted(Entry entry, long offset, int count) {
    writePages(begin(entry), (RegularFile) entry.inode(), offset, offset + count);
  }

  private void writePages(Node node, RegularFile file, long from, long to) {
    // Whole pages are shared with the file and not copied, which halves the memory of a large save.
    FileData shared = to - from >= PAGE ? file.shareData() : null;
    for (long at = from; at < to && !log.isFull(); ) {
      int length = (int) Math.min(FileData.restOfPage(at), to - at);
      byte[] bytes = shared != null && length == PAGE ? shared.page(at / PAGE) : null;
      if (bytes == null || bytes.length != length) {
        bytes = new byte[length];
        file.read(at, ByteBuffer.wrap(bytes), length);
      }
      writeSectors(node, new Block(at, bytes));
      at += length;
    }
  }

  private void writeSectors(Node node, Block block) {
    Page page = nodes.pageAt(node, block.offset);
    long end = block.offset + block.bytes.length;
    for (long at = block.offset; at < end; ) {
      int length = (int) Math.min(disk.sectorSize - at % disk.sectorSize, end - at);
      Versions sector = page.sectorAt(at);
      Change.Layer beneath = showing(sector.last(), new Change.Data(page, at, length, block, null));
      sector.add(add(node, new Change.Data(page, at, length, block, beneath)));
      at += length;
    }
  }

  /** Leaves out what a write hides, so that rewriting a header does not make its list grow. */
  private static Change.@Nullable Layer showing(@Nullable Effect previous, Change.Data write) {
    if (previous == null) {
      return null;
    }
    List<Effect> rebuilt = new ArrayList<>();
    Change.Layer tail = new Change.Layer(previous, previous.data().beneath());
    for (Change.Layer at = tail; at != null; at = at.next()) {
      if (write.covers(at.write().data())) {
        for (; tail != null && !tail.write().equals(at.write()); tail = tail.next()) {
          rebuilt.add(tail.write());
        }
        tail = at.next();
      }
    }
    for (int i = rebuilt.size() - 1; i >= 0; i--) {
      tail = new Change.Layer(rebuilt.get(i), tail);
    }
    return tail;
  }

  @Override
  public void preallocated(Entry entry, long leastSize) {
    disk.preallocated(nodes.of(entry.inode()));
    raiseSize(entry, leastSize);
  }

  @Override
  public void resized(Entry entry) {
    long size = entry.inode().size();
    if (size == nodes.of(entry.inode()).size) {
      return;
    }
    Node node = begin(entry);
    nodes.willBeCut(node);
    zeroInPlace(
        node, size, size + Math.min(FileData.restOfPage(size) % PAGE, Long.MAX_VALUE - size));
    Effect smaller = node.resizes.last();
    while (smaller != null && smaller.size() >= size) {
      smaller = ((Change.Resize) smaller.change).earlierSmaller();
    }
    node.resizes.note(setSize(node, new Change.Resize(size, smaller)));
  }

  @Override
  public void punched(Entry entry, long offset, long count) {
    Node node = begin(entry);
    nodes.willBeCut(node);
    long end = offset + count;
    long headEnd = offset + Math.min(count, FileData.restOfPage(offset) % PAGE);
    zeroInPlace(node, offset, headEnd);
    long tailStart = Math.max(headEnd, end - end % PAGE);
    zeroInPlace(node, tailStart, end);
    // Only whole blocks are freed. The zeros at the ends are data, and may be lost apart from that.
    boolean isApart = disk.zeroesInPlace() && !disk.isVersion1;
    node.punches.add(
        add(node, isApart ? new Change.Punch(headEnd, tailStart) : new Change.Punch(offset, end)));
    raiseSize(entry, end);
  }

  /**
   * ext4 records the end of a punch or an allocation as the size, if the size on disk lags behind
   * it.
   */
  private void raiseSize(Entry entry, long size) {
    Node node = nodes.of(entry.inode());
    Effect last = node.sizes.last();
    if (disk.zeroesInPlace()
        && !disk.isVersion1
        && size > 0
        && size < node.size
        && last != null
        && last.change instanceof Change.Grow
        && last.durableAt == Effect.NEVER) {
      Effect raise = add(begin(entry), new Change.Grow(size, size, null));
      raise.require(node.resizes.last());
      node.leastSizes.add(raise);
    }
  }

  /** The range lies within one page. */
  private void zeroInPlace(Node node, long from, long to) {
    long length = Math.min(to, node.size) - from;
    if (disk.zeroesInPlace() && length > 0) {
      writeSectors(node, new Block(from, new byte[(int) length]));
    }
  }

  private Effect setSize(Node node, Change change) {
    Effect effect = add(node, change);
    node.sizes.add(effect);
    node.size = effect.size();
    return effect;
  }

  private Node begin(Entry entry) {
    log.operation().path = EntryPaths.of(entry);
    log.operation().time = entry.inode().stat().ctime();
    return nodes.of(entry.inode());
  }

  private Effect add(Node node, Change change) {
    Effect effect = log.add(change, node);
    disk.order(effect);
    node.noteModified(effect.operation);
    node.unsynced.add(effect);
    return effect;
  }

  @Override
  public void synced(Inode inode, boolean dataOnly) {
    MappingTable.Extent part = kernel.mappings().beingForced().orElse(null);
    if (part == null) {
      sync(nodes.of(inode), 0, Long.MAX_VALUE, dataOnly);
    } else {
      // msync takes whole pages.
      long end = FileData.pagesFor(part.offset() + part.count()) * PAGE;
      sync(nodes.of(inode), part.offset() - part.offset() % PAGE, end, dataOnly);
    }
  }

  @Override
  public void rangeSynced(Inode inode, long offset, int count, boolean dataOnly) {
    sync(nodes.of(inode), offset, offset + count, dataOnly);
  }

  private void sync(Node node, long from, long to, boolean dataOnly) {
    List<Effect> covered = new ArrayList<>(disk.alsoSynced(node, dataOnly));
    for (Effect effect : node.unsynced) {
      boolean isNeeded =
          effect.change instanceof Change.Data data
              ? data.offset() >= from && data.offset() < to
              : !(effect.change instanceof Change.Grow grow) || grow.size() <= to;
      if (isNeeded) {
        covered.add(effect);
      }
    }
    log.makeDurable(covered);
    node.unsynced.removeIf(effect -> effect.durableAt != Effect.NEVER || effect.abandoned);
  }

  @Override
  public void allSynced() {
    log.makeAllDurable();
  }

  @Override
  public void writebackFailed(Inode inode) {
    nodes.of(inode).unsynced.stream()
        .filter(effect -> effect.change instanceof Change.Data)
        .forEach(effect -> effect.abandoned = true);
  }
}
