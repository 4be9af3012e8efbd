package dev.inodium.kernel.inode;

import static dev.inodium.vfs.Errno.ENOSPC;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.machine.Memory;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountOptions;

/** How full one file system is, counted as tmpfs counts it. */
public final class Space {
  /**
   * An inode, or an extra hard link, takes this much of the room for inodes. Extended attributes
   * take from the same room.
   */
  public static final int INODE_ROOM = 1024;

  private final Memory memory;
  private final long pageLimit;
  private final long inodeRoomLimit;
  private long pages;
  private long inodeRoom;
  private long heapBytes;

  Space(Memory memory, MountOptions options) {
    this.memory = memory;
    this.pageLimit = options.size() == 0 ? Long.MAX_VALUE : FileData.pagesFor(options.size());
    this.inodeRoomLimit =
        options.inodes() == 0 || options.inodes() > Long.MAX_VALUE / INODE_ROOM
            ? Long.MAX_VALUE
            : options.inodes() * INODE_ROOM;
  }

  boolean hasRoom(long morePages, long moreInodeRoom) {
    return !memory.isFull()
        && morePages <= Math.max(0, pageLimit - pages)
        && moreInodeRoom <= Math.max(0, inodeRoomLimit - inodeRoom);
  }

  void requireRoom(long morePages, long moreInodeRoom) throws ErrnoException {
    if (!hasRoom(morePages, moreInodeRoom)) {
      memory.requireRoom(ENOSPC);
      throw ENOSPC.because(
          morePages > pageLimit - pages
              ? "all " + pageLimit + " pages of the file system are in use"
              : "all " + totalInodes() + " inodes of the file system are in use");
    }
  }

  /** For files that were put in without asking. */
  public void requireWithinLimits() throws ErrnoException {
    if (pages > pageLimit || inodeRoom > inodeRoomLimit) {
      throw ENOSPC.because(
          "the files take "
              + pages * FileData.PAGE_SIZE
              + " bytes and "
              + (inodeRoom + INODE_ROOM - 1) / INODE_ROOM
              + " inodes");
    }
  }

  /** Counts what was taken, or with negative numbers given back. */
  void add(long morePages, long moreInodeRoom, long moreHeapBytes) {
    pages += morePages;
    inodeRoom += moreInodeRoom;
    heapBytes += moreHeapBytes;
    memory.add(moreHeapBytes);
  }

  public long usedPages() {
    return pages;
  }

  public long usedInodeRoom() {
    return inodeRoom;
  }

  public long heapBytes() {
    return heapBytes;
  }

  // Where no capacity is set, the figures are what the kernel's memory could hold.

  long totalPages() {
    return pageLimit != Long.MAX_VALUE
        ? pageLimit
        : Math.max(pages, memory.limit() / FileData.PAGE_SIZE);
  }

  long freePages() {
    return pageLimit != Long.MAX_VALUE
        ? Math.max(0, pageLimit - pages)
        : Math.min(totalPages() - pages, memory.free() / FileData.PAGE_SIZE);
  }

  long totalInodes() {
    return inodeRoomLimit != Long.MAX_VALUE
        ? inodeRoomLimit / INODE_ROOM
        : memory.limit() / Inode.HEAP_BYTES;
  }

  long freeInodes() {
    return inodeRoomLimit != Long.MAX_VALUE
        ? Math.max(0, inodeRoomLimit - inodeRoom) / INODE_ROOM
        : memory.free() / Inode.HEAP_BYTES;
  }
}
