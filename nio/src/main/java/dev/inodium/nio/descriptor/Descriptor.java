package dev.inodium.nio.descriptor;

import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.ESRCH;

import dev.inodium.kernel.tools.runtime.WaitCancellation;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.ClosedFileSystemException;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * A descriptor that threads share. Closing it frees its number only when the last call on it has
 * returned, since a late call would otherwise reach whichever file got the number next. Calls that
 * are waiting fail with EINTR.
 */
public final class Descriptor {
  private static final AtomicIntegerFieldUpdater<Descriptor> STATE =
      AtomicIntegerFieldUpdater.newUpdater(Descriptor.class, "state");
  private static final int CLOSED = Integer.MIN_VALUE;

  private final UnixProcess process;
  private final Resources resources;
  private final int number;

  /** The number of calls in progress, and the bit {@link #CLOSED}. */
  private volatile int state;

  public Descriptor(UnixProcess process, Resources resources, int number) {
    this.process = process;
    this.resources = resources;
    this.number = number;
  }

  /** Has the owner closed when the file system is. */
  public <T extends Closeable> T ownedBy(T owner) throws IOException {
    if (!resources.add(number, owner)) {
      owner.close();
      throw new ClosedFileSystemException();
    }
    return owner;
  }

  public UnixProcess process() {
    return process;
  }

  public boolean belongsTo(Resources owner) {
    return resources == owner;
  }

  public int number() {
    return number;
  }

  public boolean isOpen() {
    return state >= 0;
  }

  /** Begins a use, or returns false if the descriptor is closed. */
  public boolean enter() {
    for (int users = state; users >= 0; users = state) {
      if (STATE.compareAndSet(this, users, users + 1)) {
        return true;
      }
    }
    return false;
  }

  public void leave() {
    if (STATE.decrementAndGet(this) == CLOSED) {
      WaitCancellation.set(process, number, false);
      Restart.attempt(() -> process.close(number));
    }
  }

  public void close() throws ErrnoException {
    for (int users = state; users >= 0; users = state) {
      // Cancelling counts as a use too, so that the number stays this file's meanwhile.
      if (STATE.compareAndSet(this, users, users == 0 ? CLOSED : CLOSED | (users + 1))) {
        resources.remove(number);
        if (users == 0) {
          free();
        } else {
          WaitCancellation.set(process, number, true);
          leave();
        }
        return;
      }
    }
  }

  private void free() throws ErrnoException {
    try {
      process.close(number);
    } catch (ErrnoException e) {
      // After either, the descriptor is gone all the same.
      if (e.errno() != EINTR && e.errno() != ESRCH) {
        throw e;
      }
    }
  }
}
