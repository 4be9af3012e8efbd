package dev.inodium.kernel.tools.crash;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Images;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.path.EntryPaths;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Step;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a running kernel's changes into effects. It is both a listener, to hear of them, and an
 * interceptor, to know which call made them.
 */
public final class Recorder implements MutationListener, Interceptor {
  static final int SECTOR = 512;

  /** Each effect is an object, and each state is built by replaying them. */
  private static final int MOST_EFFECTS = 1_000_000;

  private record Key(long device, long number) {}

  private final Disk disk;
  private final Map<Key, Node> nodes = new HashMap<>();
  private final Map<Change.Slot, Effect> lastInSlot = new HashMap<>();
  private final List<Effect> effects = new ArrayList<>();
  private final List<Point> points = new ArrayList<>();
  private @Nullable Internals internals;
  private Step step = new Step(1, Call.of("sync"));
  private @Nullable CallSite site;
  private int calls;
  private int syncs;
  private int marks;
  private boolean overflowed;

  public Recorder(Disk disk) {
    this.disk = disk;
  }

  /**
   * Begins to record a kernel that was built with this interceptor. What it holds now counts as
   * durable.
   */
  public void start(Kernel kernel) {
    Internals opened = Internals.of(kernel);
    List<Volume> volumes = opened.volumes().mounted();
    List<VolumeImage> images = Images.capture(opened.volumes());
    for (int v = 0; v < volumes.size(); v++) {
      long device = volumes.get(v).device();
      List<Node> all =
          images.get(v).inodes().stream().map(image -> new Node(device, image)).toList();
      for (Node node : all) {
        nodes.put(new Key(device, node.base.number()), node);
        for (InodeImage.Name name : node.base.names()) {
          node.baseEntries.put(name.name(), all.get(name.index()));
          all.get(name.index()).parent = node;
        }
      }
    }
    opened.tree().addListener(this);
    internals = opened;
  }

  /** Notes that the workload has promised something. */
  public void mark() {
    internals().mappings().writeBack();
    internals()
        .locked(
            () -> {
              addPoint();
              return ++marks;
            });
  }

  /** Ends the recording. */
  public Recording finish() {
    internals().mappings().writeBack();
    return internals()
        .locked(
            () -> {
              internals().tree().removeListener(this);
              if (overflowed) {
                throw new IllegalArgumentException(
                    "the workload makes more than "
                        + MOST_EFFECTS
                        + " changes, of which each sector written is one or two; prepare large"
                        + " files before it");
              }
              addPoint();
              return new Recording(effects, points);
            });
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    if (internals == null) {
      return call.invoke(process);
    }
    if (!internals.mappings().isWriteBack(process.pid(), call)) {
      internals.mappings().writeBack();
    }
    return internals.locked(
        () -> {
          step = new Step(process.pid(), call);
          site = null;
          calls++;
          return call.invoke(process);
        });
  }

  @Override
  public void entryAdded(Entry entry) {
    name(entry, "adds the name " + EntryPaths.of(entry), List.of(bind(entry)));
  }

  @Override
  public void entryRemoved(Entry entry) {
    Effect effect =
        name(
            entry,
            "removes the name " + EntryPaths.of(entry),
            List.of(new Change.Binding(slot(entry), null)));
    requireEmptied(effect, entry);
  }

  @Override
  public void entryMoved(Entry entry, Directory from, Bytes oldName, @Nullable Entry replaced) {
    Effect effect =
        name(
            entry,
            "renames " + EntryPaths.of(from, oldName) + " to " + EntryPaths.of(entry),
            List.of(new Change.Binding(new Change.Slot(node(from), oldName), null), bind(entry)));
    if (replaced != null) {
      requireEmptied(effect, replaced);
    }
    disk.orderMove(effect, node(from), slot(entry).directory(), replaced != null);
  }

  @Override
  public void entriesExchanged(Entry first, Entry second) {
    Effect effect =
        name(
            first,
            "exchanges " + EntryPaths.of(first) + " and " + EntryPaths.of(second),
            List.of(bind(first), bind(second)));
    disk.orderMove(effect, slot(first).directory(), slot(second).directory(), false);
    disk.orderMove(effect, slot(second).directory(), slot(first).directory(), false);
  }

