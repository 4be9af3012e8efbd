package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.Metadata;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An inode in a recording: how it was at first, and the effects on it since. */
final class Node {
  final int id;
  final long device;
  final InodeImage base;

  final Versions metadata = new Versions();
  final Versions sizes = new Versions();

  /** Those of {@link #sizes} that are no mere growth. */
  final Versions resizes = new Versions();

  /** Sizes that can reach the disk ahead of the greater ones before them in {@link #sizes}. */
  final List<Effect> leastSizes = new ArrayList<>();

  final List<Effect> punches = new ArrayList<>();

  /** The pages that effects can change, by index. */
  final NavigableMap<Long, Page> pages = new TreeMap<>();

  /** Every name that a directory has had in it. */
  final Map<Bytes, Slot> slots = new LinkedHashMap<>();

  /** The effects on a directory's entries, in order. */
  final List<Effect> entryEffects = new ArrayList<>();

  /** The effects that gave it a name or took one away. */
  final List<Effect> namings = new ArrayList<>();

  /** Every name that has led to it. */
  final Set<Slot> namedBy = new LinkedHashSet<>(2);

  /** The operations that changed its contents or entries, and so its time of modification. */
  private final List<Operation> modifications = new ArrayList<>();

  long baseContentsHash;

  /** Whether it is the root of a file system. */
  boolean isRoot;

  // As the recording goes on:

  long size;
  int names;

  /** The effect that gave it its latest name. */
  @Nullable Effect lastNaming;

  @Nullable Node parent;

  /** The effects on its contents that were not durable at its last sync, or came after. */
  final List<Effect> unsynced = new ArrayList<>();

  Node(int id, long device, InodeImage base) {
    this.id = id;
    this.device = device;
    this.base = base;
    this.size = baseSize();
  }

  boolean isDirectory() {
    return base.type() == FileType.DIRECTORY;
  }

  private long baseSize() {
    return base.data() == null ? 0 : base.data().size();
  }

  long size(Losses losses) {
    Effect last = sizes.lastKept(losses);
    long found = last == null ? baseSize() : last.size();
    for (int i = leastSizes.size() - 1;
        i >= 0 && (last == null || leastSizes.get(i).index > last.index);
        i--) {
      found = losses.isKept(leastSizes.get(i)) ? Math.max(found, leastSizes.get(i).size()) : found;
    }
    return found;
  }

  Metadata metadata(Losses losses) {
    Effect last = metadata.lastKept(losses);
    return last == null ? base.metadata() : ((Change.SetMetadata) last.change).metadata();
  }

  void noteModified(Operation operation) {
    if (modifications.isEmpty() || modifications.get(modifications.size() - 1) != operation) {
      modifications.add(operation);
    }
  }

  /** The metadata with the times of the last modification of which a part is on the disk. */
  Metadata stamped(Metadata found, Losses losses) {
    Effect set = metadata.lastKept(losses);
    for (int i = countMade(losses) - 1;
        i >= 0 && (set == null || modifications.get(i).to > set.index);
        i--) {
      Operation last = modifications.get(i);
      if (losses.keepsAnyOf(last)) {
        return new Metadata(
            found.mode(),
            found.uid(),
            found.gid(),
            found.atime(),
            last.time,
            last.time,
            found.btime(),
            found.xattrs());
      }
    }
    return found;
  }

  private int countMade(Losses losses) {
    int low = 0;
    for (int high = modifications.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (modifications.get(middle).from < losses.made()) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The resizes and punches on the disk that come after an effect and reach into a range. */
  List<Effect> cutsAfter(int index, long from, long to, Losses losses) {
    List<Effect> cuts = new ArrayList<>(0);
    Effect resize = resizes.lastKept(losses);
    while (resize != null && resize.index > index) {
      if (resize.size() < to) {
        cuts.add(resize);
      }
      resize = resize.size() <= from ? null : ((Change.Resize) resize.change).earlierSmaller();
    }
    for (int i = punches.size() - 1; i >= 0 && punches.get(i).index > index; i--) {
      Change.Punch punch = (Change.Punch) punches.get(i).change;
      if (punch.from() < to && punch.to() > from && losses.isKept(punches.get(i))) {
        cuts.add(punches.get(i));
      }
    }
    return cuts;
  }

  /**
   * The number of the sync after which no crash can bring it back, because the removal of its last
   * name is durable.
   */
  int goneAt() {
    return names > 0 || isRoot
        ? Effect.NEVER
        : namings.stream().mapToInt(effect -> effect.durableAt).max().orElse(0);
  }
}
