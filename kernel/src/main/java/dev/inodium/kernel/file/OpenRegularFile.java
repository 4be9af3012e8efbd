package dev.inodium.kernel.file;

import static dev.inodium.vfs.Errno.EFBIG;
import static dev.inodium.vfs.Errno.ENXIO;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_DATA;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_HOLE;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.SetId;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.lock.Range;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.ProcessCalls;
import dev.inodium.vfs.Whence;
import java.nio.ByteBuffer;

/** A description of a regular file. */
public final class OpenRegularFile extends Description {
  private final RegularFile file;

  public OpenRegularFile(Services services, Entry entry, OpenFlags flags, Credentials opener) {
    super(services, entry, flags, opener);
    file = (RegularFile) entry.inode();
    if (flags.writable()) {
      file.countWriter(1);
    }
  }

  @Override
  void closed() {
    if (flags().writable()) {
      file.countWriter(-1);
    }
  }

  @Override
  public <T> T read(Caller caller, ReadTarget<T> into, long at) throws ErrnoException {
    if (mayWait()) {
      return whenUnlocked(caller, F_RDLCK, startOfRead(at), into.requested(), () -> fill(into, at));
    }
    return fill(into, at);
  }

  private <T> T fill(ReadTarget<T> into, long at) {
    readNow(into.room(available(at, into.capacity())), at);
    return into.result();
  }

  /** Whether an access may have to wait for a lock. */
  public boolean mayWait() {
    return file.hasMandatoryLocks();
  }

  /** Reads without regard to mandatory locks. */
  public int readNow(ByteBuffer into, long at) {
    int count = available(at, into.remaining());
    file.read(startOfRead(at), into, count);
    offset += at == CURRENT ? count : 0;
    noteAccess();
    return count;
  }

  private long startOfRead(long at) {
    return at == CURRENT ? offset : at;
  }

  private int available(long at, int most) {
    return (int) Math.max(0, Math.min(most, file.size() - startOfRead(at)));
  }

  @Override
  public int write(Caller caller, ByteBuffer from, long at) throws ErrnoException {
    if (mayWait()) {
      return whenUnlocked(
          caller, F_WRLCK, startOfWrite(at), from.remaining(), () -> writeNow(caller, from, at));
    }
    return writeNow(caller, from, at);
  }

  /**
   * Finding the end and writing there are one step under the kernel's lock, which is O_APPEND's
   * promise.
   */
  private long startOfWrite(long at) {
    return flags().has(O_APPEND) ? file.size() : at == CURRENT ? offset : at;
  }

  private int writeNow(Caller caller, ByteBuffer from, long at) throws ErrnoException {
    if (!from.hasRemaining()) {
      return 0;
    }
    long start = startOfWrite(at);
    long limit =
        caller.fileSizeLimit() == ProcessCalls.RLIM_INFINITY
            ? Long.MAX_VALUE
            : caller.fileSizeLimit();
    if (start >= limit) {
      throw tooLarge(limit);
    }
    dropSetId(caller);
    int count =
        services
            .tree()
            .contents()
            .write(entry(), start, from, (int) Math.min(from.remaining(), limit - start));
    offset = at == CURRENT ? start + count : offset;
    if (flags().has(O_DSYNC)) {
      services
          .tree()
          .announce(listener -> listener.rangeSynced(file, start, count, !flags().has(O_SYNC)));
    }
    return count;
  }

  @Override
  public long seek(long distance, Whence whence) throws ErrnoException {
    return moveTo(
        switch (whence) {
          case SEEK_CUR -> offset + distance;
          case SEEK_END -> file.size() + distance;
          case SEEK_DATA -> requireInFile(file.nextData(requireInFile(distance)));
          case SEEK_HOLE -> file.nextHole(requireInFile(distance));
          default -> distance;
        });
  }

  private long requireInFile(long position) throws ErrnoException {
    if (position < 0 || position >= file.size()) {
      throw ENXIO.because("there is no more data from that offset on");
    }
    return position;
  }

  /** Sets the size. With {@code alwaysStamp} the times change even if nothing else does. */
  public void truncate(Caller caller, long size, boolean alwaysStamp) throws ErrnoException {
    LockWait.Action<Integer> resize =
        () -> {
          requireMayGrowTo(caller, size);
          dropSetId(caller);
          services.tree().contents().resize(entry(), size, alwaysStamp);
          return 0;
        };
    if (mayWait()) {
      whenUnlocked(
          caller, F_WRLCK, Math.min(size, file.size()), Math.abs(size - file.size()), resize);
    } else {
      resize.run();
    }
  }

  public void allocate(Caller caller, long start, long count, boolean keepSize)
      throws ErrnoException {
    requireMayGrowTo(caller, start + count);
    services.tree().contents().allocate(entry(), start, count, keepSize ? 0 : start + count);
    dropSetId(caller);
  }

  public void punch(Caller caller, long start, long count) {
    services.tree().contents().punch(entry(), start, count);
    dropSetId(caller);
  }

  private void requireMayGrowTo(Caller caller, long size) throws ErrnoException {
    if (size > file.size() && Long.compareUnsigned(size, caller.fileSizeLimit()) > 0) {
      throw tooLarge(caller.fileSizeLimit());
    }
  }

  private static ErrnoException tooLarge(long limit) {
    return EFBIG.because("this process may not write past offset " + limit);
  }

  private void dropSetId(Caller caller) {
    services
        .tree()
        .attributes()
        .clearModeBits(entry(), SetId.lostByWriting(caller.credentials(), file));
  }

  /** Under mandatory locking, an access behaves as if it took a lock on its bytes for a moment. */
  private <T> T whenUnlocked(
      Caller caller, LockType type, long start, long count, LockWait.Action<T> action)
      throws ErrnoException {
    if (count == 0 || !caller.obeysMandatoryLocks()) {
      return action.run();
    }
    Range touched =
        new Range(caller, type, start, start + Math.min(count - 1, Long.MAX_VALUE - start));
    return services
        .waits()
        .complete(
            caller,
            new LockWait<>(
                this, file.locks().records(), touched, this, !flags().has(O_NONBLOCK), action));
  }
}
