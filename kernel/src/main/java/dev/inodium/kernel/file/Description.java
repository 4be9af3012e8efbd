package dev.inodium.kernel.file;

import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_NOATIME;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Whence;
import java.nio.ByteBuffer;

/**
 * An open file description. This class is all that O_PATH gives; each kind of file adds its way of
 * reading, writing and seeking. See "Open file descriptions" in open(2).
 */
public sealed class Description implements LockOwner
    permits OpenRegularFile, OpenDirectory, OpenPipe, OpenDevice, OpenTerminal {
  /** Roughly what a description and its descriptor take on the heap. */
  public static final int HEAP_BYTES = 64;

  /** Given in place of an offset, means the description's own. */
  public static final long CURRENT = -1;

  /** What open keeps of its flags. The others only steer the call. */
  private static final OpenFlags KEPT =
      new OpenFlags(3)
          .or(O_APPEND)
          .or(O_NONBLOCK)
          .or(O_SYNC)
          .or(O_DIRECT)
          .or(O_TMPFILE)
          .or(O_NOFOLLOW)
          .or(O_NOATIME)
          .or(O_PATH);

  final Services services;
  private final Entry entry;
  private final Credentials opener;
  private OpenFlags flags;
  long offset;

  /** Descriptors in all processes, and calls in progress. The opening call has the first. */
  private int references = 1;

  public Description(Services services, Entry entry, OpenFlags flags, Credentials opener) {
    this.services = services;
    this.entry = entry;
    this.flags = flags.and(KEPT);
    this.opener = opener;
    services.tree().names().hold(entry);
    services.memory().add(HEAP_BYTES);
  }

  public final Entry entry() {
    return entry;
  }

  public final Inode inode() {
    return entry.inode();
  }

  public final Credentials opener() {
    return opener;
  }

  public final OpenFlags flags() {
    return flags;
  }

  public final void setFlags(OpenFlags flags) {
    this.flags = flags;
  }

  public final long offset() {
    return offset;
  }

  public final int references() {
    return references;
  }

  @Override
  public final int pid() {
    return -1;
  }

  public final void retain() {
    references++;
  }

  /** Drops a reference. With the last go the description's own locks and its hold on the inode. */
  public final void release() {
    if (--references == 0) {
      if (inode().isLocked()) {
        inode().locks().release(this, services.memory());
      }
      closed();
      services.tree().names().release(entry);
      services.memory().add(-HEAP_BYTES);
    }
  }

  void closed() {}

  /** Whether bytes have positions, so that lseek, pread and pwrite make sense. */
  public boolean isSeekable() {
    return true;
  }

  /** Reads at the offset {@code at}, or at {@link #CURRENT}. */
  public <T> T read(Caller caller, ReadTarget<T> into, long at) throws ErrnoException {
    throw onlyPath();
  }

  /** Writes at the offset {@code at}, or at {@link #CURRENT}. */
  public int write(Caller caller, ByteBuffer from, long at) throws ErrnoException {
    throw onlyPath();
  }

  public long seek(long distance, Whence whence) throws ErrnoException {
    throw onlyPath();
  }

  public static ErrnoException onlyPath() {
    return EBADF.because("the descriptor was opened with O_PATH, which only marks a place");
  }

  final long moveTo(long position) throws ErrnoException {
    // A sum that overflows is negative too.
    if (position < 0) {
      throw EINVAL.because("an offset lies between 0 and 2^63 - 1");
    }
    offset = position;
    return position;
  }

  final void noteAccess() {
    if (!flags.has(O_NOATIME)) {
      services.tree().attributes().accessed(inode());
    }
  }

  /** For a call that would have to wait: fails it if the description forbids that. */
  final void requireMayWait(String because) throws ErrnoException {
    if (flags.has(O_NONBLOCK)) {
      throw EAGAIN.because(because + ", and O_NONBLOCK forbids waiting");
    }
  }
}