  /** A directory goes only after what was moved out of it, which would otherwise go with it. */
  private void requireEmptied(Effect effect, Entry removed) {
    node(removed.inode()).entryEffects.forEach(effect::require);
  }

  private Effect name(Entry entry, String words, List<Change.Binding> bindings) {
    Effect effect = add(new Change.Names(bindings), node(entry.inode()), () -> words);
    disk.order(effect);
    for (Change.Binding binding : bindings) {
      effect.require(lastInSlot.put(binding.slot(), effect));
      binding.slot().directory().entryEffects.add(effect);
      if (binding.inode() != null) {
        binding.inode().lastNaming = effect;
        binding.inode().parent = binding.slot().directory();
      }
    }
    return effect;
  }

  @Override
  public void attributesChanged(Entry entry) {
    if (internals().volumes().mounted().contains(entry.inode().volume())) {
      Node node = node(entry.inode());
      String path = EntryPaths.of(entry);
      node.lastMetadata =
          change(
              node,
              new Change.SetMetadata(Images.metadataOf(entry.inode())),
              node.lastMetadata,
              () -> "sets the attributes of " + path);
    }
  }

  @Override
  public void written(Entry entry, long offset, int count) {
    RegularFile file = (RegularFile) entry.inode();
    Node node = node(file);
    String path = EntryPaths.of(entry);
    writeSectors(
        node,
        path,
        offset,
        offset + count,
        (at, length) -> {
          ByteBuffer bytes = ByteBuffer.allocate(length);
          file.read(at, bytes, length);
          return Bytes.readFrom(bytes.flip());
        });
    int step = disk.growthStep();
    // The block that held the old end may be written out first, before those after a hole.
    if (node.size % step != 0 && node.size / step < offset / step) {
      grow(node, path, node.size - node.size % step + step);
    }
    for (long end = Math.max(offset, node.size); end < offset + count && !overflowed; ) {
      end += Math.min(step - end % step, offset + count - end);
      grow(node, path, end);
    }
  }

  private void grow(Node node, String path, long size) {
    setSize(node, new Change.Grow(size), size, () -> "extends " + path);
  }

  private void writeSectors(
      Node node, String path, long from, long to, BiFunction<Long, Integer, Bytes> contents) {
    Supplier<String> words = () -> "writes to " + path;
    for (long at = from; at < to && !overflowed; ) {
      int length = (int) Math.min(SECTOR - at % SECTOR, to - at);
      node.lastInSector.put(
          at / SECTOR,
          change(
              node,
              new Change.Data(at, contents.apply(at, length)),
              node.lastInSector.get(at / SECTOR),
              words));
      at += length;
    }
  }

  @Override
  public void resized(Entry entry) {
    Node node = node(entry.inode());
    long size = entry.inode().size();
    String path = EntryPaths.of(entry);
    if (size != node.size) {
      zeroInPlace(
          node,
          path,
          size,
          size + Math.min(FileData.restOfPage(size) % FileData.PAGE_SIZE, Long.MAX_VALUE - size));
      setSize(
          node, new Change.Resize(size), size, () -> "sets the size of " + path + " to " + size);
    }
  }

  @Override
  public void punched(Entry entry, long offset, long count) {
    Node node = node(entry.inode());
    String path = EntryPaths.of(entry);
    long end = offset + count;
    long headEnd = offset + Math.min(count, FileData.restOfPage(offset) % FileData.PAGE_SIZE);
    zeroInPlace(node, path, offset, headEnd);
    zeroInPlace(node, path, Math.max(headEnd, end - end % FileData.PAGE_SIZE), end);
    change(node, new Change.Punch(offset, end), null, () -> "punches a hole in " + path);
  }

  private void zeroInPlace(Node node, String path, long from, long to) {
    if (disk.zeroesInPlace()) {
      writeSectors(
          node,
          path,
          from,
          Math.min(to, node.size),
          (at, length) -> Bytes.copyOf(new byte[length]));
    }
  }

