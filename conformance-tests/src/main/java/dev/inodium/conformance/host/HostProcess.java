package dev.inodium.conformance.host;

import static dev.inodium.vfs.Access.X_OK;
import static dev.inodium.vfs.AtFlags.AT_EACCESS;
import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.MountFlags.MS_NOSUID;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.Access;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.Resource;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.XattrFlags;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** The calls on names, status, mounts and the process itself, made by a real process. */
final class HostProcess extends HostFiles {
  private static final int AT_EXECVE_CHECK = 0x10000;
  private static final int LARGEST_XATTR = 65536;
  private static final int MOST_GROUPS = 65536;

  private final int pid;

  HostProcess(Jail jail, WorkerChannel line, int pid) {
    super(jail, line);
    this.pid = pid;
  }

  @Override
  public int pid() {
    return pid;
  }

  @Override
  public UnixSystem system() {
    return jail;
  }

  @Override
  public String toString() {
    return "process " + pid;
  }

  @Override
  public void mkdirat(int dirfd, PathName path, Mode mode) throws ErrnoException {
    line.call(Sys.MKDIRAT, fd(dirfd), path, mode);
  }

  @Override
  public void mknodat(int dirfd, PathName path, Mode typeAndMode, int major, int minor)
      throws ErrnoException {
    if (!jail.supervisor.isPrivileged()
        && FileType.ofMode(typeAndMode.bits()).filter(FileType::isDevice).isPresent()) {
      throw jail.supervisor.unavailable.needsRoot("a device node");
    }
    line.call(Sys.MKNODAT, fd(dirfd), path, typeAndMode, Structs.device(major, minor));
  }

  @Override
  public void linkat(int dirfd, PathName existing, int newDirfd, PathName newPath, AtFlags flags)
      throws ErrnoException {
    line.call(Sys.LINKAT, fd(dirfd), existing, fd(newDirfd), newPath, flags);
  }

  @Override
  public void unlinkat(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    line.call(Sys.UNLINKAT, fd(dirfd), path, flags);
  }

  @Override
  public void symlinkat(PathName target, int dirfd, PathName path) throws ErrnoException {
    line.call(Sys.SYMLINKAT, target, fd(dirfd), path);
  }

  @Override
  public Bytes readlinkat(int dirfd, PathName path) throws ErrnoException {
    return line.filled(
        Bytes::readFrom, Sys.READLINKAT, fd(dirfd), path, Mailbox.DATA, PathName.PATH_MAX);
  }

  @Override
  public void renameat2(int fromDirfd, PathName from, int toDirfd, PathName to, RenameFlags flags)
      throws ErrnoException {
    line.call(Sys.RENAMEAT2, fd(fromDirfd), from, fd(toDirfd), to, flags);
  }

  @Override
  public Stat fstat(int fd) throws ErrnoException {
    return fstatat(notCwd(fd), PathName.EMPTY, AT_EMPTY_PATH);
  }

  @Override
  public Stat fstatat(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    return line.struct(
        Structs::statx, Sys.STATX, fd(dirfd), path, flags, Structs.STATX_MASK, Mailbox.DATA);
  }

  @Override
  public void faccessat(int dirfd, PathName path, Access rights, AtFlags flags)
      throws ErrnoException {
    line.call(Sys.FACCESSAT, fd(dirfd), path, rights, flags);
  }

  @Override
  public void fchmod(int fd, Mode mode) throws ErrnoException {
    line.call(Sys.FCHMOD, fd(fd), mode);
  }

  @Override
  public void fchmodat(int dirfd, PathName path, Mode mode) throws ErrnoException {
    line.call(Sys.FCHMODAT, fd(dirfd), path, mode);
  }

  @Override
  public void fchown(int fd, int uid, int gid) throws ErrnoException {
    line.call(Sys.FCHOWN, fd(fd), id(uid), id(gid));
  }

  @Override
  public void fchownat(int dirfd, PathName path, int uid, int gid, AtFlags flags)
      throws ErrnoException {
    line.call(Sys.FCHOWNAT, fd(dirfd), path, id(uid), id(gid), flags);
  }

  @Override
  public void utimensat(int dirfd, PathName path, Times times, AtFlags flags)
      throws ErrnoException {
    line.call(Sys.UTIMENSAT, fd(dirfd), path, Structs.times(times), flags);
  }

  @Override
  public void futimens(int fd, Times times) throws ErrnoException {
    line.call(Sys.UTIMENSAT, fd(notCwd(fd)), 0, Structs.times(times), 0);
  }

