package dev.inodium.kernel.gate;

import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.kernel.call.Locking;
import dev.inodium.kernel.call.SettingIds;
import dev.inodium.kernel.file.OpenTerminal;
import dev.inodium.kernel.file.ReadTarget;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.internal.GuardedTransfers;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Access;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.Resource;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.XattrFlags;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** The system-call table: each method takes one call through the gate to the code that does it. */
final class KernelProcess implements UnixProcess, GuardedTransfers.Source {
  private final UnixSystem system;
  private final Parts parts;
  private final Gate gate;
  private final Task task;

  KernelProcess(UnixSystem system, Parts parts, Task task) {
    this.system = system;
    this.parts = parts;
    this.gate = parts.gate;
    this.task = task;
  }

  Task task() {
    return task;
  }

  @Override
  public GuardedTransfers guardedTransfers() {
    return new TaskTransfers(gate, task);
  }

  @Override
  public int pid() {
    return task.pid();
  }

  @Override
  public UnixSystem system() {
    return system;
  }

  @Override
  public String toString() {
    return "process " + pid();
  }

  @Override
  public int openat(int dirfd, PathName path, OpenFlags flags, Mode mode) throws ErrnoException {
    gate.enter();
    try {
      gate.admit(task);
      return parts.opening.open(task, dirfd, path, flags, mode);
    } catch (ErrnoException e) {
      throw e.in(at("open", dirfd), path);
    } finally {
      gate.leave();
    }
  }

  @Override
  public void close(int fd) throws ErrnoException {
    gate.enter();
    try {
      gate.admit(task);
      task.descriptors().close(fd);
    } catch (ErrnoException e) {
      throw e.in("close");
    } finally {
      gate.leave();
    }
  }

  @Override
  public Bytes read(int fd, int count) throws ErrnoException {
    return gate.call(task, "read", () -> parts.io.read(task, fd, ReadTarget.upTo(count)));
  }

  @Override
  public int read(int fd, ByteBuffer into) throws ErrnoException {
    return gate.call(task, "read", () -> parts.io.read(task, fd, ReadTarget.of(into)));
  }

  @Override
  public Bytes pread(int fd, int count, long offset) throws ErrnoException {
    return gate.call(task, "pread", () -> parts.io.pread(task, fd, ReadTarget.upTo(count), offset));
  }

  @Override
  public int pread(int fd, ByteBuffer into, long offset) throws ErrnoException {
    gate.enter();
    try {
      gate.admit(task);
      return parts.io.pread(task, fd, ReadTarget.of(into), offset);
    } catch (ErrnoException e) {
      throw e.in("pread");
    } finally {
      gate.leave();
    }
  }

  @Override
  public int write(int fd, Bytes data) throws ErrnoException {
    return write(fd, data.asBuffer());
  }

  @Override
  public int write(int fd, ByteBuffer from) throws ErrnoException {
    return gate.call(task, "write", () -> parts.io.write(task, fd, from));
  }

  @Override
  public int pwrite(int fd, Bytes data, long offset) throws ErrnoException {
    return pwrite(fd, data.asBuffer(), offset);
  }

  @Override
  public int pwrite(int fd, ByteBuffer from, long offset) throws ErrnoException {
    return gate.call(task, "pwrite", () -> parts.io.pwrite(task, fd, from, offset));
  }

  @Override
  public long lseek(int fd, long offset, Whence whence) throws ErrnoException {
    return gate.call(task, "lseek", () -> parts.io.lseek(task, fd, offset, whence));
  }

  @Override
  public void truncate(PathName path, long length) throws ErrnoException {
    gate.run(task, "truncate", () -> parts.io.truncate(task, path, length), path);
  }

  @Override
  public void ftruncate(int fd, long length) throws ErrnoException {
    gate.run(task, "ftruncate", () -> parts.io.ftruncate(task, fd, length));
  }

