package dev.inodium.grader.reference;

import static dev.inodium.grader.reference.Checks.failIf;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.Errno.EDEADLK;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.Errno.ENXIO;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.Errno.ESPIPE;
import static dev.inodium.vfs.FileType.DIRECTORY;
import static dev.inodium.vfs.FileType.FIFO;
import static dev.inodium.vfs.FileType.REGULAR;
import static dev.inodium.vfs.FileType.SYMLINK;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;

import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.CallBlockedException;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.Whence;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A process, with every call that the course has. */
final class Task implements UnixProcess {
  static final int READ = 4;
  static final int WRITE = 2;
  static final int SEARCH = 1;

  /** A call that may have to wait. It gives null while it has to. */
  private interface Attempt<T> {
    T run() throws ErrnoException;
  }

  final ReferenceModel system;
  Inode cwd;
  private final Map<Integer, OpenFile> descriptors = new HashMap<>();
  private int uid;
  private int gid;
  private int umask = 022;
  private Attempt<?> waiting;
  private Task awaitedHolder;

  Task(ReferenceModel system) {
    this.system = system;
    this.cwd = system.root;
    system.tasks.add(this);
  }

  @Override
  public UnixSystem system() {
    return system;
  }

  @Override
  public int pid() {
    return system.tasks.indexOf(this) + 1;
  }

  @Override
  public UnixProcess fork() {
    Task child = new Task(system);
    child.cwd = cwd;
    child.uid = uid;
    child.gid = gid;
    child.umask = umask;
    descriptors.forEach(child::place);
    return child;
  }

  @Override
  public void setuid(int id) throws ErrnoException {
    failIf(uid != 0 && id != uid, EPERM);
    uid = id;
  }

  @Override
  public void setgid(int id) throws ErrnoException {
    failIf(uid != 0 && id != gid, EPERM);
    gid = id;
  }

  @Override
  public Mode umask(Mode mask) {
    Mode old = Mode.of(umask);
    umask = mask.bits() & 0777;
    return old;
  }

  private <T> T waitFor(Attempt<T> attempt) throws ErrnoException {
    T result = attempt.run();
    if (result == null) {
      waiting = attempt;
      throw new CallBlockedException();
    }
    return result;
  }

  @Override
  public Result resume() throws ErrnoException {
    return new Result.Success(waitFor(waiting));
  }

  // Permissions

  boolean may(Inode file, int rights) {
    int bits = uid == file.uid ? file.mode >> 6 : gid == file.gid ? file.mode >> 3 : file.mode;
    return uid == 0 || (bits & rights) == rights;
  }

  private boolean owns(Inode file) {
    return uid == 0 || uid == file.uid;
  }

  private void checkMayRemove(Inode directory, Inode file) throws ErrnoException {
    failIf(!may(directory, WRITE), EACCES);
    failIf(directory.has(Inode.STICKY) && !owns(directory) && !owns(file), EPERM);
  }

  @Override
  public void chmod(PathName path, Mode mode) throws ErrnoException {
    Inode file = file(path);
    failIf(!owns(file), EPERM);
    file.mode = mode.bits();
    if (uid != 0 && gid != file.gid) {
      file.mode &= ~Inode.SET_GID;
    }
    file.changed();
  }

  @Override
  public void chown(PathName path, int owner, int group) throws ErrnoException {
    Inode file = file(path);
    if (uid != 0) {
      failIf(uid != file.uid, EPERM);
      failIf(owner != -1 && owner != uid, EPERM);
      failIf(group != -1 && group != gid && group != file.gid, EPERM);
    }
    if (owner != -1) {
      file.uid = owner;
    }
    if (group != -1) {
      file.gid = group;
    }
    if (!file.isDirectory()) {
      file.dropSetId();
    }
    file.changed();
  }

  // Names

  private Inode file(PathName path) throws ErrnoException {
    return new Walk(this).toFile(path.toString(), true);
  }

  private Inode fileOrLink(PathName path) throws ErrnoException {
    return new Walk(this).toFile(path.toString(), false);
  }

  private Walk.Place place(PathName path) throws ErrnoException {
    return new Walk(this).toPlace(cwd, path.toString());
  }

  private Walk.Place freePlace(PathName path, boolean forDirectory) throws ErrnoException {
    Walk.Place place = place(path);
    failIf(place.lookUp() != null, EEXIST);
    failIf(place.hasSlash() && !forDirectory, ENOENT);
    return place;
  }

  private Inode create(Walk.Place place, FileType type, int mode) throws ErrnoException {
    Inode directory = place.directory();
    failIf(!may(directory, WRITE), EACCES);
    Inode file = new Inode(system, type, mode, uid, gid);
    if (directory.has(Inode.SET_GID)) {
      file.gid = directory.gid;
      if (file.isDirectory()) {
        file.mode |= Inode.SET_GID;
      }
    }
    directory.add(place.name(), file);
    return file;
  }

