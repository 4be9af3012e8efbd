package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EFBIG;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENODEV;
import static dev.inodium.vfs.Errno.EOPNOTSUPP;
import static dev.inodium.vfs.Errno.ESPIPE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_KEEP_SIZE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_PUNCH_HOLE;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;

import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.OpenDirectory;
import dev.inodium.kernel.file.OpenPipe;
import dev.inodium.kernel.file.OpenRegularFile;
import dev.inodium.kernel.file.ReadTarget;
import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.path.Walk;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Whence;
import java.nio.ByteBuffer;
import java.util.List;

/** The calls on a file's contents: reading, writing, seeking, resizing and syncing. */
public final class FileIo {
  private final Services services;
  private final Walker walker;

  public FileIo(Services services, Walker walker) {
    this.services = services;
    this.walker = walker;
  }

  /** See read(2). */
  public <T> T read(Task task, int fd, ReadTarget<T> into) throws ErrnoException {
    return read(task, task.descriptors().get(fd), into, Description.CURRENT);
  }

  public <T> T pread(Task task, int fd, ReadTarget<T> into, long offset) throws ErrnoException {
    return read(task, positioned(task, fd, offset), into, offset);
  }

  private static <T> T read(Task task, Description file, ReadTarget<T> into, long at)
      throws ErrnoException {
    requireReadable(file);
    requireInRange(file, at, into.requested());
    return file.read(task, into, at);
  }

  /** For a file that never waits. A destination would be the only object that the read makes. */
  public static int readAtOnce(OpenRegularFile file, ByteBuffer into, long at)
      throws ErrnoException {
    requireReadable(file);
    requireInRange(file, at, into.remaining());
    return file.readNow(into, at);
  }

  /** See write(2). */
  public int write(Task task, int fd, ByteBuffer from) throws ErrnoException {
    return write(task, task.descriptors().get(fd), from, Description.CURRENT);
  }

  public int pwrite(Task task, int fd, ByteBuffer from, long offset) throws ErrnoException {
    return write(task, positioned(task, fd, offset), from, offset);
  }

  public static int write(Task task, Description file, ByteBuffer from, long at)
      throws ErrnoException {
    requireWritable(file, EBADF);
    requireInRange(file, at, from.remaining());
    return file.write(task, from, at);
  }

  /** See lseek(2). */
  public long lseek(Task task, int fd, long distance, Whence whence) throws ErrnoException {
    Description file = task.descriptors().get(fd);
    if (whence == Whence.INVALID) {
      throw EINVAL.because("there is no such whence");
    }
    return requireSeekable(file).seek(distance, whence);
  }

  public List<DirEntry> getdents(Task task, int fd, int bufferSize) throws ErrnoException {
    Description file = task.descriptors().get(fd);
    Walk.requireDirectory(file.entry());
    return ((OpenDirectory) file).next(bufferSize);
  }

  /** See truncate(2). */
  public void truncate(Task task, PathName path, long size) throws ErrnoException {
    Arguments.requireNotNegative(size, "length");
    Entry entry = walker.toTarget(task, path);
    if (!(entry.inode() instanceof RegularFile)) {
      throw notRegular(entry, entry.inode() instanceof Directory ? EISDIR : EINVAL);
    }
    Permissions.require(task.credentials(), entry, Permissions.WRITE);
    OpenRegularFile file = new OpenRegularFile(services, entry, O_WRONLY, task.credentials());
    try {
      file.truncate(task, size, false);
    } finally {
      file.release();
    }
  }

  public void ftruncate(Task task, int fd, long size) throws ErrnoException {
    Arguments.requireNotNegative(size, "length");
    Description file = task.descriptors().get(fd);
    if (!(file instanceof OpenRegularFile regular)) {
      throw notRegular(file.entry(), EINVAL);
    }
    requireWritable(file, EINVAL);
    regular.truncate(task, size, true);
  }

  /** See fallocate(2). */
  public void fallocate(Task task, int fd, FallocateFlags mode, long offset, long length)
      throws ErrnoException {
    Description file = task.descriptors().get(fd);
    if (offset < 0 || length <= 0) {
      throw EINVAL.because("the offset is negative, or the length not positive");
    }
    boolean keepSize = mode.has(FALLOC_FL_KEEP_SIZE);
    FallocateFlags operation = mode.without(FALLOC_FL_KEEP_SIZE);
    if (!isKnownToLinux(operation, keepSize)) {
      throw EOPNOTSUPP.because("there is no mode " + mode);
    }
    requireWritable(file, EBADF);
    if (!(file instanceof OpenRegularFile regular)) {
      throw notRegular(file.entry(), file instanceof OpenPipe ? ESPIPE : ENODEV);
    }
    if (offset + length < 0) {
      throw EFBIG.because("the range ends past 2^63 - 1");
    }
    if (operation.isEmpty()) {
      regular.allocate(task, offset, length, keepSize);
    } else if (operation.equals(FALLOC_FL_PUNCH_HOLE)) {
      regular.punch(task, offset, length);
    } else {
      throw EOPNOTSUPP.because("tmpfs can only allocate and punch holes");
    }
  }

  /** A mode that no file system has is refused before the descriptor's rights are looked at. */
  private static boolean isKnownToLinux(FallocateFlags operation, boolean keepSize) {
    return switch (operation.bits()) {
      case 0, 0x10, 0x40 -> true; // allocate, zero, unshare
      case 0x02 -> keepSize; // punch
      case 0x08, 0x20, 0x80 -> !keepSize; // collapse, insert, write zeroes
      default -> false;
    };
  }

  /**
   * Memory has no disk to wait for, so this matters only to a listener that models one. See
   * fsync(2).
   */
  public void fsync(Task task, int fd, boolean dataOnly) throws ErrnoException {
    Inode inode = task.descriptors().get(fd).inode();
    if (!inode.isStored()) {
      throw EINVAL.because("a pipe or device has nothing to make durable");
    }
    services.tree().announce(listener -> listener.synced(inode, dataOnly));
  }

  public void sync() {
    services.tree().announce(MutationListener::allSynced);
  }

  private static Description positioned(Task task, int fd, long offset) throws ErrnoException {
    Arguments.requireNotNegative(offset, "offset");
    return requireSeekable(task.descriptors().get(fd));
  }

  private static Description requireSeekable(Description file) throws ErrnoException {
    if (!file.isSeekable()) {
      throw ESPIPE.because("the bytes of a pipe or terminal have no offsets");
    }
    return file;
  }

  private static void requireReadable(Description file) throws ErrnoException {
    if (!file.flags().readable()) {
      throw EBADF.because("the descriptor is not open for reading");
    }
  }

  private static void requireWritable(Description file, Errno otherwise) throws ErrnoException {
    if (!file.flags().writable()) {
      throw otherwise.because("the descriptor is not open for writing");
    }
  }

  private static void requireInRange(Description file, long at, int count) throws ErrnoException {
    if ((at == Description.CURRENT ? file.offset() : at) + count < 0) {
      throw EINVAL.because("the offset and the count add up to more than 2^63 - 1");
    }
  }

  private static ErrnoException notRegular(Entry entry, Errno errno) {
    return errno.because(entry + " is not a regular file");
  }
}