  private void setSize(Node node, Change change, long size, Supplier<String> words) {
    node.lastSize = change(node, change, node.lastSize, words);
    node.size = size;
  }

  /**
   * A sector, a size and a set of attributes each hold one version, which includes all earlier
   * ones.
   */
  private Effect change(
      Node node, Change change, @Nullable Effect previousVersion, Supplier<String> words) {
    Effect effect = add(change, node, words);
    effect.require(previousVersion);
    disk.order(effect);
    node.effects.add(effect);
    node.unsynced.add(effect);
    return effect;
  }

  private Effect add(Change change, Node node, Supplier<String> words) {
    if (site == null) {
      site = CallSite.of(step);
    }
    Effect effect = new Effect(effects.size(), change, node, calls, site, words);
    effects.add(effect);
    overflowed |= effects.size() > MOST_EFFECTS;
    return effect;
  }

  @Override
  public void synced(Inode inode, boolean dataOnly) {
    sync(node(inode), 0, Long.MAX_VALUE, dataOnly);
  }

  @Override
  public void rangeSynced(Inode inode, long offset, int count, boolean dataOnly) {
    sync(node(inode), offset, offset + count, dataOnly);
  }

  private void sync(Node node, long from, long to, boolean dataOnly) {
    List<Effect> covered = new ArrayList<>(disk.alsoSynced(node, dataOnly));
    for (Effect effect : node.unsynced) {
      boolean isNeeded =
          effect.change instanceof Change.Data data
              ? data.offset() >= from && data.offset() < to
              : effect.change instanceof Change.Grow grow
                  ? grow.size() <= to
                  : !(effect.change instanceof Change.SetMetadata);
      if (isNeeded) {
        covered.add(effect);
      }
    }
    makeDurable(covered);
    node.unsynced.removeIf(effect -> effect.durableAt != Effect.NEVER || effect.abandoned);
  }

  @Override
  public void allSynced() {
    makeDurable(effects);
  }

  @Override
  public void writebackFailed(Inode inode) {
    node(inode).unsynced.stream()
        .filter(effect -> effect.change instanceof Change.Data)
        .forEach(effect -> effect.abandoned = true);
  }

  private void makeDurable(List<Effect> covered) {
    Deque<Effect> pending =
        covered.stream()
            .filter(effect -> effect.durableAt == Effect.NEVER && !effect.abandoned)
            .collect(Collectors.toCollection(ArrayDeque::new));
    if (pending.isEmpty()) {
      return;
    }
    // The most that can be lost is lost just before a sync returns.
    addPoint();
    syncs++;
    while (!pending.isEmpty()) {
      Effect effect = pending.pop();
      if (effect.durableAt == Effect.NEVER) {
        effect.durableAt = syncs;
        pending.addAll(effect.requires);
      }
    }
  }

  private void addPoint() {
    List<Point.Mount> mounts = new ArrayList<>();
    for (Volume volume : internals().volumes().mounted()) {
      Directory covered = volume.mountPoint();
      mounts.add(
          new Point.Mount(
              node(volume.root()), volume.options(), covered == null ? null : node(covered)));
    }
    points.add(new Point(effects.size(), syncs, marks, mounts));
  }

  private Change.Binding bind(Entry entry) {
    return new Change.Binding(slot(entry), node(entry.inode()));
  }

  private Change.Slot slot(Entry entry) {
    return new Change.Slot(node(requireNonNull(entry.parent())), entry.name());
  }

  /** An inode that is not known yet was born during the recording, and so began empty. */
  private Node node(Inode inode) {
    return nodes.computeIfAbsent(
        new Key(inode.volume().device(), inode.number()),
        key -> {
          InodeImage image = Images.capture(inode, List.of());
          return new Node(
              key.device(),
              image.with(
                  image.metadata(), image.data() == null ? null : new FileData(), List.of()));
        });
  }

  private Internals internals() {
    return requireNonNull(internals, "the recording has not started");
  }
}
