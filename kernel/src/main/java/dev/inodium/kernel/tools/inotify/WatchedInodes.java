package dev.inodium.kernel.tools.inotify;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.tools.inotify.Inotify.Change;
import dev.inodium.kernel.tools.inotify.Inotify.Watch;
import dev.inodium.vfs.Bytes;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The watches of every {@link Inotify} of one tree, so that a change costs one lookup however many
 * there are. It listens only while there is a watch. Used under the kernel's lock.
 */
final class WatchedInodes implements MutationListener {
  private final Tree tree;
  private final Map<Volume, Map<Inode, Map<Inotify, Watch>>> watches = new HashMap<>();

  private WatchedInodes(Tree tree) {
    this.tree = tree;
  }

  static WatchedInodes of(Tree tree) {
    return tree.findListener(WatchedInodes.class).orElseGet(() -> new WatchedInodes(tree));
  }

  /** Returns the watch that the owner has on the inode already, or else the new one. */
  Watch add(Inode inode, Inotify owner, Watch watch) {
    if (watches.isEmpty()) {
      tree.addListener(this);
    }
    return watches
        .computeIfAbsent(inode.volume(), volume -> new LinkedHashMap<>())
        .computeIfAbsent(inode, key -> new LinkedHashMap<>())
        .computeIfAbsent(owner, key -> watch);
  }

  void remove(Inode inode, Inotify owner) {
    Map<Inode, Map<Inotify, Watch>> inVolume = requireNonNull(watches.get(inode.volume()));
    inVolume.computeIfPresent(
        inode,
        (key, owners) -> {
          owners.remove(owner);
          return owners.isEmpty() ? null : owners;
        });
    if (inVolume.isEmpty()) {
      watches.remove(inode.volume());
    }
    if (watches.isEmpty()) {
      tree.removeListener(this);
    }
  }

  private Map<Inotify, Watch> on(Inode inode) {
    return watches.getOrDefault(inode.volume(), Map.of()).getOrDefault(inode, Map.of());
  }

  private void report(@Nullable Directory directory, Change change, Bytes name) {
    if (directory != null) {
      on(directory).values().forEach(watch -> watch.changed(change, name));
    }
  }

  /** A removed file that is still open goes on reporting under its last name, as on Linux. */
  private void report(Entry entry, Change change) {
    report(entry.parent(), change, entry.name());
  }

  @Override
  public void entryAdded(Entry entry) {
    report(entry, Change.CREATED);
  }

  @Override
  public void entryRemoved(Entry entry) {
    // Linux tells a removed directory's own watch before its parent's.
    if (entry.holds() == 0) {
      freed(entry.inode());
    }
    report(entry, Change.DELETED);
  }

  @Override
  public void entryMoved(Entry entry, Directory from, Bytes oldName, @Nullable Entry replaced) {
    report(from, Change.DELETED, oldName);
    report(entry, Change.CREATED);
  }

  @Override
  public void entriesExchanged(Entry first, Entry second) {
    report(second, Change.DELETED);
    report(first, Change.CREATED);
    report(first, Change.DELETED);
    report(second, Change.CREATED);
  }

  @Override
  public void written(Entry file, long offset, int count) {
    report(file, Change.MODIFIED);
  }

  @Override
  public void punched(Entry file, long offset, long count) {
    report(file, Change.MODIFIED);
  }

  @Override
  public void resized(Entry file) {
    report(file, Change.MODIFIED);
  }

  @Override
  public void attributesChanged(Entry entry) {
    report(entry, Change.MODIFIED);
  }

  @Override
  public void freed(Inode inode) {
    if (!on(inode).isEmpty()) {
      new LinkedHashMap<>(on(inode))
          .forEach(
              (owner, watch) -> {
                owner.drop(watch);
                watch.ended();
              });
    }
  }

  @Override
  public void unmounted(Volume volume) {
    List.copyOf(watches.getOrDefault(volume, Map.of()).keySet()).forEach(this::freed);
  }
}