  @Override
  public void setxattr(PathName path, Bytes name, Bytes value, XattrFlags flags)
      throws ErrnoException {
    line.alone(() -> line.call(Sys.SETXATTR, path, name, Mailbox.DATA, stage(value), flags));
  }

  @Override
  public void fsetxattr(int fd, Bytes name, Bytes value, XattrFlags flags) throws ErrnoException {
    line.alone(
        () -> line.call(Sys.FSETXATTR, fd(notCwd(fd)), name, Mailbox.DATA, stage(value), flags));
  }

  @Override
  public Bytes getxattr(PathName path, Bytes name) throws ErrnoException {
    return line.filled(Bytes::readFrom, Sys.GETXATTR, path, name, Mailbox.DATA, LARGEST_XATTR);
  }

  @Override
  public Bytes fgetxattr(int fd, Bytes name) throws ErrnoException {
    return line.filled(
        Bytes::readFrom, Sys.FGETXATTR, fd(notCwd(fd)), name, Mailbox.DATA, LARGEST_XATTR);
  }

  @Override
  public List<Bytes> listxattr(PathName path) throws ErrnoException {
    return line.filled(Structs::names, Sys.LISTXATTR, path, Mailbox.DATA, LARGEST_XATTR);
  }

  @Override
  public List<Bytes> flistxattr(int fd) throws ErrnoException {
    return line.filled(Structs::names, Sys.FLISTXATTR, fd(notCwd(fd)), Mailbox.DATA, LARGEST_XATTR);
  }

  @Override
  public void removexattr(PathName path, Bytes name) throws ErrnoException {
    line.call(Sys.REMOVEXATTR, path, name);
  }

  @Override
  public void fremovexattr(int fd, Bytes name) throws ErrnoException {
    line.call(Sys.FREMOVEXATTR, fd(notCwd(fd)), name);
  }

  @Override
  public void mount(PathName path, MountOptions options) throws ErrnoException {
    MountFlags flags =
        Mounts.choosesAtime(options.flags())
            ? options.flags()
            : options.flags().or(jail.atimeOfRoot());
    line.call(
        Sys.MOUNT,
        "inodium",
        path,
        "tmpfs",
        Mounts.flags(flags, isObserver()),
        Mounts.data(options));
  }

  @Override
  public void remount(PathName path, MountFlags flags) throws ErrnoException {
    line.call(
        Sys.MOUNT, 0, path, 0, Mounts.flags(flags, isObserver()).bits() | Supervisor.MS_REMOUNT, 0);
  }

  @Override
  public void umount(PathName path) throws ErrnoException {
    line.call(Sys.UMOUNT, path, 0);
  }

  @Override
  public StatVfs statvfs(PathName path) throws ErrnoException {
    return line.struct(Structs::statfs, Sys.STATFS, path, Mailbox.DATA);
  }

  @Override
  public StatVfs fstatvfs(int fd) throws ErrnoException {
    return line.struct(Structs::statfs, Sys.FSTATFS, fd(fd), Mailbox.DATA);
  }

  @Override
  public HostProcess fork() throws ErrnoException {
    return line.alone(() -> jail.adopt(line.worker.fork(Supervisor.CLONE_PARENT)));
  }

  /**
   * The kernel checks the real file, and then runs the worker's program with that file's owner and
   * set-id bits.
   */
  @Override
  public void execve(PathName program) throws ErrnoException {
    line.alone(
        () -> {
          checkExec(program);
          Stat stat = stat(program);
          int bits = stat.mode().bits() & ((stat.mode().bits() & 010) == 0 ? 04000 : 06000);
          jail.supervisor.exec(
              line.worker,
              stat.uid(),
              stat.gid(),
              statvfs(program).flags().has(MS_NOSUID) ? 0 : bits);
          return 0;
        });
  }

  @Override
  public void exit() throws ErrnoException {
    line.worker.requireAlive();
    jail.end(this);
  }

  @Override
  public Result resume() throws ErrnoException {
    return line.resume();
  }

  @Override
  public Mode umask(Mode mask) throws ErrnoException {
    return Mode.of((int) line.call(Sys.UMASK, mask));
  }

  @Override
  public void chdir(PathName path) throws ErrnoException {
    line.call(Sys.CHDIR, path);
  }

  @Override
  public void fchdir(int fd) throws ErrnoException {
    line.call(Sys.FCHDIR, fd(fd));
  }

  @Override
  public void chroot(PathName path) throws ErrnoException {
    line.call(Sys.CHROOT, path);
  }

