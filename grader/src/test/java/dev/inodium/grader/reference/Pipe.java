package dev.inodium.grader.reference;

import static dev.inodium.grader.reference.Checks.failIf;
import static dev.inodium.vfs.Errno.EPIPE;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;

/** The bytes in a pipe, and how many descriptions it has at each end. */
final class Pipe {
  private static final int CAPACITY = 65536;
  private static final int ATOMIC = 4096;

  int readers;
  int writers;
  private Bytes held = Bytes.EMPTY;

  void count(int moreReaders, int moreWriters) {
    readers += moreReaders;
    writers += moreWriters;
    if (readers + writers == 0) {
      held = Bytes.EMPTY;
    }
  }

  /** Null if the call has to wait. */
  Bytes read(int count) {
    if (count > 0 && held.isEmpty() && writers > 0) {
      return null;
    }
    Bytes taken = held.slice(0, Math.min(count, held.length()));
    held = held.slice(taken.length(), held.length());
    return taken;
  }

  /** Takes what it can of a write's bytes from {@code done} on, and says how many that is. */
  int write(Bytes data, int done) throws ErrnoException {
    failIf(readers == 0, EPIPE);
    int room = CAPACITY - held.length();
    if (data.length() <= ATOMIC && data.length() > room) {
      return 0;
    }
    int count = Math.min(room, data.length() - done);
    held = held.concat(data.slice(done, done + count));
    return count;
  }
}
