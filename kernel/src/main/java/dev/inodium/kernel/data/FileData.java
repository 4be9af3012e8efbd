package dev.inodium.kernel.data;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a regular file, in pages as tmpfs keeps them. A missing page is a hole. A page's
 * array may be shorter than a page, the rest being zeros, so that a small file is small. For the
 * same reason it is its tree of pages, and does not hold one.
 */
public final class FileData extends PageTree {
  public static final int PAGE_SIZE = 4096;

  private static final byte[] ZEROS = new byte[PAGE_SIZE];

  /** Allocated and never written: it takes space, and SEEK_DATA still calls it a hole. */
  private static final byte[] RESERVED = new byte[0];

  /** Allocated twice, upon which tmpfs fills it with zeros and calls it data. */
  private static final byte[] CLEARED = new byte[0];

  private long size;

  /** A copy that costs nothing until one of the two is written. */
  public FileData share() {
    FileData copy = new FileData();
    shareWith(copy);
    copy.size = size;
    return copy;
  }

  public long size() {
    return size;
  }

  public boolean isAllocated(long offset) {
    return get(offset / PAGE_SIZE) != null;
  }

  /** The page of this index, which the caller must not change, or null for a hole. */
  public byte @Nullable [] page(long index) {
    return get(index);
  }

  /** The index of the first page from this one on, or -1. */
  public long nextPage(long index) {
    return next(index);
  }

  /** Puts in a page that others may share, or a hole. Only copies may be written afterwards. */
  public void setPage(long index, byte @Nullable [] page) {
    if (page != null) {
      put(index, page);
    } else if (get(index) != null) {
      remove(index, index + 1, ANY, PagePool.NONE);
    }
  }

  /** Whether the memory for these bytes of one page is counted already. */
  public boolean hasRoomInPage(long offset, int count) {
    byte[] page = get(offset / PAGE_SIZE);
    return page != null && (page.length == 0 || withinPage(offset) + count <= page.length);
  }

  /** The bytes from the offset to the end of its page. */
  public static int restOfPage(long offset) {
    return PAGE_SIZE - withinPage(offset);
  }

  /** The pages that it takes to hold this many bytes. */
  public static long pagesFor(long bytes) {
    return bytes / PAGE_SIZE + (withinPage(bytes) == 0 ? 0 : 1);
  }

  public void read(long offset, ByteBuffer into, int count) {
    for (int done = 0; done < count; ) {
      long at = offset + done;
      int wanted = Math.min(count - done, restOfPage(at));
      byte[] page = get(at / PAGE_SIZE);
      int stored = page == null ? 0 : Math.max(0, Math.min(wanted, page.length - withinPage(at)));
      if (page != null && stored > 0) {
        into.put(page, withinPage(at), stored);
      }
      if (stored < wanted) {
        into.put(ZEROS, 0, wanted - stored);
      }
      done += wanted;
    }
  }

  /** Writes bytes that all fall in one page. */
  public void writeInPage(long offset, ByteBuffer from, int count, PagePool pool) {
    int start = withinPage(offset);
    from.get(writablePage(offset / PAGE_SIZE, start, start + count, pool), start, count);
    size = Math.max(size, offset + count);
  }

  /**
   * A page in which the caller will overwrite the bytes from {@code start} up to {@code length}.
   */
  private byte[] writablePage(long index, int start, int length, PagePool pool) {
    byte[] old = get(index);
    if (old != null && old.length >= length && owns(index)) {
      return old;
    }
    byte[] page;
    if (old == null) {
      page = index == 0 && length < PAGE_SIZE ? new byte[length] : pool.take(start, length);
    } else {
      // Doubling keeps many small appends from copying the page each time.
      page =
          Arrays.copyOf(
              old,
              old.length >= length
                  ? old.length
                  : Math.min(PAGE_SIZE, Math.max(length, 2 * old.length)));
    }
    put(index, page);
    return page;
  }

  /** Sets the size. Unless the file grows, everything past the new end goes, reserved pages too. */
  public void resize(long newSize, PagePool pool) {
    if (newSize <= size) {
      zeroInPage(newSize, restOfPage(newSize) % PAGE_SIZE);
      remove(pagesFor(newSize), Long.MAX_VALUE, ANY, pool);
    }
    size = newSize;
  }

  /** Frees the whole pages in the range, and zeroes the parts of pages at its ends. */
  public void punch(long from, long to) {
    zeroInPage(from, (int) Math.min(to - from, restOfPage(from) % PAGE_SIZE));
    if (to - withinPage(to) >= from) {
      zeroInPage(to - withinPage(to), withinPage(to));
    }
    remove(pagesFor(from), to / PAGE_SIZE, ANY, PagePool.NONE);
  }

  private void zeroInPage(long offset, int count) {
    byte[] page = get(offset / PAGE_SIZE);
    int start = withinPage(offset);
    if (count > 0 && page != null && start < page.length) {
      Arrays.fill(
          writablePage(offset / PAGE_SIZE, start, page.length, PagePool.NONE),
          start,
          Math.min(page.length, start + count),
          (byte) 0);
    }
  }

  public void reserve(long pageIndex) {
    byte[] page = get(pageIndex);
    if (page == null || page == RESERVED) {
      put(pageIndex, page == null ? RESERVED : CLEARED);
    }
  }

  public void unreserve(long fromPage, long toPage) {
    remove(fromPage, toPage, page -> page == RESERVED, PagePool.NONE);
  }

  /** The first offset with data from this one on, or else the size. */
  public long nextData(long offset) {
    long index = next(offset / PAGE_SIZE);
    while (index != NONE && !isData(index)) {
      index = next(index + 1);
    }
    return index == NONE ? size : Math.min(size, Math.max(offset, index * PAGE_SIZE));
  }

  /** The first offset in a hole from this one on. The end of the file counts as one. */
  public long nextHole(long offset) {
    long index = offset / PAGE_SIZE;
    while (isData(index)) {
      index++;
    }
    return index >= pagesFor(size) ? size : Math.max(offset, index * PAGE_SIZE);
  }

  private boolean isData(long index) {
    byte[] page = get(index);
    return page != null && page != RESERVED;
  }

  private static int withinPage(long offset) {
    return (int) (offset & (PAGE_SIZE - 1));
  }
}
