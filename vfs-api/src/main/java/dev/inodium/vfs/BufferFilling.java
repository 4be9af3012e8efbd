package dev.inodium.vfs;

import java.nio.ByteBuffer;

/** Fills a buffer of any size by reads that give {@link FileCalls#MAX_READ} bytes at most. */
final class BufferFilling {
  interface Read {
    Bytes after(int done, int count) throws ErrnoException;
  }

  private BufferFilling() {}

  static int fill(ByteBuffer into, Read read) throws ErrnoException {
    int done = 0;
    try {
      Bytes data;
      do {
        data = read.after(done, into.remaining());
        into.put(data.asBuffer());
        done += data.length();
      } while (data.length() == FileCalls.MAX_READ && into.hasRemaining());
    } catch (ErrnoException e) {
      // As in Linux, bytes that have arrived come before the error.
      if (done == 0) {
        throw e;
      }
    }
    return done;
  }
}
