package dev.inodium.kernel.inode;

import static dev.inodium.vfs.Errno.ENOSPC;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.data.PagePool;
import dev.inodium.kernel.machine.Clock;
import dev.inodium.vfs.ErrnoException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** The changes to the bytes of regular files. */
public final class Contents {
  private final Clock clock;
  private final Listeners listeners;
  private final PagePool pool;

  Contents(Clock clock, Listeners listeners, PagePool pool) {
    this.pool = pool;
    this.clock = clock;
    this.listeners = listeners;
  }

  /** Writes page by page until the space runs out, and fails only if it could write nothing. */
  public int write(Entry entry, long offset, ByteBuffer from, int count) throws ErrnoException {
    RegularFile file = stamp(entry);
    FileData data = file.data;
    Space space = file.volume().space();
    int done = 0;
    while (done < count) {
      long at = offset + done;
      int inPage = Math.min(count - done, FileData.restOfPage(at));
      if (!space.hasRoom(1, 0) && !data.hasRoomInPage(at, inPage)) {
        // A short page of the file's own needs only memory to grow.
        int morePages = data.isAllocated(at) ? 0 : 1;
        if (done > 0 && !space.hasRoom(morePages, 0)) {
          break;
        }
        space.requireRoom(morePages, 0);
      }
      long pages = data.pages();
      long heapBytes = data.heapBytes();
      data.writeInPage(at, from, inPage, pool);
      space.add(data.pages() - pages, 0, data.heapBytes() - heapBytes);
      done += inPage;
    }
    for (MutationListener listener : listeners.all) {
      listener.written(entry, offset, done);
    }
    return done;
  }

  /**
   * Sets the size. The times change if it does, if the file has any page (as on tmpfs), or if
   * {@code alwaysStamp}.
   */
  public void resize(Entry entry, long size, boolean alwaysStamp) {
    RegularFile file =
        alwaysStamp || size != entry.inode().size() || entry.inode().pages() > 0
            ? stamp(entry)
            : (RegularFile) entry.inode();
    change(file, data -> data.resize(size, pool));
    for (MutationListener listener : listeners.all) {
      listener.resized(entry);
    }
  }

  public void punch(Entry entry, long offset, long count) {
    change(stamp(entry), data -> data.punch(offset, offset + count));
    for (MutationListener listener : listeners.all) {
      listener.punched(entry, offset, count);
    }
  }

  /**
   * Reserves every page of a range, or none, and makes the file at least {@code leastSize} long.
   */
  public void allocate(Entry entry, long offset, long count, long leastSize) throws ErrnoException {
    RegularFile file = (RegularFile) entry.inode();
    Space space = file.volume().space();
    long first = offset / FileData.PAGE_SIZE;
    long end = FileData.pagesFor(offset + count);
    if (end - first > space.totalPages()) {
      throw ENOSPC.because("the range is larger than the file system");
    }
    for (long index = first; index < end; index++) {
      long page = index;
      try {
        if (!file.data.isAllocated(page * FileData.PAGE_SIZE)) {
          space.requireRoom(1, 0);
        }
      } catch (ErrnoException full) {
        change(file, data -> data.unreserve(first, page));
        throw full;
      }
      change(file, data -> data.reserve(page));
    }
    if (leastSize > stamp(entry).size()) {
      file.data.resize(leastSize, pool);
    }
    for (MutationListener listener : listeners.all) {
      listener.preallocated(entry, leastSize);
      listener.resized(entry);
    }
  }

  /** Replaces the pages that differ by those on a disk. The size and the times stay. */
  public void evict(Entry entry, FileData onDisk) {
    RegularFile file = (RegularFile) entry.inode();
    for (long index = file.data.nextPage(0); index >= 0; index = file.data.nextPage(index + 1)) {
      long offset = index * FileData.PAGE_SIZE;
      int count = (int) Math.min(FileData.PAGE_SIZE, file.size() - offset);
      if (count > 0 && file.data.page(index) != onDisk.page(index)) {
        ByteBuffer old = ByteBuffer.allocate(count);
        onDisk.read(offset, old, count);
        change(file, data -> data.writeInPage(offset, old.flip(), count, pool));
        for (MutationListener listener : listeners.all) {
          listener.evicted(entry, offset, count);
        }
      }
    }
  }

  private static void change(RegularFile file, Consumer<FileData> change) {
    long pages = file.data.pages();
    long heapBytes = file.data.heapBytes();
    change.accept(file.data);
    file.volume().space().add(file.data.pages() - pages, 0, file.data.heapBytes() - heapBytes);
  }

  private RegularFile stamp(Entry entry) {
    RegularFile file = (RegularFile) entry.inode();
    file.stamp(clock.now());
    return file;
  }
}
