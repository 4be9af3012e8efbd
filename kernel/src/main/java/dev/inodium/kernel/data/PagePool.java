package dev.inodium.kernel.data;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Pages of removed files, kept for new ones. Copying into a page that exists is several times
 * faster than having the JVM zero one and later move it.
 */
public final class PagePool {
  /** For data that belongs to no kernel. */
  public static final PagePool NONE = new PagePool(0);

  private static final long MOST_BYTES = 16 << 20;

  private static final int BATCH = PageTree.FAN_OUT;
  private static final Object[] NO_BATCH = {};

  /** In batches, so that a large file hands its pages over without a store for each. */
  private final Deque<@Nullable Object[]> full = new ArrayDeque<>(0);

  private @Nullable Object[] batch = NO_BATCH;
  private int inBatch;
  private final long capacity;

  /** It holds a sixteenth of the kernel's memory at most. */
  public PagePool(long memoryLimit) {
    capacity = Math.min(MOST_BYTES, memoryLimit / 16) / FileData.PAGE_SIZE;
  }

  /** A page of zeros, apart from the bytes that the caller is about to overwrite. */
  byte[] take(int overwrittenFrom, int overwrittenTo) {
    if (inBatch == 0) {
      if (full.isEmpty()) {
        return new byte[FileData.PAGE_SIZE];
      }
      batch = full.removeLast();
      inBatch = BATCH;
    }
    byte[] page = (byte[]) requireNonNull(batch[--inBatch]);
    batch[inBatch] = null;
    Arrays.fill(page, 0, overwrittenFrom, (byte) 0);
    Arrays.fill(page, overwrittenTo, page.length, (byte) 0);
    return page;
  }

  /** Takes a page that nothing else refers to. */
  void give(byte[] page) {
    if (page.length == FileData.PAGE_SIZE && size() < capacity) {
      if (inBatch == batch.length) {
        if (inBatch > 0) {
          full.addLast(batch);
        }
        batch = new Object[BATCH];
        inBatch = 0;
      }
      batch[inBatch++] = page;
    }
  }

  /** Takes an array of whole pages, and keeps the array too. */
  void giveAll(@Nullable Object[] pages) {
    if (size() + BATCH <= capacity) {
      full.addLast(pages);
    }
  }

  private long size() {
    return (long) BATCH * full.size() + inBatch;
  }
}