  @Override
  public void mkdir(PathName path, Mode mode) throws ErrnoException {
    create(freePlace(path, true), DIRECTORY, mode.bits() & 01777 & ~umask).links++;
  }

  @Override
  public void mkfifo(PathName path, Mode mode) throws ErrnoException {
    create(freePlace(path, false), FIFO, mode.bits() & ~umask);
  }

  @Override
  public void symlink(PathName target, PathName path) throws ErrnoException {
    Walk.checkLength(target.toString());
    create(freePlace(path, false), SYMLINK, 0777).data = target.bytes().toByteArray();
  }

  @Override
  public Bytes readlink(PathName path) throws ErrnoException {
    Inode link = fileOrLink(path);
    failIf(link.type != SYMLINK, EINVAL);
    link.accessed();
    return Bytes.copyOf(link.data);
  }

  @Override
  public void link(PathName existing, PathName path) throws ErrnoException {
    Inode file = fileOrLink(existing);
    Walk.Place place = freePlace(path, false);
    failIf(!owns(file) && (file.type != REGULAR || !may(file, READ | WRITE)), EPERM);
    failIf(!may(place.directory(), WRITE), EACCES);
    failIf(file.isDirectory(), EPERM);
    place.directory().add(place.name(), file);
  }

  @Override
  public void unlink(PathName path) throws ErrnoException {
    Walk.Place place = place(path);
    Inode file = place.existing();
    failIf(place.hasSlash() && !file.isDirectory(), ENOTDIR);
    checkMayRemove(place.directory(), file);
    failIf(file.isDirectory(), EISDIR);
    place.directory().delete(place.name());
  }

  @Override
  public void rmdir(PathName path) throws ErrnoException {
    Walk.Place place = place(path);
    failIf(place.name().equals("."), EINVAL);
    failIf(place.name().isEmpty(), EBUSY);
    Inode file = place.existing();
    checkMayRemove(place.directory(), file);
    failIf(!file.isDirectory(), ENOTDIR);
    failIf(!file.entries.isEmpty(), ENOTEMPTY);
    place.directory().delete(place.name());
  }

  @Override
  public void rename(PathName oldPath, PathName newPath) throws ErrnoException {
    Walk.Place from = place(oldPath);
    Walk.Place to = place(newPath);
    failIf(!from.isOrdinary(), EBUSY);
    failIf(!to.isOrdinary(), EBUSY);
    Inode file = from.existing();
    Inode replaced = to.lookUp();
    failIf(!file.isDirectory() && (from.hasSlash() || to.hasSlash()), ENOTDIR);
    failIf(to.directory().isInside(file), EINVAL);
    failIf(from.directory().isInside(replaced), ENOTEMPTY);
    if (file == replaced) {
      return;
    }
    checkMayRemove(from.directory(), file);
    if (replaced == null) {
      failIf(!may(to.directory(), WRITE), EACCES);
    } else {
      checkMayRemove(to.directory(), replaced);
      failIf(file.isDirectory() && !replaced.isDirectory(), ENOTDIR);
      failIf(!file.isDirectory() && replaced.isDirectory(), EISDIR);
    }
    failIf(file.isDirectory() && from.directory() != to.directory() && !may(file, WRITE), EACCES);
    if (replaced != null) {
      failIf(!replaced.entries.isEmpty(), ENOTEMPTY);
      to.directory().delete(to.name());
    }
    from.directory().remove(from.name());
    to.directory().add(to.name(), file);
  }

  @Override
  public List<Bytes> listdir(PathName path) throws ErrnoException {
    Inode directory = file(path);
    failIf(!directory.isDirectory(), ENOTDIR);
    failIf(!may(directory, READ), EACCES);
    directory.accessed();
    return directory.entries.keySet().stream().map(Bytes::of).toList();
  }

  @Override
  public void chdir(PathName path) throws ErrnoException {
    Inode directory = file(path);
    failIf(!directory.isDirectory(), ENOTDIR);
    failIf(!may(directory, SEARCH), EACCES);
    cwd = directory;
  }

  @Override
  public Bytes getcwd() throws ErrnoException {
    failIf(cwd.removed, ENOENT);
    String path = "";
    for (Inode at = cwd; at != system.root; at = at.parent) {
      for (Map.Entry<String, Inode> entry : at.parent.entries.entrySet()) {
        if (entry.getValue() == at) {
          path = "/" + entry.getKey() + path;
        }
      }
    }
    return Bytes.of(path.isEmpty() ? "/" : path);
  }

  // Status

