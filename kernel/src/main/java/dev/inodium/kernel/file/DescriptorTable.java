package dev.inodium.kernel.file;

import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EMFILE;
import static dev.inodium.vfs.Errno.ENOMEM;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.lock.LockOwner;
import dev.inodium.kernel.machine.Memory;
import dev.inodium.vfs.ErrnoException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One process's descriptors. Each refers to a description and has one flag of its own,
 * close-on-exec.
 */
public final class DescriptorTable {
  private final LockOwner process;
  private final Memory memory;
  private @Nullable Description[] files = new Description[8];

  /** Also has the numbers that an open has taken and not yet filled. */
  private final BitSet taken = new BitSet();

  private final BitSet closeOnExec = new BitSet();

  /** No number below this is free. */
  private int searchFrom;

  private int count;
  private int limit = 1024;

  public DescriptorTable(LockOwner process, Memory memory) {
    this.process = process;
    this.memory = memory;
    memory.add(heapBytes());
  }

  /** RLIMIT_NOFILE. */
  public int limit() {
    return limit;
  }

  public void setLimit(int limit) {
    this.limit = limit;
  }

  public long heapBytes() {
    return 512 + 5L * files.length;
  }

  public @Nullable Description find(int fd) {
    return fd >= 0 && fd < files.length ? files[fd] : null;
  }

  /** The description, even one of O_PATH. */
  public Description getAny(int fd) throws ErrnoException {
    Description file = find(fd);
    if (file == null) {
      throw EBADF.because("descriptor " + fd + " is not open");
    }
    return file;
  }

  /** The description, which must really be open on its file. */
  public Description get(int fd) throws ErrnoException {
    Description file = getAny(fd);
    if (file.flags().has(O_PATH)) {
      throw Description.onlyPath();
    }
    return file;
  }

  /** The open descriptors, in order. */
  public int[] numbers() {
    int[] open = new int[count];
    int found = 0;
    for (int fd = taken.nextSetBit(0); fd >= 0; fd = taken.nextSetBit(fd + 1)) {
      if (files[fd] != null) {
        open[found++] = fd;
      }
    }
    return Arrays.copyOf(open, found);
  }

  /**
   * Takes the lowest free number from {@code lowest} on, to be filled by {@link #install} or given
   * back by {@link #unreserve}.
   */
  public int reserve(int lowest) throws ErrnoException {
    // A table without gaps need not be searched.
    int fd = taken.nextClearBit(Math.max(lowest, count == taken.length() ? count : searchFrom));
    if (fd >= limit) {
      throw EMFILE.because("no descriptor is free below the limit of " + limit);
    }
    growTo(fd);
    take(fd);
    searchFrom = lowest <= searchFrom ? fd + 1 : searchFrom;
    return fd;
  }

  /** Gives a number back unless it has been filled. */
  public void unreserve(int fd) {
    if (files[fd] == null) {
      count -= taken.get(fd) ? 1 : 0;
      taken.clear(fd);
      searchFrom = Math.min(searchFrom, fd);
    }
  }

  /** Fills a reserved number, adding a reference to the description. */
  public int install(int fd, Description file, boolean closesOnExec) {
    file.retain();
    files[fd] = file;
    closeOnExec.set(fd, closesOnExec);
    return fd;
  }

  /**
   * As dup2: puts the description under a chosen number, closing what was there in the same step.
   */
  public int replace(int fd, Description file, boolean closesOnExec) throws ErrnoException {
    Description old = find(fd);
    if (old == null && taken.get(fd)) {
      throw EBUSY.because("a waiting open has taken descriptor " + fd);
    }
    growTo(fd);
    take(fd);
    install(fd, file, closesOnExec);
    if (old != null) {
      letGo(old);
    }
    return fd;
  }

  /**
   * Gives the descriptor a description of its own without O_SYNC. Unlike a close, it keeps locks.
   */
  public void detachFromSync(int fd) {
    if (find(fd) instanceof OpenRegularFile old) {
      files[fd] =
          new OpenRegularFile(old.services, old.entry(), old.flags().without(O_SYNC), old.opener());
      old.release();
    }
  }

  public void close(int fd) throws ErrnoException {
    close(fd, getAny(fd));
  }

  private void close(int fd, Description file) {
    files[fd] = null;
    unreserve(fd);
    letGo(file);
  }

  /**
   * Closing any descriptor of a file drops all the process's record locks on it, however they were
   * taken.
   */
  private void letGo(Description file) {
    if (file.inode().isLocked() && !file.flags().has(O_PATH)) {
      file.inode().locks().release(process, memory);
    }
    file.release();
  }

  public boolean closesOnExec(int fd) {
    return closeOnExec.get(fd);
  }

  public void setCloseOnExec(int fd, boolean closes) {
    closeOnExec.set(fd, closes);
  }

  public void closeForExec() {
    for (int fd : numbers()) {
      if (closeOnExec.get(fd)) {
        close(fd, requireNonNull(files[fd]));
      }
    }
  }

  /** Closes everything, as the process ends. */
  public void discard() {
    for (int fd : numbers()) {
      close(fd, requireNonNull(files[fd]));
    }
    memory.add(-heapBytes());
  }

  /** Fills this new table as fork does. */
  public void inherit(DescriptorTable parent) {
    limit = parent.limit;
    if (parent.files.length > files.length) {
      resize(parent.files.length);
    }
    for (int fd : parent.numbers()) {
      take(fd);
      install(fd, requireNonNull(parent.files[fd]), parent.closeOnExec.get(fd));
    }
  }

  private void take(int fd) {
    count += taken.get(fd) ? 0 : 1;
    taken.set(fd);
  }

  private void growTo(int fd) throws ErrnoException {
    if (fd >= files.length) {
      memory.requireReserve(ENOMEM);
      resize(Integer.highestOneBit(fd) * 2);
    }
  }

  private void resize(int length) {
    memory.add(-heapBytes());
    files = Arrays.copyOf(files, length);
    memory.add(heapBytes());
  }
}
