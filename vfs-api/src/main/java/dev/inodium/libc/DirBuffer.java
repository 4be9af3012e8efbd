package dev.inodium.libc;

import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** The state behind a directory stream: the entries that getdents gave and readdir has not. */
final class DirBuffer {
  private static final int SIZE = 32 * 1024;
  final int fd;
  private final Deque<DirEntry> ahead = new ArrayDeque<>();
  private long position;

  DirBuffer(int fd) {
    this.fd = fd;
  }

  static DirBuffer open(UnixProcess process, int dirfd, PathName path) throws ErrnoException {
    return new DirBuffer(
        process.openat(
            dirfd, path, O_RDONLY.or(O_NONBLOCK).or(O_DIRECTORY).or(O_CLOEXEC), Mode.of(0)));
  }

  DirBuffer copy() {
    DirBuffer copy = new DirBuffer(fd);
    copy.ahead.addAll(ahead);
    copy.position = position;
    return copy;
  }

  Optional<DirEntry> read(UnixProcess process) throws ErrnoException {
    if (ahead.isEmpty()) {
      try {
        ahead.addAll(process.getdents(fd, SIZE));
      } catch (ErrnoException e) {
        // A directory that has been removed is merely at its end.
        if (e.errno() != ENOENT) {
          throw e;
        }
      }
    }
    DirEntry entry = ahead.poll();
    if (entry != null) {
      position = entry.next();
    }
    return Optional.ofNullable(entry);
  }

  long tell() {
    return position;
  }

  void seek(UnixProcess process, long to) throws ErrnoException {
    process.lseek(fd, to, SEEK_SET);
    ahead.clear();
    position = to;
  }
}
