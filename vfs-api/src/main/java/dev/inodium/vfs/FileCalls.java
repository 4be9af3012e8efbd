package dev.inodium.vfs;

import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import java.nio.ByteBuffer;

/** Opening files, and reading and writing their contents. */
public interface FileCalls {
  /**
   * The most bytes that a read returns as {@link Bytes}: 16 MiB. A larger request is a short read.
   */
  int MAX_READ = 16 << 20;

  /**
   * Opens a file under the lowest free descriptor. The mode, less the umask, is for a file that the
   * call creates.
   */
  default int open(PathName path, OpenFlags flags, Mode mode) throws ErrnoException {
    return openat(AT_FDCWD, path, flags, mode);
  }

  /** See {@link #open(PathName, OpenFlags, Mode)}. */
  default int open(String path, OpenFlags flags, int mode) throws ErrnoException {
    return open(PathName.of(path), flags, Mode.of(mode));
  }

  /** Opens a file that exists. */
  default int open(String path, OpenFlags flags) throws ErrnoException {
    return open(path, flags, 0);
  }

  /** As open, with a relative path starting at the directory {@code dirfd}. */
  default int openat(int dirfd, PathName path, OpenFlags flags, Mode mode) throws ErrnoException {
    throw Missing.call("openat");
  }

  /** See {@link #openat(int, PathName, OpenFlags, Mode)}. */
  default int openat(int dirfd, String path, OpenFlags flags, int mode) throws ErrnoException {
    return openat(dirfd, PathName.of(path), flags, Mode.of(mode));
  }

  /** Opens a file for writing, creating or emptying it. */
  default int creat(PathName path, Mode mode) throws ErrnoException {
    return open(path, O_WRONLY.or(O_CREAT).or(O_TRUNC), mode);
  }

  /** See {@link #creat(PathName, Mode)}. */
  default int creat(String path, int mode) throws ErrnoException {
    return creat(PathName.of(path), Mode.of(mode));
  }

  /** Frees a descriptor, and drops every record lock that the process holds on its file. */
  default void close(int fd) throws ErrnoException {
    throw Missing.call("close");
  }

  /**
   * Reads up to {@code count} bytes, but no more than {@link #MAX_READ}, and advances the offset.
   * It gives none at the end of the file.
   */
  default Bytes read(int fd, int count) throws ErrnoException {
    throw Missing.call("read");
  }

  /**
   * Reads into what remains of the buffer and returns the count, which is 0 at the end of the file.
   */
  default int read(int fd, ByteBuffer into) throws ErrnoException {
    return Refilling.fill(into, (done, count) -> read(fd, count));
  }

  /** As read, at the given offset. The descriptor's own offset stays. */
  default Bytes pread(int fd, int count, long offset) throws ErrnoException {
    throw Missing.call("pread");
  }

  /** As {@link #read(int, ByteBuffer)}, at the given offset. */
  default int pread(int fd, ByteBuffer into, long offset) throws ErrnoException {
    return Refilling.fill(into, (done, count) -> pread(fd, count, offset + done));
  }

  /**
   * Writes at the offset, or under O_APPEND at the end, and returns the count, which may be short.
   */
  default int write(int fd, Bytes data) throws ErrnoException {
    throw Missing.call("write");
  }

  /** See {@link #write(int, Bytes)}. */
  default int write(int fd, String data) throws ErrnoException {
    return write(fd, Bytes.of(data));
  }

  /** Writes what remains of the buffer, and advances it by the count. */
  default int write(int fd, ByteBuffer from) throws ErrnoException {
    int count = write(fd, Bytes.readFrom(from.duplicate()));
    from.position(from.position() + count);
    return count;
  }

  /** As write, at the given offset. Under O_APPEND it still appends, as on Linux. */
  default int pwrite(int fd, Bytes data, long offset) throws ErrnoException {
    throw Missing.call("pwrite");
  }

  /** See {@link #pwrite(int, Bytes, long)}. */
  default int pwrite(int fd, String data, long offset) throws ErrnoException {
    return pwrite(fd, Bytes.of(data), offset);
  }

  /** As {@link #write(int, ByteBuffer)}, at the given offset. */
  default int pwrite(int fd, ByteBuffer from, long offset) throws ErrnoException {
    int count = pwrite(fd, Bytes.readFrom(from.duplicate()), offset);
    from.position(from.position() + count);
    return count;
  }

  /** Moves the offset, and returns where it is then. */
  default long lseek(int fd, long offset, Whence whence) throws ErrnoException {
    throw Missing.call("lseek");
  }

  /** Cuts a file to the length, or extends it with a hole. */
  default void truncate(PathName path, long length) throws ErrnoException {
    throw Missing.call("truncate");
  }

  /** See {@link #truncate(PathName, long)}. */
  default void truncate(String path, long length) throws ErrnoException {
    truncate(PathName.of(path), length);
  }

  /** As truncate, on a descriptor that is open for writing. */
  default void ftruncate(int fd, long length) throws ErrnoException {
    throw Missing.call("ftruncate");
  }

  /** Reserves space for a range, or punches a hole in it. */
  default void fallocate(int fd, FallocateFlags mode, long offset, long length)
      throws ErrnoException {
    throw Missing.call("fallocate");
  }

  /** Makes a file's data and status durable. */
  default void fsync(int fd) throws ErrnoException {
    throw Missing.call("fsync");
  }

  /** Makes a file's data and size durable. */
  default void fdatasync(int fd) throws ErrnoException {
    throw Missing.call("fdatasync");
  }

  /** Makes everything durable. */
  default void sync() throws ErrnoException {
    throw Missing.call("sync");
  }
}
