package dev.inodium.nio.descriptor;

import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.ESRCH;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.proc.Signals;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.UnixProcess;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.ClosedFileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A descriptor that threads share. Closing it frees its number only when the last call on it has
 * returned, since a late call would otherwise reach whichever file got the number next. Calls that
 * are waiting are woken with a signal.
 */
public final class Descriptor {
  private static final AtomicReferenceFieldUpdater<Descriptor, Thread> USER =
      AtomicReferenceFieldUpdater.newUpdater(Descriptor.class, Thread.class, "user");

  private final UnixProcess process;
  private final Resources resources;
  private final int number;
  private Resources.@Nullable Ticket ticket;

  /** The first thread inside a call. It is usually the only one, and needs no monitor. */
  private volatile @Nullable Thread user;

  private volatile boolean closed;
  private List<Thread> otherUsers = List.of();
  private boolean freed;

  public Descriptor(UnixProcess process, Resources resources, int number) {
    this.process = process;
    this.resources = resources;
    this.number = number;
  }

  /** Has the owner closed when the file system is. */
  public <T extends Closeable> T ownedBy(T owner) throws IOException {
    ticket = resources.add(owner);
    if (ticket == null) {
      owner.close();
      throw new ClosedFileSystemException();
    }
    return owner;
  }

  public UnixProcess process() {
    return process;
  }

  public int number() {
    return number;
  }

  public boolean isOpen() {
    return !closed;
  }

  /** Begins a use, or returns false if the descriptor is closed. */
  public boolean enter() {
    Thread thread = Thread.currentThread();
    if (!USER.compareAndSet(this, null, thread)) {
      synchronized (this) {
        if (otherUsers.isEmpty()) {
          otherUsers = new ArrayList<>();
        }
        otherUsers.add(thread);
      }
    }
    if (closed) {
      leave();
      return false;
    }
    return true;
  }

  public void leave() {
    Thread thread = Thread.currentThread();
    if (thread.equals(user)) {
      user = null;
    } else {
      synchronized (this) {
        otherUsers.remove(thread);
      }
    }
    if (closed && leaveClosed(thread)) {
      Restart.attempt(() -> process.close(number));
    }
  }

  private synchronized boolean leaveClosed(Thread thread) {
    if (process.system() instanceof Kernel kernel) {
      Signals.clear(kernel, thread);
    }
    return claimIfUnused();
  }

  public void close() throws ErrnoException {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      resources.remove(ticket);
      if (!claimIfUnused()) {
        wake(user);
        otherUsers.forEach(this::wake);
        return;
      }
    }
    try {
      process.close(number);
    } catch (ErrnoException e) {
      // After either, the descriptor is gone all the same.
      if (e.errno() != EINTR && e.errno() != ESRCH) {
        throw e;
      }
    }
  }

  private boolean claimIfUnused() {
    boolean claimed = !freed && user == null && otherUsers.isEmpty();
    freed |= claimed;
    return claimed;
  }

  private void wake(@Nullable Thread thread) {
    if (thread != null && process.system() instanceof Kernel kernel) {
      Signals.send(kernel, thread);
    }
  }
}
