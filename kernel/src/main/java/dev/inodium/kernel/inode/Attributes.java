package dev.inodium.kernel.inode;

import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.MountFlags.MS_STRICTATIME;

import dev.inodium.kernel.machine.Clock;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The changes to an inode's status. */
public final class Attributes {
  private static final long DAY = 24 * 60 * 60;

  private final Clock clock;
  private final Listeners listeners;
  private final Tree.Shape shape;

  Attributes(Clock clock, Listeners listeners, Tree.Shape shape) {
    this.shape = shape;
    this.clock = clock;
    this.listeners = listeners;
  }

  public void set(Entry entry, int mode, int uid, int gid) {
    Inode inode = entry.inode();
    inode.mode = mode;
    inode.uid = uid;
    inode.gid = gid;
    shape.changed(inode);
    changed(entry, clock.now());
  }

  /**
   * Clears set-id bits as a side effect of another change, which stamps the inode if anything does.
   */
  public void clearModeBits(Entry entry, int bits) {
    if (bits != 0) {
      entry.inode().mode &= ~bits;
      changed(entry, entry.inode().ctime());
    }
  }

  /** Moves the change time alone, of which inotify says nothing. */
  public void stamp(Inode inode) {
    inode.setCtime(clock.now());
  }

  public void setTimes(Entry entry, Times times) {
    Inode inode = entry.inode();
    Timespec now = clock.now();
    inode.atime = chosen(times.atime(), inode.atime, now);
    inode.setMtime(chosen(times.mtime(), inode.mtime(), now));
    changed(entry, now);
  }

  private static Timespec chosen(Timespec asked, Timespec old, Timespec now) {
    if (asked.isNow() || asked.isOmit()) {
      return asked.isNow() ? now : old;
    }
    // Linux keeps no fraction of the first and the last second.
    return asked.sec() == Long.MAX_VALUE || asked.sec() == Long.MIN_VALUE
        ? new Timespec(asked.sec(), 0)
        : asked;
  }

  /** tmpfs asks for room for the new value while the old one is still there. */
  public void requireRoomForXattr(Inode inode, Bytes name, Bytes value) throws ErrnoException {
    inode.volume().space().requireRoom(0, Xattrs.room(name, value));
  }

  /** Sets an extended attribute, or with a null value removes it. */
  public void setXattr(Entry entry, Bytes name, @Nullable Bytes value) {
    Inode inode = entry.inode();
    Space space = inode.volume().space();
    if (inode.xattrs == null) {
      inode.xattrs = new TreeMap<>();
    }
    Bytes old = value == null ? inode.xattrs.remove(name) : inode.xattrs.put(name, value);
    if (old != null) {
      space.add(0, -Xattrs.room(name, old), -Xattrs.heapBytes(name, old));
    }
    if (value != null) {
      space.add(0, Xattrs.room(name, value), Xattrs.heapBytes(name, value));
    }
    changed(entry, clock.now());
  }

  /** Notes that the contents were read, as far as the mount's policy asks. See mount(8). */
  public void accessed(Inode inode) {
    Volume volume = inode.volume();
    if (volume.has(MS_NOATIME) || volume.has(MS_RDONLY)) {
      return;
    }
    if (volume.has(MS_STRICTATIME)
        || inode.isChangedSinceAccess()
        || inode.atime.sec() <= clock.roughSecond() - DAY) {
      inode.atime = clock.now();
    }
  }

  /** Notes that bytes were written to a named pipe. */
  public void passedThrough(Fifo fifo) {
    if (!fifo.volume().has(MS_RDONLY)) {
      fifo.stamp(clock.now());
    }
  }

  private void changed(Entry entry, Timespec ctime) {
    entry.inode().setCtime(ctime);
    for (MutationListener listener : listeners.all) {
      listener.attributesChanged(entry);
    }
  }
}
