package dev.inodium.conformance.host;

import static dev.inodium.vfs.Errno.EAGAIN;

import dev.inodium.vfs.ErrnoException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The memory that the JVM shares with all workers: one page that directs a starting worker, then a
 * mailbox for each. It is sparse, so only what is used costs anything.
 */
public final class Mailboxes implements AutoCloseable {
  static final int COUNT = 1024;

  /** Where workers map it. */
  static final long ADDRESS = 1L << 44;

  private static final int PAGE = 4096;
  static final long SIZE = PAGE + (long) COUNT * Mailbox.SIZE;

  private final MemoryFile file = new MemoryFile();
  private final ByteBuffer firstPage;
  private final Deque<Mailbox> free = new ArrayDeque<>();
  private int made;

  public Mailboxes() throws IOException {
    firstPage = map(0, PAGE);
  }

  Path path() throws IOException {
    return file.path();
  }

  /** Tells the next worker that starts, or execs, which mailbox is its own. */
  void direct(Mailbox mailbox) {
    firstPage.putLong(0, mailbox.address());
  }

  synchronized Mailbox take() throws ErrnoException {
    if (!free.isEmpty()) {
      return free.pop();
    }
    if (made == COUNT) {
      throw EAGAIN.because("the host backend runs at most " + COUNT + " processes").in("fork");
    }
    long offset = PAGE + (long) made++ * Mailbox.SIZE;
    try {
      return new Mailbox(map(offset, Mailbox.SIZE), ADDRESS + offset);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  synchronized void giveBack(Mailbox mailbox) {
    mailbox.shrink();
    free.push(mailbox);
  }

  private ByteBuffer map(long offset, int size) throws IOException {
    // A channel refuses a thread that is marked as interrupted.
    boolean interrupted = Thread.interrupted();
    try (RandomAccessFile opened = new RandomAccessFile(path().toFile(), "rw")) {
      opened.setLength(SIZE);
      return opened
          .getChannel()
          .map(FileChannel.MapMode.READ_WRITE, offset, size)
          .order(ByteOrder.LITTLE_ENDIAN);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
