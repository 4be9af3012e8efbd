package dev.inodium.kernel.tools.crash;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.machine.SeededRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The history of one page of a file, from which its bytes in any state follow. */
final class Page {
  private static final int SIZE = FileData.PAGE_SIZE;

  /** What another file left in a block. No byte is zero. */
  private static final byte[] STALE = new byte[SIZE];

  static {
    SeededRandom random = new SeededRandom(0);
    for (int i = 0; i < SIZE; i++) {
      STALE[i] = (byte) (1 + random.nextBelow(255));
    }
  }

  final int id;
  final Node node;
  final long start;
  final @Nullable Block base;

  /** The effects that extend the file into this page and can expose stale bytes. */
  final Versions appends = new Versions();

  private final @Nullable Versions[] sectors;

  /** Made once, because a lost append turns many pages stale, in state after state. */
  private volatile @Nullable Block allStale;

  Page(int id, Node node, long index, int sectorSize) {
    this.id = id;
    this.node = node;
    this.start = index * SIZE;
    byte[] bytes = requireNonNull(node.base.data()).page(index);
    this.base = bytes == null ? null : new Block(start, bytes);
    this.sectors = new Versions[SIZE / sectorSize];
  }

  Versions sectorAt(long offset) {
    int index = (int) (offset - start) / (SIZE / sectors.length);
    Versions sector = sectors[index];
    if (sector == null) {
      sector = new Versions();
      sectors[index] = sector;
    }
    return sector;
  }

  /** The appends whose size is on the disk and whose data is not. */
  List<Effect> unfilledAppends(Losses losses) {
    List<Effect> unfilled = new ArrayList<>(0);
    Effect resize = node.resizes.lastKept(losses);
    for (int i = appends.countKept(losses) - 1; i >= 0; i--) {
      Effect append = appends.get(i);
      if (resize != null && append.index < resize.index) {
        break;
      }
      if (!losses.isKept(requireNonNull(((Change.Grow) append.change).data()))) {
        unfilled.add(append);
      }
    }
    return unfilled;
  }

  /**
   * Its first bytes, or null for zeros.
   *
   * @param stale the appends in whose place stale bytes show
   */
  @Nullable Block contents(int length, List<Effect> stale, Losses losses) {
    List<Effect> shown = new ArrayList<>(stale);
    int wholeSectors = 0;
    for (Versions sector : sectors) {
      Effect last = sector == null ? null : sector.lastKept(losses);
      if (last != null) {
        shown.add(last);
        wholeSectors += last.data().length() * sectors.length == SIZE ? 1 : 0;
        for (Change.Layer at = last.data().beneath(); at != null; at = at.next()) {
          shown.add(at.write());
        }
      }
    }
    shown.sort(Comparator.comparingInt(effect -> effect.index));
    boolean baseShows = base != null && wholeSectors < sectors.length;
    if (!baseShows && shown.isEmpty()) {
      return null;
    }
    List<Effect> cuts =
        node.cutsAfter(baseShows ? -1 : shown.get(0).index, start, start + length, losses);
    Block only =
        shown.isEmpty()
            ? base
            : wholeSectors == sectors.length && stale.isEmpty() ? soleBlockOf(shown) : null;
    if (only != null && cuts.isEmpty() && only.bytes.length <= length) {
      return only;
    }
    shown.addAll(cuts);
    shown.sort(Comparator.comparingInt(effect -> effect.index));
    return length == SIZE && !shown.isEmpty() && isAllStaleAfter(shown.get(shown.size() - 1))
        ? allStale()
        : replay(shown, length);
  }

  private boolean isAllStaleAfter(Effect effect) {
    return effect.change instanceof Change.Grow grow
        && grow.from() <= start
        && grow.size() >= start + SIZE;
  }

  private Block allStale() {
    Block block = allStale;
    if (block == null) {
      block = new Block(start, STALE);
      allStale = block;
    }
    return block;
  }

  private static @Nullable Block soleBlockOf(List<Effect> writes) {
    Block first = writes.get(0).data().block();
    return writes.get(writes.size() - 1).data().block() == first ? first : null;
  }

  private @Nullable Block replay(List<Effect> effects, int length) {
    byte[] bytes = base == null ? new byte[length] : Arrays.copyOf(base.bytes, length);
    for (Effect effect : effects) {
      if (effect.change instanceof Change.Data data) {
        int from = within(data.offset(), length);
        int count = Math.min(data.length(), length - from);
        Block block = data.block();
        System.arraycopy(block.bytes, (int) (data.offset() - block.offset), bytes, from, count);
      } else if (effect.change instanceof Change.Grow grow) {
        int from = within(grow.from(), length);
        System.arraycopy(STALE, from, bytes, from, within(grow.size(), length) - from);
      } else if (effect.change instanceof Change.Punch punch) {
        Arrays.fill(bytes, within(punch.from(), length), within(punch.to(), length), (byte) 0);
      } else {
        Arrays.fill(bytes, within(effect.size(), length), length, (byte) 0);
      }
    }
    Block block = Arrays.equals(bytes, STALE) ? allStale() : new Block(start, bytes);
    return block.hash == 0 ? null : block;
  }

  private int within(long offset, int length) {
    return (int) Math.max(0, Math.min(length, offset - start));
  }
}
