package dev.inodium.kernel.tools.crash;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.StoredInode;
import dev.inodium.kernel.inode.InodeReader;
import dev.inodium.kernel.inode.Volumes;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.notation.Interceptor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One crash state of a recording at a time. Moving to another costs what differs, and a kernel
 * starts on it in constant time, reading inodes as they are asked for. For one thread.
 */
public final class Cursor {
  final Losses losses;

  private final Recording recording;
  private final TreeState tree;
  private Moment moment = new Moment(0, 0);
  private boolean stale;

  /** Counts updates of the tree, after each of which earlier kernels can read no more of it. */
  private int generation;

  public Cursor(Recording recording) {
    this.recording = recording;
    this.losses = new Losses(recording);
    this.tree = new TreeState(recording, losses);
  }

  public Moment moment() {
    return moment;
  }

  /** Keeps the effects that are chosen to be lost. */
  void moveTo(Moment other) {
    moment = other;
    losses.setMade(other.effects());
  }

  /** Costs a pass over all effects. */
  public void moveTo(CrashState state) {
    moveTo(state.moment());
    losses.setAllLost(state.lost());
    stale = state.stale();
  }

  void setStale(boolean showsStale) {
    stale = showsStale;
  }

  /** Costs a pass over all effects. */
  public CrashState state() {
    // A crash within a call is told as one after it that loses the rest.
    Operation last = recording.lastOperation(moment);
    Moment told = last == null ? moment : new Moment(moment.point(), last.to);
    BitSet lost = losses.lost();
    lost.set(moment.effects(), told.effects());
    return new CrashState(told, lost, stale && tree().hasUnfilledAppends());
  }

  TreeState tree() {
    generation++;
    tree.update(stale);
    return tree;
  }

  /**
   * Equal for two states that a check cannot tell apart, other than by times, inode numbers and the
   * order of listings.
   */
  public long fingerprint() {
    long hash = recording.marksAt(moment);
    for (Point.Mount mount : mounts()) {
      long place = mount.covered() == null ? -1 : mount.covered().id;
      hash = Fingerprints.of(hash, Fingerprints.of(place, tree.of(mount.root()).hash));
    }
    return hash;
  }

  /** A file system whose mount point did not survive cannot be reached. */
  private List<Point.Mount> mounts() {
    TreeState files = tree();
    List<Point.Mount> reached = new ArrayList<>(1);
    for (Point.Mount mount : recording.points.get(moment.point()).mounts()) {
      Node covered = mount.covered();
      if (covered == null
          || (files.isReachable(covered)
              && reached.stream().anyMatch(below -> below.root().device == covered.device))) {
        reached.add(mount);
      }
    }
    return reached;
  }

  /** A new kernel with these files. Close it before the cursor is used again. */
  public Kernel boot(Interceptor... interceptors) {
    List<Point.Mount> mounts = mounts();
    Kernel kernel = recording.reboot.withRoot(mounts.get(0).options(), interceptors);
    Volumes volumes = Internals.of(kernel).volumes();
    Map<Long, InodeReader> readers = new HashMap<>();
    for (Point.Mount mount : mounts) {
      Node covered = mount.covered();
      Stored root = new Stored(mount.root());
      readers.put(
          mount.root().device,
          covered == null
              ? InodeReader.ofRoot(volumes, root, recording.lastInodeNumber)
              : requireNonNull(readers.get(covered.device))
                  .mountOn(covered.base.number(), mount.options(), root));
    }
    return kernel;
  }

  /** An inode of the present state, as a kernel reads it. */
  private final class Stored implements StoredInode {
    private final Node node;
    private final int madeIn = generation;

    Stored(Node node) {
      this.node = node;
    }

    private InodeState state() {
      if (madeIn != generation) {
        throw new IllegalStateException(
            "the files of a crash state can be used only during its check; take a snapshot there to"
                + " keep them");
      }
      return tree.of(node);
    }

    @Override
    public InodeImage image() {
      return node.base.with(node.stamped(state().metadata, losses), state().data, List.of());
    }

    @Override
    public int links() {
      return node.isDirectory() ? 2 + state().subdirectories : tree.links(node);
    }

    @Override
    public int entryCount() {
      return state().entries.size();
    }

    @Override
    public @Nullable StoredInode find(Bytes name) {
      Slot slot = state().node.slots.get(name);
      Node found = slot == null ? null : tree.inodeAt(slot);
      return found == null ? null : new Stored(found);
    }

    @Override
    public void forEachEntry(BiConsumer<Bytes, StoredInode> action) {
      for (Slot slot : state().entries.values()) {
        action.accept(slot.name, new Stored(requireNonNull(tree.inodeAt(slot))));
      }
    }
  }
}
