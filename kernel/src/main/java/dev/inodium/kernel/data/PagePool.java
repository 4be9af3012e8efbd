package dev.inodium.kernel.data;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Pages of removed files, kept for new ones. Copying into a page that exists is several times
 * faster than having the JVM zero one and later move it.
 */
public final class PagePool {
  /** For data that belongs to no kernel. */
  public static final PagePool NONE = new PagePool(0);

  private static final long MOST_BYTES = 16 << 20;

  private final Deque<byte[]> spare = new ArrayDeque<>(0);
  private final long capacity;

  /** It holds a sixteenth of the kernel's memory at most. */
  public PagePool(long memoryLimit) {
    capacity = Math.min(MOST_BYTES, memoryLimit / 16) / FileData.PAGE_SIZE;
  }

  /** A page of zeros, apart from the bytes that the caller is about to overwrite. */
  byte[] take(int overwrittenFrom, int overwrittenTo) {
    byte[] page = spare.pollLast();
    if (page == null) {
      return new byte[FileData.PAGE_SIZE];
    }
    Arrays.fill(page, 0, overwrittenFrom, (byte) 0);
    Arrays.fill(page, overwrittenTo, page.length, (byte) 0);
    return page;
  }

  /** Takes a page that nothing else refers to. */
  void give(byte[] page) {
    if (page.length == FileData.PAGE_SIZE && spare.size() < capacity) {
      spare.addLast(page);
    }
  }
}
