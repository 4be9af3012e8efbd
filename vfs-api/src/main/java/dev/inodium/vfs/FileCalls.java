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
   * Opens a file, or with O_CREAT creates it.
   *
   * @param path the path of the file
   * @param flags an access mode, and flags such as O_CREAT and O_APPEND
   * @param mode the permissions of a file that the call creates, less the umask
   * @return the lowest free descriptor
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the access is not permitted; EISDIR for
   *     writing to a directory; EROFS on a read-only file system; ENOSPC if there is no room for a
   *     new file; EMFILE or ENFILE if too many files are open; ENXIO for a socket, a device without
   *     a driver, or a FIFO without a reader under O_NONBLOCK; EAGAIN for truncating under a
   *     mandatory lock; EINTR if interrupted while waiting for a FIFO; EEXIST if O_EXCL finds the
   *     name taken; EPERM for O_NOATIME on another user's file; EINVAL for flags that do not go
   *     together
   */
  default int open(PathName path, OpenFlags flags, Mode mode) throws ErrnoException {
    return openat(AT_FDCWD, path, flags, mode);
  }

  /**
   * Opens a file, or with O_CREAT creates it.
   *
   * @param path the path of the file
   * @param flags an access mode, and flags such as O_CREAT and O_APPEND
   * @param mode the permissions of a file that the call creates, less the umask
   * @return the lowest free descriptor
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the access is not permitted; EISDIR for
   *     writing to a directory; EROFS on a read-only file system; ENOSPC if there is no room for a
   *     new file; EMFILE or ENFILE if too many files are open; ENXIO for a socket, a device without
   *     a driver, or a FIFO without a reader under O_NONBLOCK; EAGAIN for truncating under a
   *     mandatory lock; EINTR if interrupted while waiting for a FIFO; EEXIST if O_EXCL finds the
   *     name taken; EPERM for O_NOATIME on another user's file; EINVAL for flags that do not go
   *     together
   */
  default int open(String path, OpenFlags flags, int mode) throws ErrnoException {
    return open(PathName.of(path), flags, Mode.of(mode));
  }

  /**
   * Opens a file that exists.
   *
   * @param path the path of the file
   * @param flags an access mode, and flags such as O_CREAT and O_APPEND
   * @return the lowest free descriptor
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the access is not permitted; EISDIR for
   *     writing to a directory; EROFS on a read-only file system; ENOSPC if there is no room for a
   *     new file; EMFILE or ENFILE if too many files are open; ENXIO for a socket, a device without
   *     a driver, or a FIFO without a reader under O_NONBLOCK; EAGAIN for truncating under a
   *     mandatory lock; EINTR if interrupted while waiting for a FIFO; EEXIST if O_EXCL finds the
   *     name taken; EPERM for O_NOATIME on another user's file; EINVAL for flags that do not go
   *     together
   */
  default int open(String path, OpenFlags flags) throws ErrnoException {
    return open(path, flags, 0);
  }

  /**
   * Opens a file, or with O_CREAT creates it, as {@code open} does, but relative to a directory
   * descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the file
   * @param flags an access mode, and flags such as O_CREAT and O_APPEND
   * @param mode the permissions of a file that the call creates, less the umask
   * @return the lowest free descriptor
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the access is not permitted; EISDIR for
   *     writing to a directory; EROFS on a read-only file system; ENOSPC if there is no room for a
   *     new file; EMFILE or ENFILE if too many files are open; ENXIO for a socket, a device without
   *     a driver, or a FIFO without a reader under O_NONBLOCK; EAGAIN for truncating under a
   *     mandatory lock; EINTR if interrupted while waiting for a FIFO; EEXIST if O_EXCL finds the
   *     name taken; EPERM for O_NOATIME on another user's file; EINVAL for flags that do not go
   *     together; EBADF for a bad directory descriptor
   */
  default int openat(int dirfd, PathName path, OpenFlags flags, Mode mode) throws ErrnoException {
    throw NotImplemented.call("openat");
  }

  /**
   * Opens a file, or with O_CREAT creates it, as {@code open} does, but relative to a directory
   * descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the file
   * @param flags an access mode, and flags such as O_CREAT and O_APPEND
   * @param mode the permissions of a file that the call creates, less the umask
   * @return the lowest free descriptor
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the access is not permitted; EISDIR for
   *     writing to a directory; EROFS on a read-only file system; ENOSPC if there is no room for a
   *     new file; EMFILE or ENFILE if too many files are open; ENXIO for a socket, a device without
   *     a driver, or a FIFO without a reader under O_NONBLOCK; EAGAIN for truncating under a
   *     mandatory lock; EINTR if interrupted while waiting for a FIFO; EEXIST if O_EXCL finds the
   *     name taken; EPERM for O_NOATIME on another user's file; EINVAL for flags that do not go
   *     together; EBADF for a bad directory descriptor
   */
  default int openat(int dirfd, String path, OpenFlags flags, int mode) throws ErrnoException {
    return openat(dirfd, PathName.of(path), flags, Mode.of(mode));
  }

  /**
   * Opens a file for writing, creating or emptying it.
   *
   * @param path the path of the file
   * @param mode the permissions of a file that the call creates, less the umask
   * @return the lowest free descriptor
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the access is not permitted; EISDIR for
   *     writing to a directory; EROFS on a read-only file system; ENOSPC if there is no room for a
   *     new file; EMFILE or ENFILE if too many files are open; ENXIO for a socket or a device
   *     without a driver; EAGAIN for truncating under a mandatory lock; EINTR if interrupted while
   *     waiting for a FIFO
   */
  default int creat(PathName path, Mode mode) throws ErrnoException {
    return open(path, O_WRONLY.or(O_CREAT).or(O_TRUNC), mode);
  }

  /**
   * Opens a file for writing, creating or emptying it.
   *
   * @param path the path of the file
   * @param mode the permissions of a file that the call creates, less the umask
   * @return the lowest free descriptor
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the access is not permitted; EISDIR for
   *     writing to a directory; EROFS on a read-only file system; ENOSPC if there is no room for a
   *     new file; EMFILE or ENFILE if too many files are open; ENXIO for a socket or a device
   *     without a driver; EAGAIN for truncating under a mandatory lock; EINTR if interrupted while
   *     waiting for a FIFO
   */
  default int creat(String path, int mode) throws ErrnoException {
    return creat(PathName.of(path), Mode.of(mode));
  }

  /**
   * Frees a descriptor, and drops every record lock that the process holds on its file.
   *
   * @param fd an open descriptor
   * @throws ErrnoException EBADF if {@code fd} is not open
   */
  default void close(int fd) throws ErrnoException {
    throw NotImplemented.call("close");
  }

  /**
   * Reads at the file offset, and advances it. An empty pipe or terminal makes it wait.
   *
   * @param fd an open descriptor
   * @param count the most bytes to read
   * @return the bytes, at most {@link #MAX_READ} of them, or none at the end of the file
   * @throws ErrnoException EBADF if {@code fd} is not open for reading; EISDIR for a directory;
   *     EINVAL if the end of the range would pass 2^63 - 1; EAGAIN if it would wait under
   *     O_NONBLOCK; EINTR if interrupted while waiting; EDEADLK if waiting for a mandatory lock
   *     would deadlock
   */
  default Bytes read(int fd, int count) throws ErrnoException {
    throw NotImplemented.call("read");
  }

  /**
   * Reads at the file offset, and advances it. An empty pipe or terminal makes it wait.
   *
   * @param fd an open descriptor
   * @param into receives the bytes, up to its limit
   * @return the number of bytes read, which is 0 at the end of the file
   * @throws ErrnoException EBADF if {@code fd} is not open for reading; EISDIR for a directory;
   *     EINVAL if the end of the range would pass 2^63 - 1; EAGAIN if it would wait under
   *     O_NONBLOCK; EINTR if interrupted while waiting; EDEADLK if waiting for a mandatory lock
   *     would deadlock
   */
  default int read(int fd, ByteBuffer into) throws ErrnoException {
    return BufferFilling.fill(into, (done, count) -> read(fd, count));
  }

  /**
   * Reads at the given position, and leaves the file offset as it is.
   *
   * @param fd an open descriptor
   * @param count the most bytes to read
   * @param offset the position in the file, in bytes
   * @return the bytes, at most {@link #MAX_READ} of them, or none at the end of the file
   * @throws ErrnoException EBADF if {@code fd} is not open for reading; EISDIR for a directory;
   *     ESPIPE for a pipe or terminal; EINVAL if the range is outside 0 to 2^63 - 1; EAGAIN,
   *     EDEADLK or EINTR while meeting a mandatory lock
   */
  default Bytes pread(int fd, int count, long offset) throws ErrnoException {
    throw NotImplemented.call("pread");
  }

  /**
   * Reads at the given position, and leaves the file offset as it is.
   *
   * @param fd an open descriptor
   * @param into receives the bytes, up to its limit
   * @param offset the position in the file, in bytes
   * @return the number of bytes read, which is 0 at the end of the file
   * @throws ErrnoException EBADF if {@code fd} is not open for reading; EISDIR for a directory;
   *     ESPIPE for a pipe or terminal; EINVAL if the range is outside 0 to 2^63 - 1; EAGAIN,
   *     EDEADLK or EINTR while meeting a mandatory lock
   */
  default int pread(int fd, ByteBuffer into, long offset) throws ErrnoException {
    return BufferFilling.fill(into, (done, count) -> pread(fd, count, offset + done));
  }

  /**
   * Writes at the file offset, or under O_APPEND at the end, and advances the offset. A full pipe
   * makes it wait.
   *
   * @param fd an open descriptor
   * @param data the bytes to write
   * @return the number of bytes written, which can be fewer than were given
   * @throws ErrnoException EBADF if {@code fd} is not open for writing; ENOSPC if nothing fits;
   *     EFBIG at or past RLIMIT_FSIZE; EINVAL if the end of the range would pass 2^63 - 1; EPIPE
   *     for a pipe without a reader; ENOMEM if a pipe can get no memory; EAGAIN if it would wait
   *     under O_NONBLOCK; EINTR if interrupted while waiting; EDEADLK if waiting for a mandatory
   *     lock would deadlock
   */
  default int write(int fd, Bytes data) throws ErrnoException {
    throw NotImplemented.call("write");
  }

  /**
   * Writes at the file offset, or under O_APPEND at the end, and advances the offset. A full pipe
   * makes it wait.
   *
   * @param fd an open descriptor
   * @param data the text to write, as UTF-8
   * @return the number of bytes written, which can be fewer than were given
   * @throws ErrnoException EBADF if {@code fd} is not open for writing; ENOSPC if nothing fits;
   *     EFBIG at or past RLIMIT_FSIZE; EINVAL if the end of the range would pass 2^63 - 1; EPIPE
   *     for a pipe without a reader; ENOMEM if a pipe can get no memory; EAGAIN if it would wait
   *     under O_NONBLOCK; EINTR if interrupted while waiting; EDEADLK if waiting for a mandatory
   *     lock would deadlock
   */
  default int write(int fd, String data) throws ErrnoException {
    return write(fd, Bytes.of(data));
  }

  /**
   * Writes at the file offset, or under O_APPEND at the end, and advances the offset. A full pipe
   * makes it wait.
   *
   * @param fd an open descriptor
   * @param from the bytes to write; its position advances past those written
   * @return the number of bytes written, which can be fewer than were given
   * @throws ErrnoException EBADF if {@code fd} is not open for writing; ENOSPC if nothing fits;
   *     EFBIG at or past RLIMIT_FSIZE; EINVAL if the end of the range would pass 2^63 - 1; EPIPE
   *     for a pipe without a reader; ENOMEM if a pipe can get no memory; EAGAIN if it would wait
   *     under O_NONBLOCK; EINTR if interrupted while waiting; EDEADLK if waiting for a mandatory
   *     lock would deadlock
   */
  default int write(int fd, ByteBuffer from) throws ErrnoException {
    int count = write(fd, Bytes.readFrom(from.duplicate()));
    from.position(from.position() + count);
    return count;
  }

  /**
   * Writes at the given position, and leaves the file offset as it is. Under O_APPEND it still
   * appends, as on Linux.
   *
   * @param fd an open descriptor
   * @param data the bytes to write
   * @param offset the position in the file, in bytes
   * @return the number of bytes written, which can be fewer than were given
   * @throws ErrnoException EBADF if {@code fd} is not open for writing; ENOSPC if nothing fits;
   *     EFBIG at or past RLIMIT_FSIZE; ESPIPE for a pipe or terminal; EINVAL if the range is
   *     outside 0 to 2^63 - 1; EAGAIN, EDEADLK or EINTR while meeting a mandatory lock
   */
  default int pwrite(int fd, Bytes data, long offset) throws ErrnoException {
    throw NotImplemented.call("pwrite");
  }

  /**
   * Writes at the given position, and leaves the file offset as it is. Under O_APPEND it still
   * appends, as on Linux.
   *
   * @param fd an open descriptor
   * @param data the text to write, as UTF-8
   * @param offset the position in the file, in bytes
   * @return the number of bytes written, which can be fewer than were given
   * @throws ErrnoException EBADF if {@code fd} is not open for writing; ENOSPC if nothing fits;
   *     EFBIG at or past RLIMIT_FSIZE; ESPIPE for a pipe or terminal; EINVAL if the range is
   *     outside 0 to 2^63 - 1; EAGAIN, EDEADLK or EINTR while meeting a mandatory lock
   */
  default int pwrite(int fd, String data, long offset) throws ErrnoException {
    return pwrite(fd, Bytes.of(data), offset);
  }

  /**
   * Writes at the given position, and leaves the file offset as it is. Under O_APPEND it still
   * appends, as on Linux.
   *
   * @param fd an open descriptor
   * @param from the bytes to write; its position advances past those written
   * @param offset the position in the file, in bytes
   * @return the number of bytes written, which can be fewer than were given
   * @throws ErrnoException EBADF if {@code fd} is not open for writing; ENOSPC if nothing fits;
   *     EFBIG at or past RLIMIT_FSIZE; ESPIPE for a pipe or terminal; EINVAL if the range is
   *     outside 0 to 2^63 - 1; EAGAIN, EDEADLK or EINTR while meeting a mandatory lock
   */
  default int pwrite(int fd, ByteBuffer from, long offset) throws ErrnoException {
    int count = pwrite(fd, Bytes.readFrom(from.duplicate()), offset);
    from.position(from.position() + count);
    return count;
  }

  /**
   * Moves the file offset, which may go past the end of the file.
   *
   * @param fd an open descriptor
   * @param offset the distance in bytes
   * @param whence what the distance is measured from
   * @return the new offset from the start of the file
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; ESPIPE for a
   *     pipe or terminal; EINVAL for a bad {@code whence} or a result outside 0 to 2^63 - 1; ENXIO
   *     if SEEK_DATA or SEEK_HOLE finds nothing
   */
  default long lseek(int fd, long offset, Whence whence) throws ErrnoException {
    throw NotImplemented.call("lseek");
  }

  /**
   * Cuts a file to a length, or extends it with a hole that reads as zeros.
   *
   * @param path the path of the file
   * @param length the new size, in bytes
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file may not be written; EISDIR for
   *     a directory; EINVAL for a negative length or another file that is not regular; EROFS on a
   *     read-only file system; EFBIG past RLIMIT_FSIZE; EDEADLK or EINTR while waiting for a
   *     mandatory lock
   */
  default void truncate(PathName path, long length) throws ErrnoException {
    throw NotImplemented.call("truncate");
  }

  /**
   * Cuts a file to a length, or extends it with a hole that reads as zeros.
   *
   * @param path the path of the file
   * @param length the new size, in bytes
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file may not be written; EISDIR for
   *     a directory; EINVAL for a negative length or another file that is not regular; EROFS on a
   *     read-only file system; EFBIG past RLIMIT_FSIZE; EDEADLK or EINTR while waiting for a
   *     mandatory lock
   */
  default void truncate(String path, long length) throws ErrnoException {
    truncate(PathName.of(path), length);
  }

  /**
   * Cuts an open file to a length, or extends it with a hole that reads as zeros.
   *
   * @param fd an open descriptor
   * @param length the new size, in bytes
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EINVAL for a
   *     negative length, or unless a regular file is open for writing; EFBIG past RLIMIT_FSIZE;
   *     EAGAIN, EDEADLK or EINTR while meeting a mandatory lock
   */
  default void ftruncate(int fd, long length) throws ErrnoException {
    throw NotImplemented.call("ftruncate");
  }

  /**
   * Reserves space for a range of a file, or punches a hole in it.
   *
   * @param fd an open descriptor
   * @param mode none, FALLOC_FL_KEEP_SIZE, or that with FALLOC_FL_PUNCH_HOLE
   * @param offset the first byte of the range
   * @param length the number of bytes in the range
   * @throws ErrnoException EBADF if {@code fd} is not open for writing; EINVAL for a negative
   *     offset or a length that is not positive; EOPNOTSUPP for another mode; ESPIPE for a pipe;
   *     ENODEV for a device; EFBIG past RLIMIT_FSIZE or 2^63 - 1; ENOSPC if the range does not fit
   */
  default void fallocate(int fd, FallocateFlags mode, long offset, long length)
      throws ErrnoException {
    throw NotImplemented.call("fallocate");
  }

  /**
   * Makes a file's data and status durable. To make its name durable, sync its directory too.
   *
   * @param fd an open descriptor
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EINVAL for a
   *     pipe or device
   */
  default void fsync(int fd) throws ErrnoException {
    throw NotImplemented.call("fsync");
  }

  /**
   * Makes a file's data and size durable, but not the rest of its status.
   *
   * @param fd an open descriptor
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EINVAL for a
   *     pipe or device
   */
  default void fdatasync(int fd) throws ErrnoException {
    throw NotImplemented.call("fdatasync");
  }

  /**
   * Makes every change to every file durable.
   *
   * @throws ErrnoException only for the reasons that {@link UnixProcess} gives for every call
   */
  default void sync() throws ErrnoException {
    throw NotImplemented.call("sync");
  }
}