  @Override
  public Stat stat(PathName path) throws ErrnoException {
    return file(path).stat();
  }

  @Override
  public Stat lstat(PathName path) throws ErrnoException {
    return fileOrLink(path).stat();
  }

  @Override
  public Stat fstat(int fd) throws ErrnoException {
    return opened(fd).inode.stat();
  }

  @Override
  public void utimensat(int dirfd, PathName path, Times times, AtFlags flags)
      throws ErrnoException {
    if (times.atime().isOmit() && times.mtime().isOmit()) {
      return;
    }
    Inode file = file(path);
    if (!owns(file)) {
      failIf(!times.equals(Times.NOW), EPERM);
      failIf(!may(file, WRITE), EACCES);
    }
    file.atime = timeFor(times.atime(), file.atime);
    file.mtime = timeFor(times.mtime(), file.mtime);
    file.changed();
  }

  private Timespec timeFor(Timespec asked, Timespec old) {
    return asked.isNow() ? system.now : asked.isOmit() ? old : asked;
  }

  // Descriptors

  private OpenFile opened(int fd) throws ErrnoException {
    failIf(!descriptors.containsKey(fd), EBADF);
    return descriptors.get(fd);
  }

  int install(OpenFile file) {
    int fd = 0;
    while (descriptors.containsKey(fd)) {
      fd++;
    }
    place(fd, file);
    return fd;
  }

  private void place(int fd, OpenFile file) {
    descriptors.put(fd, file);
    file.hold();
  }

  @Override
  public int open(PathName path, OpenFlags flags, Mode mode) throws ErrnoException {
    if (flags.has(O_CREAT)) {
      Walk walk = new Walk(this);
      Walk.Place place = walk.toPlace(cwd, path.toString());
      if (!flags.has(O_EXCL)) {
        place = walk.follow(place);
      }
      failIf(place.hasSlash(), EISDIR);
      if (place.lookUp() == null) {
        return install(new OpenFile(create(place, REGULAR, mode.bits() & ~umask), flags));
      }
      failIf(flags.has(O_EXCL), EEXIST);
    }
    Inode file = file(path);
    boolean writes = flags.writable() || flags.has(O_TRUNC);
    failIf(file.isDirectory() && (writes || flags.has(O_CREAT)), EISDIR);
    failIf(flags.readable() && !may(file, READ), EACCES);
    failIf(writes && !may(file, WRITE), EACCES);
    if (file.type == FIFO) {
      return openFifo(file, flags);
    }
    if (flags.has(O_TRUNC)) {
      resize(file, 0);
    }
    return install(new OpenFile(file, flags));
  }

  private int openFifo(Inode fifo, OpenFlags flags) throws ErrnoException {
    Pipe pipe = fifo.pipe;
    failIf(flags.has(O_NONBLOCK) && !flags.readable() && pipe.readers == 0, ENXIO);
    int fd = install(new OpenFile(fifo, flags));
    return waitFor(
        () -> flags.has(O_NONBLOCK) || (pipe.readers > 0 && pipe.writers > 0) ? fd : null);
  }

  @Override
  public PipeEnds pipe2(OpenFlags flags) {
    Inode pipe = new Inode(system, FIFO, 0, uid, gid);
    return new PipeEnds(
        install(new OpenFile(pipe, flags)), install(new OpenFile(pipe, flags.or(O_WRONLY))));
  }

  @Override
  public void close(int fd) throws ErrnoException {
    OpenFile file = opened(fd);
    descriptors.remove(fd);
    file.inode.locks.release(this);
    file.release();
  }

  @Override
  public int dup(int fd) throws ErrnoException {
    return install(opened(fd));
  }

  @Override
  public int dup2(int fd, int target) throws ErrnoException {
    failIf(target < 0 || target > 1023, EBADF);
    OpenFile file = opened(fd);
    if (target != fd) {
      if (descriptors.containsKey(target)) {
        close(target);
      }
      place(target, file);
    }
    return target;
  }

  // Data

  private OpenFile seekable(int fd) throws ErrnoException {
    OpenFile file = opened(fd);
    failIf(file.isPipe(), ESPIPE);
    return file;
  }

  @Override
  public long lseek(int fd, long offset, Whence whence) throws ErrnoException {
    OpenFile file = seekable(fd);
    long target = file.base(whence) + offset;
    failIf(target < 0, EINVAL);
    file.offset = target;
    return target;
  }

  @Override
  public Bytes read(int fd, int count) throws ErrnoException {
    OpenFile file = opened(fd);
    failIf(!file.flags.readable(), EBADF);
    if (file.isPipe()) {
      return waitFor(
          () -> {
            Bytes data = file.inode.pipe.read(count);
            failIf(data == null && file.flags.has(O_NONBLOCK), EAGAIN);
            return data;
          });
    }
    Bytes data = readAt(file.inode, count, file.offset);
    file.offset += data.length();
    return data;
  }

