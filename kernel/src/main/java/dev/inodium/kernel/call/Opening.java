package dev.inodium.kernel.call;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENFILE;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NOATIME;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;

import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.access.ProtectedRules;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.FileWait;
import dev.inodium.kernel.file.OpenPipe;
import dev.inodium.kernel.file.OpenRegularFile;
import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.inode.Symlink;
import dev.inodium.kernel.lock.Range;
import dev.inodium.kernel.path.LastComponent;
import dev.inodium.kernel.path.Walk;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.kernel.wait.Channel;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** open(2): from a path to a new description under the lowest free descriptor. */
public final class Opening {
  private static final OpenFlags WITH_PATH = O_PATH.or(O_DIRECTORY).or(O_NOFOLLOW).or(O_CLOEXEC);
  // O_TMPFILE and O_SYNC each include an older flag, for kernels that did not know them.
  private static final OpenFlags TMPFILE_BIT = O_TMPFILE.without(O_DIRECTORY);
  private static final OpenFlags SYNC_BIT = O_SYNC.without(O_DSYNC);

  private final Services services;
  private final Walker walker;
  private final ProtectedRules protectedRules;
  private final Creating creating;
  private final Drivers drivers;

  public Opening(
      Services services,
      Walker walker,
      ProtectedRules protectedRules,
      Creating creating,
      Drivers drivers) {
    this.services = services;
    this.walker = walker;
    this.protectedRules = protectedRules;
    this.creating = creating;
    this.drivers = drivers;
  }

  public int open(Task task, int dirfd, PathName path, OpenFlags given, Mode mode)
      throws ErrnoException {
    OpenFlags flags = validated(given);
    Walk.requireWellFormed(path);
    int fd = task.descriptors().reserve(0);
    Description file;
    try {
      services.memory().requireReserve(ENFILE);
      file =
          flags.has(O_CREAT)
              ? openOrCreate(task, dirfd, path, flags, mode)
              : openExisting(task, dirfd, path, flags, mode);
    } catch (ErrnoException e) {
      task.descriptors().unreserve(fd);
      throw e;
    }
    try {
      return file instanceof OpenPipe end
          ? services.waits().complete(task, new Rendezvous(task, fd, end, flags))
          : install(task, fd, file, flags);
    } finally {
      file.release();
    }
  }

  private static OpenFlags validated(OpenFlags given) throws ErrnoException {
    OpenFlags flags = given.has(O_PATH) ? given.and(WITH_PATH) : given;
    if (flags.has(O_CREAT) && flags.has(O_DIRECTORY)) {
      throw EINVAL.because("open cannot create a directory");
    }
    if (flags.has(TMPFILE_BIT) && (!flags.has(O_DIRECTORY) || flags.accessMode().isEmpty())) {
      throw EINVAL.because("O_TMPFILE needs O_WRONLY or O_RDWR");
    }
    return flags.has(SYNC_BIT) ? flags.or(O_DSYNC) : flags;
  }

  private Description openExisting(Task task, int dirfd, PathName path, OpenFlags flags, Mode mode)
      throws ErrnoException {
    Entry entry =
        walker.toTarget(
            task, dirfd, path, flags.has(O_NOFOLLOW) ? AT_SYMLINK_NOFOLLOW : AtFlags.NONE);
    if (flags.has(O_DIRECTORY)) {
      Walk.requireDirectory(entry);
    }
    if (flags.has(O_TMPFILE)) {
      return openUnnamed(task, Walk.requireDirectory(entry), flags, mode);
    }
    return flags.has(O_PATH)
        ? drivers.open(entry, flags, task.credentials())
        : openChecked(task, entry, flags);
  }