  @Override
  public void fallocate(int fd, FallocateFlags mode, long offset, long length)
      throws ErrnoException {
    gate.run(task, "fallocate", () -> parts.io.fallocate(task, fd, mode, offset, length));
  }

  @Override
  public void fsync(int fd) throws ErrnoException {
    gate.run(task, "fsync", () -> parts.io.fsync(task, fd, false));
  }

  @Override
  public void fdatasync(int fd) throws ErrnoException {
    gate.run(task, "fdatasync", () -> parts.io.fsync(task, fd, true));
  }

  @Override
  public void sync() throws ErrnoException {
    gate.run(task, "sync", parts.io::sync);
  }

  @Override
  public int dup(int fd) throws ErrnoException {
    return gate.call(task, "dup", () -> parts.descriptors.dup(task, fd));
  }

  @Override
  public int dup2(int fd, int newFd) throws ErrnoException {
    return gate.call(task, "dup2", () -> parts.descriptors.dup2(task, fd, newFd));
  }

  @Override
  public int dup3(int fd, int newFd, OpenFlags flags) throws ErrnoException {
    return gate.call(task, "dup3", () -> parts.descriptors.dup3(task, fd, newFd, flags));
  }

  @Override
  public int fcntlDupFd(int fd, int lowest) throws ErrnoException {
    return gate.call(task, "fcntl", () -> parts.descriptors.dupFrom(task, fd, lowest, false));
  }

  @Override
  public int fcntlDupFdCloexec(int fd, int lowest) throws ErrnoException {
    return gate.call(task, "fcntl", () -> parts.descriptors.dupFrom(task, fd, lowest, true));
  }

  @Override
  public boolean fcntlGetFd(int fd) throws ErrnoException {
    return gate.call(task, "fcntl", () -> parts.descriptors.closesOnExec(task, fd));
  }

  @Override
  public void fcntlSetFd(int fd, boolean closeOnExec) throws ErrnoException {
    gate.run(task, "fcntl", () -> parts.descriptors.setCloseOnExec(task, fd, closeOnExec));
  }

  @Override
  public OpenFlags fcntlGetFl(int fd) throws ErrnoException {
    return gate.call(task, "fcntl", () -> task.descriptors().getAny(fd).flags());
  }

  @Override
  public void fcntlSetFl(int fd, OpenFlags flags) throws ErrnoException {
    gate.run(task, "fcntl", () -> parts.descriptors.setStatusFlags(task, fd, flags));
  }

  @Override
  public PipeEnds pipe2(OpenFlags flags) throws ErrnoException {
    return gate.call(task, "pipe2", () -> parts.descriptors.pipe(task, flags));
  }

  @Override
  public boolean isatty(int fd) throws ErrnoException {
    return gate.call(task, "isatty", () -> task.descriptors().get(fd) instanceof OpenTerminal);
  }

  @Override
  public void mkdirat(int dirfd, PathName path, Mode mode) throws ErrnoException {
    gate.run(task, at("mkdir", dirfd), () -> parts.creating.mkdir(task, dirfd, path, mode), path);
  }

  @Override
  public void mknodat(int dirfd, PathName path, Mode typeAndMode, int major, int minor)
      throws ErrnoException {
    gate.run(
        task,
        at("mknod", dirfd),
        () -> parts.creating.mknod(task, dirfd, path, typeAndMode, new DeviceNumber(major, minor)),
        path);
  }

  @Override
  public void linkat(int dirfd, PathName existing, int newDirfd, PathName newPath, AtFlags flags)
      throws ErrnoException {
    gate.run(
        task,
        at("link", dirfd),
        () -> parts.creating.link(task, dirfd, existing, newDirfd, newPath, flags),
        existing,
        newPath);
  }

  @Override
  public void unlinkat(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    gate.run(
        task,
        dirfd == AT_FDCWD && flags.has(AT_REMOVEDIR) ? "rmdir" : at("unlink", dirfd),
        () -> parts.removing.unlinkat(task, dirfd, path, flags),
        path);
  }

