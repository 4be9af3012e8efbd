package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENFILE;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_NOATIME;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.DescriptorTable;
import dev.inodium.kernel.file.OpenPipe;
import dev.inodium.kernel.file.OpenRegularFile;
import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Fifo;
import dev.inodium.kernel.inode.Namespace;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PipeEnds;

/** The calls that work on the descriptor table and on flags: dup, fcntl and pipe. */
public final class Descriptors {
  private static final OpenFlags SETTABLE = O_APPEND.or(O_NONBLOCK).or(O_NOATIME).or(O_DIRECT);

  private final Services services;
  private final Volume pipes;

  public Descriptors(Services services, Volume pipes) {
    this.services = services;
    this.pipes = pipes;
  }

  /** See dup(2). */
  public int dup(Task task, int fd) throws ErrnoException {
    DescriptorTable table = task.descriptors();
    Description file = table.getAny(fd);
    return table.install(table.reserve(0), file, false);
  }

  public int dupFrom(Task task, int fd, int lowest, boolean closeOnExec) throws ErrnoException {
    DescriptorTable table = task.descriptors();
    Description file = table.getAny(fd);
    requireBelowLimit(table, lowest, EINVAL);
    return table.install(table.reserve(lowest), file, closeOnExec);
  }

  public int dup2(Task task, int fd, int newFd) throws ErrnoException {
    if (fd != newFd) {
      return dup3(task, fd, newFd, O_RDONLY);
    }
    task.descriptors().getAny(fd);
    return fd;
  }

  public int dup3(Task task, int fd, int newFd, OpenFlags flags) throws ErrnoException {
    DescriptorTable table = task.descriptors();
    Arguments.requireOnly(flags, O_CLOEXEC);
    if (fd == newFd) {
      throw EINVAL.because("the two descriptors are the same");
    }
    requireBelowLimit(table, newFd, EBADF);
    return table.replace(newFd, table.getAny(fd), flags.has(O_CLOEXEC));
  }

  private static void requireBelowLimit(DescriptorTable table, int fd, Errno otherwise)
      throws ErrnoException {
    if (fd < 0 || fd >= table.limit()) {
      throw otherwise.because(
          "a new descriptor must be at least 0 and below the limit of " + table.limit());
    }
  }

  public boolean closesOnExec(Task task, int fd) throws ErrnoException {
    task.descriptors().getAny(fd);
    return task.descriptors().closesOnExec(fd);
  }

  public void setCloseOnExec(Task task, int fd, boolean closes) throws ErrnoException {
    task.descriptors().getAny(fd);
    task.descriptors().setCloseOnExec(fd, closes);
  }

  /**
   * The flags belong to the description, so every descriptor that shares it sees the change. See
   * fcntl(2).
   */
  public void setStatusFlags(Task task, int fd, OpenFlags flags) throws ErrnoException {
    Description file = task.descriptors().get(fd);
    if (flags.has(O_NOATIME) && !file.flags().has(O_NOATIME)) {
      Permissions.requireOwner(task.credentials(), file.entry(), "use O_NOATIME");
    }
    if (flags.has(O_DIRECT) && !(file instanceof OpenRegularFile || file instanceof OpenPipe)) {
      throw EINVAL.because("only a regular file or a pipe takes O_DIRECT");
    }
    file.setFlags(file.flags().without(SETTABLE).or(flags.and(SETTABLE)));
  }

  /** See pipe(2). */
  public PipeEnds pipe(Task task, OpenFlags flags) throws ErrnoException {
    Arguments.requireOnly(flags, O_CLOEXEC.or(O_NONBLOCK).or(O_DIRECT));
    services.memory().requireRoom(ENFILE);
    DescriptorTable table = task.descriptors();
    Credentials who = task.credentials();
    Namespace names = services.tree().names();
    Entry entry =
        names.createUnnamed(null, new Fifo(names.birth(pipes, 0600, who.uid(), who.gid())));
    Description reader = new OpenPipe(services, entry, flags.and(O_NONBLOCK), who);
    Description writer = new OpenPipe(services, entry, flags.or(O_WRONLY), who);
    names.release(entry);
    try {
      int readFd = table.reserve(0);
      try {
        int writeFd = table.install(table.reserve(0), writer, flags.has(O_CLOEXEC));
        return new PipeEnds(table.install(readFd, reader, flags.has(O_CLOEXEC)), writeFd);
      } finally {
        table.unreserve(readFd);
      }
    } finally {
      reader.release();
      writer.release();
    }
  }
}