  /**
   * A link in the last component is followed, even to create its target, unless O_EXCL or
   * O_NOFOLLOW is given.
   */
  private Description openOrCreate(Task task, int dirfd, PathName path, OpenFlags flags, Mode mode)
      throws ErrnoException {
    Walk walk = walker.walk(task);
    LastComponent last = walk.toLastComponent(dirfd, path);
    while (true) {
      if (last.kind() == LastComponent.Kind.NAME && last.trailingSlash()) {
        throw EISDIR.because("a trailing slash asks for a directory, which open cannot create");
      }
      if (last.kind() == LastComponent.Kind.NAME && last.find() == null) {
        // The mode is for later opens: the creator gets what it asked for.
        return drivers.open(creating.regularFile(task, last, mode), flags, task.credentials());
      }
      Entry entry = walk.step(last);
      if (flags.has(O_EXCL)) {
        throw last.exists();
      }
      if (!(entry.inode() instanceof Symlink) || flags.has(O_NOFOLLOW)) {
        if (entry.inode() instanceof Directory) {
          throw EISDIR.because("O_CREAT found " + entry + ", a directory");
        }
        protectedRules.requireMayReuse(task.credentials(), last.parent(), entry);
        return openChecked(task, entry, flags);
      }
      last = walk.throughLastLink(last, entry);
    }
  }

  private Description openUnnamed(Task task, Directory parent, OpenFlags flags, Mode mode)
      throws ErrnoException {
    Entry entry = creating.unnamedFile(task, parent, mode, !flags.has(O_EXCL));
    try {
      return drivers.open(entry, flags, task.credentials());
    } finally {
      services.tree().names().release(entry);
    }
  }

  private Description openChecked(Task task, Entry entry, OpenFlags flags) throws ErrnoException {
    Inode inode = entry.inode();
    // Access mode 3 needs both rights and gives neither.
    int rights =
        (flags.accessMode().equals(O_WRONLY) ? 0 : Permissions.READ)
            | (flags.accessMode().isEmpty() && !flags.has(O_TRUNC) ? 0 : Permissions.WRITE);
    if (inode instanceof Symlink) {
      throw ELOOP.because(entry + " is a symbolic link, and O_NOFOLLOW was given");
    }
    if (inode instanceof Directory && (rights & Permissions.WRITE) != 0) {
      throw EISDIR.because(entry + " is a directory, which cannot be opened for writing");
    }
    if (inode.type().isDevice() && !inode.volume().allowsDevices()) {
      throw EACCES.because("the file system is mounted nodev");
    }
    Permissions.require(task.credentials(), entry, rights);
    if (flags.has(O_NOATIME)) {
      Permissions.requireOwner(task.credentials(), entry, "use O_NOATIME");
    }
    boolean truncates = flags.has(O_TRUNC) && inode instanceof RegularFile;
    if (truncates && ((RegularFile) inode).hasMandatoryLocks()) {
      requireNoMandatoryLock(task, inode);
    }
    Description file = drivers.open(entry, flags, task.credentials());
    if (truncates) {
      ((OpenRegularFile) file).truncate(task, 0, true);
    }
    return file;
  }

  private static void requireNoMandatoryLock(Task task, Inode inode) throws ErrnoException {
    Range held =
        inode.locks().records().conflict(new Range(task, F_WRLCK, 0, Long.MAX_VALUE), task);
    if (held != null) {
      throw EAGAIN.because("O_TRUNC never waits for a mandatory lock, and " + held);
    }
  }

  private static int install(Task task, int fd, Description file, OpenFlags flags)
      throws ErrnoException {
    if (flags.has(O_DIRECT) && !(file instanceof OpenRegularFile)) {
      task.descriptors().unreserve(fd);
      throw EINVAL.because("only a regular file can be opened with O_DIRECT");
    }
    return task.descriptors().install(fd, file, flags.has(O_CLOEXEC));
  }

  /** Opening one end of a FIFO waits for the other. See fifo(7). */
  private static final class Rendezvous extends FileWait<Integer> {
    private final Task task;
    private final int fd;
    private final OpenFlags flags;
    private final BooleanSupplier hasPartner;
    private final OpenPipe end;

    Rendezvous(Task task, int fd, OpenPipe end, OpenFlags flags) {
      super(end);
      this.task = task;
      this.fd = fd;
      this.flags = flags;
      this.hasPartner = end.hasPartner();
      this.end = end;
    }

    @Override
    public Channel channel() {
      return end.untilPartner();
    }

    @Override
    public @Nullable Integer attempt() throws ErrnoException {
      return hasPartner.getAsBoolean() ? install(task, fd, file(), flags) : null;
    }

    @Override
    protected void giveBack() {
      task.descriptors().unreserve(fd);
    }
  }
}
