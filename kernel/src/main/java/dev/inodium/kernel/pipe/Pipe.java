package dev.inodium.kernel.pipe;

import dev.inodium.kernel.machine.Memory;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Bytes on their way from writers to readers. As in Linux they lie in at most 16 pages, and a page
 * is reused only once it is read to its end. So a pipe holds 64 KiB at best, and a write of up to a
 * page is never split. See pipe(7).
 */
public final class Pipe {
  public static final int PIPE_BUF = 4096;

  private static final int MAX_PAGES = 16;
  private static final int PAGE_HEAP_BYTES = PIPE_BUF + 96;

  /**
   * Its unread bytes are those between the buffer's position and limit. A packet is read at once or
   * not at all.
   */
  private record Page(ByteBuffer bytes, boolean isPacket) {}

  private final Deque<Page> pages = new ArrayDeque<>(0);
  private int readers;
  private int writers;
  // An open that waits for the other end goes on once that has come, even if it has gone again.
  private long readersEver;
  private long writersEver;

  public int readers() {
    return readers;
  }

  public int writers() {
    return writers;
  }

  public long readersEver() {
    return readersEver;
  }

  public long writersEver() {
    return writersEver;
  }

  public long heapBytes() {
    return (long) pages.size() * PAGE_HEAP_BYTES;
  }

  public void open(boolean reads, boolean writes) {
    if (reads) {
      readers++;
      readersEver++;
    }
    if (writes) {
      writers++;
      writersEver++;
    }
  }

  /** What is unread when the last end closes is lost, even in a named pipe. */
  public void close(boolean reads, boolean writes, Memory memory) {
    readers -= reads ? 1 : 0;
    writers -= writes ? 1 : 0;
    if (readers + writers == 0) {
      memory.add(-heapBytes());
      pages.clear();
    }
  }

  public int available() {
    int total = 0;
    for (Page page : pages) {
      total += page.bytes().remaining();
    }
    return total;
  }

  /** Moves up to {@code count} bytes out, stopping after a packet. */
  public void read(ByteBuffer into, int count, Memory memory) {
    int left = count;
    while (left > 0 && !pages.isEmpty()) {
      Page page = pages.element();
      int moved = Math.min(left, page.bytes().remaining());
      into.put(page.bytes().array(), page.bytes().position(), moved);
      page.bytes().position(page.bytes().position() + moved);
      left = page.isPacket() ? 0 : left - moved;
      if (page.isPacket() || !page.bytes().hasRemaining()) {
        pages.remove();
        memory.add(-PAGE_HEAP_BYTES);
      }
    }
  }

  /**
   * Begins a write by adding its odd part, what does not fill whole pages, to the last page if all
   * of that fits.
   */
  public void topUp(ByteBuffer from) {
    int odd = from.remaining() % PIPE_BUF;
    Page last = pages.peekLast();
    if (last != null && !last.isPacket() && last.bytes().limit() + odd <= PIPE_BUF) {
      from.get(last.bytes().array(), last.bytes().limit(), odd);
      last.bytes().limit(last.bytes().limit() + odd);
    }
  }

  /** Fills new pages until the bytes or the pages run out. */
  public void append(ByteBuffer from, boolean asPackets, Memory memory) {
    while (from.hasRemaining() && pages.size() < MAX_PAGES) {
      byte[] page = new byte[PIPE_BUF];
      int count = Math.min(PIPE_BUF, from.remaining());
      from.get(page, 0, count);
      pages.add(new Page(ByteBuffer.wrap(page, 0, count), asPackets));
      memory.add(PAGE_HEAP_BYTES);
    }
  }
}
