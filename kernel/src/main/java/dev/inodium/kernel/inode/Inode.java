package dev.inodium.kernel.inode;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.lock.Locks;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import java.util.Collections;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** A file, apart from any name: what stat shows. */
public abstract sealed class Inode permits RegularFile, Directory, Symlink, Fifo, SpecialFile {
  /** Roughly what an inode takes on the heap, without its contents. */
  static final int HEAP_BYTES = 184;

  private final Volume volume;
  private final long number;
  Timespec btime;
  int mode;
  int uid;
  int gid;
  int links;

  /** Entries that are in no directory any more and are still held. */
  int heldRemovedEntries;

  Timespec atime;

  // Numbers, since these change often, and storing a reference in an old object costs a fence.
  private long mtimeSec;
  private int mtimeNsec;
  private long ctimeSec;
  private int ctimeNsec;

  @Nullable SortedMap<Bytes, Bytes> xattrs;
  private @Nullable Locks locks;

  /** What every new inode is given. */
  public record Birth(Volume volume, long number, int mode, int uid, int gid, Timespec time) {}

  Inode(Birth birth) {
    volume = birth.volume();
    number = birth.number();
    mode = birth.mode();
    uid = birth.uid();
    gid = birth.gid();
    btime = birth.time();
    atime = btime;
    stamp(btime);
  }

  public abstract FileType type();

  public long size() {
    return 0;
  }

  /** The pages that count against the file system's capacity. */
  public long pages() {
    return 0;
  }

  /** Roughly what it takes on the heap, with its contents. */
  public long heapBytes() {
    return HEAP_BYTES + Xattrs.heapBytes(this);
  }

  public DeviceNumber device() {
    return DeviceNumber.NONE;
  }

  public final Volume volume() {
    return volume;
  }

  public final long number() {
    return number;
  }

  /** The permission, set-id and sticky bits. */
  public final int mode() {
    return mode;
  }

  public final boolean hasMode(int bits) {
    return (mode & bits) == bits;
  }

  public final int uid() {
    return uid;
  }

  public final int gid() {
    return gid;
  }

  public final int links() {
    return links;
  }

  public final int heldRemovedEntries() {
    return heldRemovedEntries;
  }

  public final SortedMap<Bytes, Bytes> xattrs() {
    return xattrs == null
        ? Collections.emptySortedMap()
        : Collections.unmodifiableSortedMap(xattrs);
  }

  /**
   * The locks on this file. They are no part of the file system, so changing them is no mutation.
   */
  public final Locks locks() {
    if (locks == null) {
      locks = new Locks();
    }
    return locks;
  }

  public final boolean isLocked() {
    return locks != null && !locks.isEmpty();
  }

  /**
   * Whether its contents are in the file system, so that a read-only mount forbids writing them.
   */
  public final boolean isStored() {
    return !(this instanceof Fifo || this instanceof SpecialFile);
  }

  final Timespec mtime() {
    return sharing(btime, mtimeSec, mtimeNsec);
  }

  final Timespec ctime() {
    return sharing(btime, ctimeSec, ctimeNsec);
  }

  private static Timespec sharing(Timespec likely, long sec, int nsec) {
    return likely.sec() == sec && likely.nsec() == nsec ? likely : new Timespec(sec, nsec);
  }

  final void setMtime(Timespec time) {
    mtimeSec = time.sec();
    mtimeNsec = time.nsec();
  }

  final void setCtime(Timespec time) {
    ctimeSec = time.sec();
    ctimeNsec = time.nsec();
  }

  /** Notes a change of the contents, which is one of the status too. */
  final void stamp(Timespec now) {
    setMtime(now);
    setCtime(now);
  }

  /** Whether it has changed since it was last read. */
  final boolean isChangedSinceAccess() {
    return !isReadAfter(mtimeSec, mtimeNsec) || !isReadAfter(ctimeSec, ctimeNsec);
  }

  private boolean isReadAfter(long sec, int nsec) {
    return atime.sec() > sec || (atime.sec() == sec && atime.nsec() > nsec);
  }

  public final Stat stat() {
    Timespec mtime = mtime();
    return new Stat(
        volume.device(),
        number,
        type(),
        Mode.of(mode),
        links,
        uid,
        gid,
        device(),
        size(),
        FileData.PAGE_SIZE,
        pages() * (FileData.PAGE_SIZE / 512),
        atime,
        mtime,
        sharing(mtime, ctimeSec, ctimeNsec),
        btime);
  }
}