  @Override
  public Bytes getcwd() throws ErrnoException {
    Bytes path =
        line.filled(in -> Structs.cString(in, 0), Sys.GETCWD, Mailbox.DATA, PathName.PATH_MAX);
    if (path.byteAt(0) != '/') {
      throw ENOENT.because("the working directory is outside the process's root").in("getcwd");
    }
    return path;
  }

  @Override
  public void setuid(int uid) throws ErrnoException {
    line.call(Sys.SETUID, id(uid));
  }

  @Override
  public void setgid(int gid) throws ErrnoException {
    line.call(Sys.SETGID, id(gid));
  }

  @Override
  public void setresuid(int real, int effective, int saved) throws ErrnoException {
    line.call(Sys.SETRESUID, id(real), id(effective), id(saved));
  }

  @Override
  public void setresgid(int real, int effective, int saved) throws ErrnoException {
    line.call(Sys.SETRESGID, id(real), id(effective), id(saved));
  }

  @Override
  public void setgroups(List<Integer> groups) throws ErrnoException {
    if (jail.supervisor.hasManyIds()) {
      line.call(
          Sys.SETGROUPS,
          groups.size(),
          Structs.ints(groups.subList(0, Math.min(groups.size(), MOST_GROUPS))));
    } else if (!groups.isEmpty()) {
      throw jail.supervisor.unavailable.needsRoot("a supplementary group");
    }
  }

  @Override
  public Ids getresuid() throws ErrnoException {
    return ids(Sys.GETRESUID);
  }

  @Override
  public Ids getresgid() throws ErrnoException {
    return ids(Sys.GETRESGID);
  }

  /**
   * A user namespace shows the groups that the JVM's user has outside it, which mean nothing
   * inside.
   */
  @Override
  public List<Integer> getgroups() throws ErrnoException {
    return line.alone(
        () -> {
          int count =
              jail.supervisor.hasManyIds()
                  ? (int) line.call(Sys.GETGROUPS, MOST_GROUPS, Mailbox.DATA)
                  : 0;
          ByteBuffer groups = line.worker.mailbox.data(4 * count);
          return IntStream.range(0, count).mapToObj(i -> groups.getInt(4 * i)).toList();
        });
  }

  @Override
  public void setrlimit(Resource resource, long limit) throws ErrnoException {
    if (resource == RLIMIT_NOFILE && Long.compareUnsigned(limit, jail.supervisor.hiddenFd()) > 0) {
      throw EINVAL.because("the hard limit is " + jail.supervisor.hiddenFd()).in("setrlimit");
    }
    long hard = line.struct(limits -> limits.getLong(8), Sys.GETRLIMIT, resource, Mailbox.DATA);
    line.call(Sys.SETRLIMIT, resource, Structs.longs(limit, hard));
  }

  @Override
  public long getrlimit(Resource resource) throws ErrnoException {
    return line.struct(limits -> limits.getLong(0), Sys.GETRLIMIT, resource, Mailbox.DATA);
  }

  private void checkExec(PathName program) throws ErrnoException {
    try {
      line.call(
          Sys.EXECVEAT, AT_FDCWD, program, Structs.longs(0), Structs.longs(0), AT_EXECVE_CHECK);
    } catch (ErrnoException e) {
      // Before Linux 6.14 the flag is refused. The nearest thing then misses only ETXTBSY.
      if (e.errno() != EINVAL) {
        throw e;
      }
      faccessat(AT_FDCWD, program, X_OK, AT_EACCESS);
      if (stat(program).type() != FileType.REGULAR) {
        throw EACCES.because("the file is not regular").in("execve", program);
      }
    }
  }

  private Ids ids(Sys sys) throws ErrnoException {
    long data = line.worker.mailbox.dataAddress();
    return line.struct(
        ids -> new Ids(ids.getInt(0), ids.getInt(4), ids.getInt(8)), sys, data, data + 4, data + 8);
  }

  private int id(int id) {
    if (id != 0 && id != Ids.UNCHANGED && !jail.supervisor.hasManyIds()) {
      throw jail.supervisor.unavailable.needsRoot("the id " + Integer.toUnsignedString(id));
    }
    return id;
  }

  /** For a call on a descriptor that is made through one that also takes AT_FDCWD. */
  private static int notCwd(int fd) {
    return fd == AT_FDCWD ? -1 : fd;
  }

  /** Only the backend's own process, which no script can name, may mount with devices. */
  private boolean isObserver() {
    return pid == 0;
  }
}
