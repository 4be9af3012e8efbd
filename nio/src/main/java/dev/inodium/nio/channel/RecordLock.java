package dev.inodium.nio.channel;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;

import dev.inodium.nio.jdk.Quirks;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.LockType;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import org.jspecify.annotations.Nullable;

/** A POSIX record lock: first reserved within the JVM, then taken from the kernel. */
final class RecordLock extends FileLock {
  final OpenFile file;
  private volatile boolean released;

  RecordLock(FileChannel channel, OpenFile file, long position, long size, boolean shared) {
    super(channel, position, extent(position, size), shared);
    this.file = file;
  }

  RecordLock(
      AsynchronousFileChannel channel, OpenFile file, long position, long size, boolean shared) {
    super(channel, position, extent(position, size), shared);
    this.file = file;
  }

  private static long extent(long position, long size) {
    return size == 0 && Quirks.EMPTY_LOCK_IS_ENDLESS
        ? Long.MAX_VALUE - Math.max(0, position)
        : size;
  }

  RecordLock reserve() throws IOException {
    file.makeUninterruptibly(
        () -> {
          file.opener.locks().add(file.key(), this);
          return 0;
        });
    return this;
  }

  /** Takes the lock, or returns null if another process is in the way. */
  @Nullable FileLock attempt() throws IOException {
    boolean taken = false;
    try {
      taken = file.makeUninterruptibly(this::tryOnce) == 1;
    } finally {
      if (!taken) {
        abandon();
      }
    }
    return taken ? this : null;
  }

  private long tryOnce() throws ErrnoException {
    try {
      file.process.fcntlSetLk(file.fd, request());
      return 1;
    } catch (ErrnoException e) {
      if (e.errno() == EAGAIN || e.errno() == EACCES) {
        return 0;
      }
      throw e;
    }
  }

  FileLock await() throws IOException {
    try {
      file.make(
          () -> {
            file.process.fcntlSetLkW(file.fd, request());
            return 0;
          });
      return this;
    } catch (IOException | RuntimeException e) {
      abandon();
      throw e;
    }
  }

  /** Gives the reservation up. */
  void abandon() throws ErrnoException {
    released = true;
    file.opener.locks().forget(file.key(), this::equals);
  }

  @Override
  public boolean isValid() {
    return !released && file.descriptor.isOpen();
  }

  @Override
  public void release() throws IOException {
    file.requireOpen();
    if (!released) {
      file.makeUninterruptibly(
          () -> {
            file.process.fcntlSetLk(file.fd, request(F_UNLCK));
            return 0;
          });
      abandon();
    }
  }

  private LockRequest request() {
    return request(isShared() ? F_RDLCK : F_WRLCK);
  }

  private LockRequest request(LockType type) {
    return LockRequest.of(type, position(), size() == Long.MAX_VALUE ? 0 : size());
  }
}
