package dev.inodium.conformance.host;

import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENOTTY;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.Whence;
import java.util.List;
import java.util.Optional;

/** The calls on descriptors and their files, made by a real process. */
abstract class HostFiles implements UnixProcess {
  private static final int F_DUPFD = 0;
  private static final int F_GETFD = 1;
  private static final int F_SETFD = 2;
  private static final int F_GETFL = 3;
  private static final int F_SETFL = 4;
  private static final int F_GETLK = 5;
  private static final int F_SETLK = 6;
  private static final int F_SETLKW = 7;
  private static final int F_OFD_GETLK = 36;
  private static final int F_OFD_SETLK = 37;
  private static final int F_OFD_SETLKW = 38;
  private static final int F_DUPFD_CLOEXEC = 1030;
  private static final int TCGETS = 0x5401;
  private static final OpenFlags O_LARGEFILE = new OpenFlags(0100000);
  private static final OpenFlags O_ASYNC = new OpenFlags(020000);

  final Jail jail;
  final WorkerChannel line;

  HostFiles(Jail jail, WorkerChannel line) {
    this.jail = jail;
    this.line = line;
  }

  /**
   * Keeps scripts away from the backend's own descriptors, by putting in their place numbers that
   * are never open.
   */
  final int fd(int fd) {
    return fd >= jail.supervisor.hiddenFd() && fd <= jail.supervisor.hiddenFd() + 1 ? fd + 2 : fd;
  }

  @Override
  public int openat(int dirfd, PathName path, OpenFlags flags, Mode mode) throws ErrnoException {
    return line.waiting(Math::toIntExact, Sys.OPENAT, fd(dirfd), path, flags, mode);
  }

  @Override
  public void close(int fd) throws ErrnoException {
    line.call(Sys.CLOSE, fd(fd));
  }

  @Override
  public Bytes read(int fd, int count) throws ErrnoException {
    return receive(Sys.READ, fd, count, 0);
  }

  @Override
  public Bytes pread(int fd, int count, long offset) throws ErrnoException {
    return receive(Sys.PREAD, fd, count, offset);
  }

  @Override
  public int write(int fd, Bytes data) throws ErrnoException {
    return send(Sys.WRITE, fd, data, 0);
  }

  @Override
  public int pwrite(int fd, Bytes data, long offset) throws ErrnoException {
    return send(Sys.PWRITE, fd, data, offset);
  }

  @Override
  public long lseek(int fd, long offset, Whence whence) throws ErrnoException {
    return line.call(Sys.LSEEK, fd(fd), offset, whence);
  }

  @Override
  public void truncate(PathName path, long length) throws ErrnoException {
    line.call(Sys.TRUNCATE, path, length);
  }

  @Override
  public void ftruncate(int fd, long length) throws ErrnoException {
    line.call(Sys.FTRUNCATE, fd(fd), length);
  }

  @Override
  public void fallocate(int fd, FallocateFlags mode, long offset, long length)
      throws ErrnoException {
    line.call(Sys.FALLOCATE, fd(fd), mode, offset, length);
  }

  @Override
  public void fsync(int fd) throws ErrnoException {
    line.call(Sys.FSYNC, fd(fd));
  }

  @Override
  public void fdatasync(int fd) throws ErrnoException {
    line.call(Sys.FDATASYNC, fd(fd));
  }

  /** The real call would flush the machine's disks, and does nothing to a tmpfs. */
  @Override
  public void sync() throws ErrnoException {
    line.call(Sys.GETPID);
  }

  @Override
  public int dup(int fd) throws ErrnoException {
    return (int) line.call(Sys.DUP, fd(fd));
  }

  @Override
  public int dup2(int fd, int newFd) throws ErrnoException {
    return (int) line.call(Sys.DUP2, fd(fd), fd(newFd));
  }

  @Override
  public int dup3(int fd, int newFd, OpenFlags flags) throws ErrnoException {
    return (int) line.call(Sys.DUP3, fd(fd), fd(newFd), flags);
  }

  @Override
  public int fcntlDupFd(int fd, int lowest) throws ErrnoException {
    return (int) line.call(Sys.FCNTL, fd(fd), F_DUPFD, lowest);
  }

  @Override
  public int fcntlDupFdCloexec(int fd, int lowest) throws ErrnoException {
    return (int) line.call(Sys.FCNTL, fd(fd), F_DUPFD_CLOEXEC, lowest);
  }

  @Override
  public boolean fcntlGetFd(int fd) throws ErrnoException {
    return line.call(Sys.FCNTL, fd(fd), F_GETFD) != 0;
  }