  @Override
  public void symlinkat(PathName target, int dirfd, PathName path) throws ErrnoException {
    gate.run(
        task,
        at("symlink", dirfd),
        () -> parts.creating.symlink(task, target, dirfd, path),
        target,
        path);
  }

  @Override
  public Bytes readlinkat(int dirfd, PathName path) throws ErrnoException {
    return gate.call(
        task, at("readlink", dirfd), () -> parts.status.readlink(task, dirfd, path), path);
  }

  @Override
  public void renameat2(int fromDirfd, PathName from, int toDirfd, PathName to, RenameFlags flags)
      throws ErrnoException {
    gate.run(
        task,
        at("rename", fromDirfd),
        () -> parts.renaming.rename(task, fromDirfd, from, toDirfd, to, flags),
        from,
        to);
  }

  @Override
  public List<DirEntry> getdents(int fd, int bufferSize) throws ErrnoException {
    return gate.call(task, "getdents", () -> parts.io.getdents(task, fd, bufferSize));
  }

  @Override
  public Stat fstat(int fd) throws ErrnoException {
    return gate.call(task, "fstat", () -> task.descriptors().getAny(fd).inode().stat());
  }

  @Override
  public Stat fstatat(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    gate.enter();
    try {
      gate.admit(task);
      return parts.status.stat(task, dirfd, path, flags);
    } catch (ErrnoException e) {
      throw e.in(dirfd == AT_FDCWD ? "stat" : "fstatat", path);
    } finally {
      gate.leave();
    }
  }

  @Override
  public Optional<Stat> statIfExists(PathName path, AtFlags flags) throws ErrnoException {
    return gate.call(task, "stat", () -> parts.status.statIfExists(task, path, flags), path);
  }

  @Override
  public void faccessat(int dirfd, PathName path, Access rights, AtFlags flags)
      throws ErrnoException {
    gate.run(
        task,
        dirfd == AT_FDCWD ? "access" : "faccessat",
        () -> parts.status.access(task, dirfd, path, rights, flags),
        path);
  }

  @Override
  public void fchmod(int fd, Mode mode) throws ErrnoException {
    gate.run(task, "fchmod", () -> parts.status.chmod(task, entry(fd), mode));
  }

  @Override
  public void fchmodat(int dirfd, PathName path, Mode mode) throws ErrnoException {
    gate.run(
        task,
        dirfd == AT_FDCWD ? "chmod" : "fchmodat",
        () -> parts.status.chmod(task, parts.status.find(task, dirfd, path, AtFlags.NONE), mode),
        path);
  }

  @Override
  public void fchown(int fd, int uid, int gid) throws ErrnoException {
    gate.run(task, "fchown", () -> parts.status.chown(task, entry(fd), uid, gid));
  }

  @Override
  public void fchownat(int dirfd, PathName path, int uid, int gid, AtFlags flags)
      throws ErrnoException {
    gate.run(
        task,
        dirfd == AT_FDCWD ? "chown" : "fchownat",
        () -> parts.status.chown(task, parts.status.find(task, dirfd, path, flags), uid, gid),
        path);
  }

  @Override
  public void utimensat(int dirfd, PathName path, Times times, AtFlags flags)
      throws ErrnoException {
    gate.run(
        task, "utimensat", () -> parts.status.utimensat(task, dirfd, path, times, flags), path);
  }

  @Override
  public void futimens(int fd, Times times) throws ErrnoException {
    gate.run(task, "futimens", () -> parts.status.futimens(task, fd, times));
  }

  @Override
  public void setxattr(PathName path, Bytes name, Bytes value, XattrFlags flags)
      throws ErrnoException {
    gate.run(
        task,
        "setxattr",
        () -> parts.xattrs.set(task, () -> entry(path), name, value, flags),
        path);
  }