  @Override
  public Bytes pread(int fd, int count, long offset) throws ErrnoException {
    failIf(offset < 0, EINVAL);
    OpenFile file = seekable(fd);
    failIf(!file.flags.readable(), EBADF);
    return readAt(file.inode, count, offset);
  }

  private static Bytes readAt(Inode file, int count, long offset) throws ErrnoException {
    failIf(file.isDirectory(), EISDIR);
    file.accessed();
    int size = file.data.length;
    return Bytes.copyOf(
        file.data, (int) Math.min(offset, size), (int) Math.min(offset + count, size));
  }

  @Override
  public int write(int fd, Bytes data) throws ErrnoException {
    OpenFile file = opened(fd);
    failIf(!file.flags.writable(), EBADF);
    if (data.isEmpty()) {
      return 0;
    }
    if (file.isPipe()) {
      return writeToPipe(file, data);
    }
    long end = writeAt(file, data, file.offset);
    file.offset = end;
    return data.length();
  }

  private int writeToPipe(OpenFile file, Bytes data) throws ErrnoException {
    if (file.flags.has(O_NONBLOCK)) {
      int count = file.inode.pipe.write(data, 0);
      failIf(count == 0, EAGAIN);
      return count;
    }
    int[] done = new int[1];
    return waitFor(
        () -> {
          done[0] += file.inode.pipe.write(data, done[0]);
          return done[0] < data.length() ? null : done[0];
        });
  }

  @Override
  public int pwrite(int fd, Bytes data, long offset) throws ErrnoException {
    failIf(offset < 0, EINVAL);
    OpenFile file = seekable(fd);
    failIf(!file.flags.writable(), EBADF);
    if (!data.isEmpty()) {
      writeAt(file, data, offset);
    }
    return data.length();
  }

  /** Gives the offset after the bytes. */
  private long writeAt(OpenFile file, Bytes data, long offset) {
    Inode inode = file.inode;
    int start = file.flags.has(O_APPEND) ? inode.data.length : (int) offset;
    resize(inode, Math.max(inode.data.length, start + data.length()));
    System.arraycopy(data.toByteArray(), 0, inode.data, start, data.length());
    return (long) start + data.length();
  }

  private void resize(Inode file, long length) {
    file.data = Arrays.copyOf(file.data, (int) length);
    file.modified();
    if (uid != 0) {
      file.dropSetId();
    }
  }

  @Override
  public void truncate(PathName path, long length) throws ErrnoException {
    failIf(length < 0, EINVAL);
    Inode file = file(path);
    failIf(file.isDirectory(), EISDIR);
    failIf(file.type != REGULAR, EINVAL);
    failIf(!may(file, WRITE), EACCES);
    resize(file, length);
  }

  @Override
  public void ftruncate(int fd, long length) throws ErrnoException {
    failIf(length < 0, EINVAL);
    OpenFile file = opened(fd);
    failIf(file.inode.type != REGULAR || !file.flags.writable(), EINVAL);
    resize(file.inode, length);
  }

  // Locks

  @Override
  public Optional<HeldLock> fcntlGetLk(int fd, LockRequest request) throws ErrnoException {
    OpenFile file = opened(fd);
    failIf(request.type() == F_UNLCK, EINVAL);
    return Optional.ofNullable(file.inode.locks.inTheWayOf(Locks.Lock.of(this, file, request)))
        .map(Locks.Lock::held);
  }

  @Override
  public void fcntlSetLk(int fd, LockRequest request) throws ErrnoException {
    lock(fd, request, false);
  }

  @Override
  public void fcntlSetLkW(int fd, LockRequest request) throws ErrnoException {
    lock(fd, request, true);
  }

  private void lock(int fd, LockRequest request, boolean waits) throws ErrnoException {
    OpenFile file = opened(fd);
    Locks.Lock wanted = Locks.Lock.of(this, file, request);
    failIf(request.type() == F_RDLCK && !file.flags.readable(), EBADF);
    failIf(request.type() == F_WRLCK && !file.flags.writable(), EBADF);
    waitFor(
        () -> {
          Locks.Lock held = file.inode.locks.inTheWayOf(wanted);
          if (held == null) {
            awaitedHolder = null;
            file.inode.locks.set(wanted);
            return 0;
          }
          failIf(!waits, EAGAIN);
          for (Task holder = held.owner(); holder != null; holder = holder.awaitedHolder) {
            failIf(holder == this, EDEADLK);
          }
          awaitedHolder = held.owner();
          return null;
        });
  }
}
