package dev.inodium.kernel.inode;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.data.PagePool;
import dev.inodium.kernel.machine.Clock;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Timespec;
import org.jspecify.annotations.Nullable;

/** The changes to directories, and with them the birth and death of inodes. */
public final class Namespace {
  private final Clock clock;
  private final Listeners listeners;
  private final Tree.Shape shape;
  private final PagePool pool;

  Namespace(Clock clock, Listeners listeners, PagePool pool, Tree.Shape shape) {
    this.shape = shape;
    this.pool = pool;
    this.clock = clock;
    this.listeners = listeners;
  }

  /** The makings of the next inode of a file system. */
  public Inode.Birth birth(Volume volume, int mode, int uid, int gid) {
    return new Inode.Birth(volume, volume.lastInodeNumber + 1, mode, uid, gid, clock.now());
  }

  /** Gives a new inode its first name. */
  public Entry create(Directory parent, Bytes name, Inode inode) throws ErrnoException {
    admit(inode);
    Entry entry = inode instanceof Directory directory ? directory.entry() : new Entry(inode);
    inode.links = inode instanceof Directory ? 2 : 1;
    return add(entry, parent, name, inode.btime);
  }

  /** Takes in a new inode without a name, and returns an entry that the caller holds. */
  public Entry createUnnamed(@Nullable Directory parent, Inode inode) throws ErrnoException {
    admit(inode);
    Entry entry = new Entry(inode);
    entry.parent = parent;
    if (inode instanceof RegularFile) {
      entry.name = Bytes.of("#" + inode.number());
      inode.volume().orphans++;
    } else {
      // stat shows one link for a pipe, though it has no name.
      inode.links = 1;
    }
    hold(entry);
    keepRemoved(entry);
    return entry;
  }

  /** Lets linkat name a file that was created without a name. */
  public void allowFirstName(RegularFile file) {
    file.mayGetFirstName = true;
  }

  /** Gives an inode that is no directory a further name. */
  public void link(Directory parent, Bytes name, Inode inode) throws ErrnoException {
    int room = inode.links == 0 ? 0 : Space.INODE_ROOM;
    inode.volume().space().requireRoom(0, room);
    inode.volume().space().add(0, room, 0);
    if (inode.links++ == 0) {
      inode.volume().orphans--;
      ((RegularFile) inode).mayGetFirstName = false;
    }
    Timespec now = clock.now();
    inode.setCtime(now);
    add(new Entry(inode), parent, name, now);
  }

  public void remove(Entry entry) {
    drop(entry, clock.now());
    for (MutationListener listener : listeners.all) {
      listener.entryRemoved(entry);
    }
    dieIfUnused(entry.inode());
  }

  /** Moves an entry, and removes the one that had its new name. */
  public void move(Entry entry, Directory to, Bytes name, @Nullable Entry replaced) {
    Timespec now = clock.now();
    Directory from = requireNonNull(entry.parent);
    Bytes oldName = entry.name;
    if (replaced != null) {
      drop(replaced, now);
    }
    detach(entry, now);
    attach(entry, to, name, now);
    entry.inode().setCtime(now);
    for (MutationListener listener : listeners.all) {
      listener.entryMoved(entry, from, oldName, replaced);
    }
    if (replaced != null) {
      dieIfUnused(replaced.inode());
    }
  }

  public void exchange(Entry first, Entry second) {
    Timespec now = clock.now();
    Directory firstParent = requireNonNull(first.parent);
    Bytes firstName = first.name;
    detach(first, now);
    detach(second, now);
    Directory secondParent = requireNonNull(second.parent);
    Bytes secondName = second.name;
    attach(second, firstParent, firstName, now);
    attach(first, secondParent, secondName, now);
    first.inode().setCtime(now);
    second.inode().setCtime(now);
    for (MutationListener listener : listeners.all) {
      listener.entriesExchanged(first, second);
    }
  }

  /** Keeps an entry's inode alive, and its file system mounted, until {@link #release}. */
  public void hold(Entry entry) {
    entry.holds++;
    entry.inode().volume().users++;
  }

  public void release(Entry held) {
    // A loop, because a removed entry holds its parent, which may be removed too, to any depth.
    for (Entry entry = held;
        entry != null;
        entry = entry.parent == null ? null : entry.parent.entry()) {
      entry.inode().volume().users--;
      if (--entry.holds > 0 || !entry.isRemoved()) {
        return;
      }
      entry.inode().heldRemovedEntries--;
      if (entry.parent == null) {
        bury(entry.inode());
      } else {
        dieIfUnused(entry.inode());
      }
    }
  }

  private static void admit(Inode inode) throws ErrnoException {
    Volume volume = inode.volume();
    volume.space().requireRoom(inode.pages(), Space.INODE_ROOM);
    volume.space().add(inode.pages(), Space.INODE_ROOM, inode.heapBytes());
    volume.lastInodeNumber = inode.number();
  }

  private Entry add(Entry entry, Directory parent, Bytes name, Timespec now) {
    attach(entry, parent, name, now);
    for (MutationListener listener : listeners.all) {
      listener.entryAdded(entry);
    }
    return entry;
  }

  private static void attach(Entry entry, Directory parent, Bytes name, Timespec now) {
    entry.parent = parent;
    entry.name = name;
    parent.entries().add(entry);
    count(entry, parent, 1, now);
  }

  private void detach(Entry entry, Timespec now) {
    shape.changed(entry.inode());
    Directory parent = requireNonNull(entry.parent);
    parent.entries().remove(entry);
    count(entry, parent, -1, now);
  }

  private static void count(Entry entry, Directory parent, int sign, Timespec now) {
    // A subdirectory's ".." is a link to its parent.
    parent.links += entry.inode() instanceof Directory ? sign : 0;
    parent.stamp(now);
    parent.volume().space().add(0, 0, sign * Entry.heapBytes(entry.name));
  }

  private void drop(Entry entry, Timespec now) {
    Inode inode = entry.inode();
    detach(entry, now);
    inode.links = inode instanceof Directory ? 0 : inode.links - 1;
    inode.setCtime(now);
    if (inode.links > 0) {
      inode.volume().space().add(0, -Space.INODE_ROOM, 0);
    } else {
      inode.volume().orphans++;
    }
    if (entry.holds > 0) {
      keepRemoved(entry);
    }
  }

  private void keepRemoved(Entry entry) {
    entry.inode().heldRemovedEntries++;
    if (entry.parent != null) {
      hold(entry.parent.entry());
    }
  }

  private void dieIfUnused(Inode inode) {
    if (inode.links == 0 && inode.heldRemovedEntries == 0) {
      inode.volume().orphans--;
      bury(inode);
    }
  }

  private void bury(Inode inode) {
    inode
        .volume()
        .space()
        .add(-inode.pages(), -Space.INODE_ROOM - Xattrs.room(inode), -inode.heapBytes());
    if (inode instanceof RegularFile file && file.size() >= FileData.PAGE_SIZE) {
      file.data.resize(0, pool);
    }
    for (MutationListener listener : listeners.all) {
      listener.freed(inode);
    }
  }
}