  @Override
  public void fsetxattr(int fd, Bytes name, Bytes value, XattrFlags flags) throws ErrnoException {
    gate.run(task, "fsetxattr", () -> parts.xattrs.set(task, () -> entry(fd), name, value, flags));
  }

  @Override
  public Bytes getxattr(PathName path, Bytes name) throws ErrnoException {
    return gate.call(task, "getxattr", () -> parts.xattrs.get(task, () -> entry(path), name), path);
  }

  @Override
  public Bytes fgetxattr(int fd, Bytes name) throws ErrnoException {
    return gate.call(task, "fgetxattr", () -> parts.xattrs.get(task, () -> entry(fd), name));
  }

  @Override
  public List<Bytes> listxattr(PathName path) throws ErrnoException {
    return gate.call(task, "listxattr", () -> parts.xattrs.list(task, entry(path)), path);
  }

  @Override
  public List<Bytes> flistxattr(int fd) throws ErrnoException {
    return gate.call(task, "flistxattr", () -> parts.xattrs.list(task, entry(fd)));
  }

  @Override
  public void removexattr(PathName path, Bytes name) throws ErrnoException {
    gate.run(task, "removexattr", () -> parts.xattrs.remove(task, () -> entry(path), name), path);
  }

  @Override
  public void fremovexattr(int fd, Bytes name) throws ErrnoException {
    gate.run(task, "fremovexattr", () -> parts.xattrs.remove(task, () -> entry(fd), name));
  }

  @Override
  public Optional<HeldLock> fcntlGetLk(int fd, LockRequest lock) throws ErrnoException {
    return gate.call(
        task, "fcntl", () -> parts.locking.test(task, fd, Locking.Owner.PROCESS, lock));
  }

  @Override
  public void fcntlSetLk(int fd, LockRequest lock) throws ErrnoException {
    gate.run(task, "fcntl", () -> parts.locking.set(task, fd, Locking.Owner.PROCESS, lock, false));
  }

  @Override
  public void fcntlSetLkW(int fd, LockRequest lock) throws ErrnoException {
    gate.run(task, "fcntl", () -> parts.locking.set(task, fd, Locking.Owner.PROCESS, lock, true));
  }

  @Override
  public Optional<HeldLock> fcntlOfdGetLk(int fd, LockRequest lock) throws ErrnoException {
    return gate.call(
        task, "fcntl", () -> parts.locking.test(task, fd, Locking.Owner.DESCRIPTION, lock));
  }

  @Override
  public void fcntlOfdSetLk(int fd, LockRequest lock) throws ErrnoException {
    gate.run(
        task, "fcntl", () -> parts.locking.set(task, fd, Locking.Owner.DESCRIPTION, lock, false));
  }

  @Override
  public void fcntlOfdSetLkW(int fd, LockRequest lock) throws ErrnoException {
    gate.run(
        task, "fcntl", () -> parts.locking.set(task, fd, Locking.Owner.DESCRIPTION, lock, true));
  }

  @Override
  public void flock(int fd, FlockFlags operation) throws ErrnoException {
    gate.run(task, "flock", () -> parts.locking.flock(task, fd, operation));
  }

  @Override
  public void mount(PathName path, MountOptions options) throws ErrnoException {
    gate.run(task, "mount", () -> parts.mounting.mount(task, path, options), path);
  }

  @Override
  public void remount(PathName path, MountFlags flags) throws ErrnoException {
    gate.run(task, "remount", () -> parts.mounting.remount(task, path, flags), path);
  }

  @Override
  public void umount(PathName path) throws ErrnoException {
    gate.run(task, "umount", () -> parts.mounting.umount(task, path), path);
  }

  @Override
  public StatVfs statvfs(PathName path) throws ErrnoException {
    return gate.call(task, "statvfs", () -> parts.mounting.statvfs(entry(path)), path);
  }