  @Override
  public void fcntlSetFd(int fd, boolean closeOnExec) throws ErrnoException {
    line.call(Sys.FCNTL, fd(fd), F_SETFD, closeOnExec ? 1 : 0);
  }

  @Override
  public OpenFlags fcntlGetFl(int fd) throws ErrnoException {
    return new OpenFlags((int) line.call(Sys.FCNTL, fd(fd), F_GETFL)).without(O_LARGEFILE);
  }

  /** On a terminal, O_ASYNC would have input kill the process. */
  @Override
  public void fcntlSetFl(int fd, OpenFlags flags) throws ErrnoException {
    line.call(Sys.FCNTL, fd(fd), F_SETFL, flags.without(O_ASYNC));
  }

  @Override
  public PipeEnds pipe2(OpenFlags flags) throws ErrnoException {
    return line.struct(
        ends -> new PipeEnds(ends.getInt(0), ends.getInt(4)), Sys.PIPE2, Mailbox.DATA, flags);
  }

  @Override
  public boolean isatty(int fd) throws ErrnoException {
    try {
      return line.call(Sys.IOCTL, fd(fd), TCGETS, Mailbox.DATA) == 0;
    } catch (ErrnoException e) {
      if (e.errno() == ENOTTY || e.errno() == EINVAL) {
        return false;
      }
      throw e;
    }
  }

  @Override
  public List<DirEntry> getdents(int fd, int bufferSize) throws ErrnoException {
    return line.filled(
        Structs::dirents, Sys.GETDENTS, fd(fd), Mailbox.DATA, Math.min(bufferSize, MAX_READ));
  }

  @Override
  public Optional<HeldLock> fcntlGetLk(int fd, LockRequest lock) throws ErrnoException {
    return testLock(fd, F_GETLK, lock);
  }

  @Override
  public void fcntlSetLk(int fd, LockRequest lock) throws ErrnoException {
    line.call(Sys.FCNTL, fd(fd), F_SETLK, Structs.flock(lock));
  }

  @Override
  public void fcntlSetLkW(int fd, LockRequest lock) throws ErrnoException {
    line.waiting(Math::toIntExact, Sys.FCNTL, fd(fd), F_SETLKW, Structs.flock(lock));
  }

  @Override
  public Optional<HeldLock> fcntlOfdGetLk(int fd, LockRequest lock) throws ErrnoException {
    return testLock(fd, F_OFD_GETLK, lock);
  }

  @Override
  public void fcntlOfdSetLk(int fd, LockRequest lock) throws ErrnoException {
    line.call(Sys.FCNTL, fd(fd), F_OFD_SETLK, Structs.flock(lock));
  }

  @Override
  public void fcntlOfdSetLkW(int fd, LockRequest lock) throws ErrnoException {
    line.waiting(Math::toIntExact, Sys.FCNTL, fd(fd), F_OFD_SETLKW, Structs.flock(lock));
  }

  @Override
  public void flock(int fd, FlockFlags operation) throws ErrnoException {
    line.waiting(Math::toIntExact, Sys.FLOCK, fd(fd), operation);
  }

  private Bytes receive(Sys sys, int fd, int count, long offset) throws ErrnoException {
    if (count < 0) {
      throw new IllegalArgumentException("cannot read " + count + " bytes");
    }
    Mailbox mailbox = line.worker.mailbox;
    // The kernel gets the true count to check, and stops copying at the page that it may not touch.
    if (count > MAX_READ) {
      line.call(Sys.MPROTECT, mailbox.guardAddress(), Mailbox.GUARD_SIZE, 0);
    }
    return line.waiting(
        length -> Bytes.readFrom(mailbox.data((int) length)),
        sys,
        fd(fd),
        Mailbox.DATA,
        count,
        offset);
  }

  private int send(Sys sys, int fd, Bytes data, long offset) throws ErrnoException {
    return line.alone(
        () -> line.waiting(Math::toIntExact, sys, fd(fd), Mailbox.DATA, stage(data), offset));
  }

  /** Copies as much as fits to the data area, and returns how much that is. */
  final int stage(Bytes data) {
    int length = Math.min(data.length(), MAX_READ);
    line.worker.mailbox.data(length).put(data.asBuffer().limit(length));
    return length;
  }

  private Optional<HeldLock> testLock(int fd, int command, LockRequest lock) throws ErrnoException {
    return line.alone(
        () -> {
          stage(Bytes.readFrom(Structs.flock(lock)));
          return line.struct(
              found -> Structs.heldLock(found, jail::scriptPid),
              Sys.FCNTL,
              fd(fd),
              command,
              Mailbox.DATA);
        });
  }
}