  @Override
  public StatVfs fstatvfs(int fd) throws ErrnoException {
    return gate.call(
        task, "fstatvfs", () -> parts.mounting.statvfs(task.descriptors().getAny(fd).entry()));
  }

  @Override
  public UnixProcess fork() throws ErrnoException {
    return gate.call(task, "fork", () -> new KernelProcess(system, parts, parts.tasks.fork(task)));
  }

  @Override
  public void execve(PathName program) throws ErrnoException {
    gate.run(task, "execve", () -> parts.processControl.execve(task, program), program);
  }

  @Override
  public void exit() throws ErrnoException {
    parts.mappings.writeBack();
    gate.callEvenIfBlocked(task, "exit", (Gate.Action) () -> parts.tasks.exit(task));
  }

  @Override
  public Result resume() throws ErrnoException {
    return gate.callEvenIfBlocked(task, "resume", () -> gate.waits().resume(task));
  }

  @Override
  public Mode umask(Mode mask) throws ErrnoException {
    return gate.call(task, "umask", () -> parts.processControl.umask(task, mask));
  }

  @Override
  public void chdir(PathName path) throws ErrnoException {
    gate.run(task, "chdir", () -> parts.processControl.chdir(task, entry(path)), path);
  }

  @Override
  public void fchdir(int fd) throws ErrnoException {
    gate.run(
        task,
        "fchdir",
        () -> parts.processControl.chdir(task, task.descriptors().getAny(fd).entry()));
  }

  @Override
  public void chroot(PathName path) throws ErrnoException {
    gate.run(task, "chroot", () -> parts.processControl.chroot(task, path), path);
  }

  @Override
  public Bytes getcwd() throws ErrnoException {
    return gate.call(task, "getcwd", () -> parts.processControl.getcwd(task));
  }

  @Override
  public void setuid(int uid) throws ErrnoException {
    gate.run(task, "setuid", () -> SettingIds.setuid(task, uid));
  }

  @Override
  public void setgid(int gid) throws ErrnoException {
    gate.run(task, "setgid", () -> SettingIds.setgid(task, gid));
  }

  @Override
  public void setresuid(int real, int effective, int saved) throws ErrnoException {
    gate.run(task, "setresuid", () -> SettingIds.setresuid(task, new Ids(real, effective, saved)));
  }

  @Override
  public void setresgid(int real, int effective, int saved) throws ErrnoException {
    gate.run(task, "setresgid", () -> SettingIds.setresgid(task, new Ids(real, effective, saved)));
  }

  @Override
  public void setgroups(List<Integer> groups) throws ErrnoException {
    gate.run(task, "setgroups", () -> SettingIds.setgroups(task, groups));
  }

  @Override
  public Ids getresuid() throws ErrnoException {
    return gate.call(task, "getresuid", () -> task.credentials().user());
  }

  @Override
  public Ids getresgid() throws ErrnoException {
    return gate.call(task, "getresgid", () -> task.credentials().group());
  }

  @Override
  public List<Integer> getgroups() throws ErrnoException {
    return gate.call(task, "getgroups", () -> task.credentials().groups());
  }

  @Override
  public void setrlimit(Resource resource, long limit) throws ErrnoException {
    gate.run(task, "setrlimit", () -> parts.processControl.setrlimit(task, resource, limit));
  }

  @Override
  public long getrlimit(Resource resource) throws ErrnoException {
    return gate.call(task, "getrlimit", () -> parts.processControl.getrlimit(task, resource));
  }

  private Entry entry(PathName path) throws ErrnoException {
    return parts.walker.toTarget(task, path);
  }

  private Entry entry(int fd) throws ErrnoException {
    return task.descriptors().get(fd).entry();
  }

  /** The name that the caller most likely used. */
  private static String at(String call, int dirfd) {
    return dirfd == AT_FDCWD ? call : call + "at";
  }
}
