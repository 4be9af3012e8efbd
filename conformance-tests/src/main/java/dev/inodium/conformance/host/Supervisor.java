package dev.inodium.conformance.host;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The worker from which all systems are forked. Its root is a private tmpfs, the base, and the
 * machine's own file systems are detached from its namespace, so nothing that it forks can reach
 * them. It is process 1 of a pid namespace, so they all die with it.
 */
public final class Supervisor implements AutoCloseable {
  static final int CLONE_PARENT = 0x8000;
  public static final int CLONE_NEWNS = 0x20000;
  static final int MS_REMOUNT = 0x20;
  static final int MS_MOVE = 0x2000;

  /**
   * In the base: the worker's own executable, and the directory on which each system mounts its
   * root.
   */
  static final String PROGRAM = "/program";

  static final String ROOT = "/root";

  public static final int CLONE_NEWUSER = 0x10000000;
  public static final int CLONE_NEWPID = 0x20000000;
  public static final int MS_BIND = 0x1000;
  public static final int MS_REC = 0x4000;
  public static final int MS_PRIVATE = 0x40000;
  static final int MNT_DETACH = 2;
  private static final int F_SETFL = 4;
  private static final int F_SETOWN = 8;
  private static final int F_SETSIG = 10;
  private static final int O_ASYNC = 020000;
  public static final int PR_SET_PDEATHSIG = 1;
  private static final int SIGPIPE = 13;
  private static final int SIGXFSZ = 25;
  private static final int MOST_DESCRIPTORS = 16384;

  final Unavailable unavailable;
  private final boolean hasManyIds;
  private final boolean privileged;
  private final Mailboxes mailboxes = new Mailboxes();
  private final Process firstWorker;
  private final Worker worker;
  private final int hiddenFd;
  private long nullDevices;
  private boolean closed;

  /** Without {@code hasManyIds} it starts a user namespace, which has one. */
  Supervisor(boolean hasManyIds, Unavailable unavailable) throws IOException {
    this.unavailable = unavailable;
    this.hasManyIds = hasManyIds;
    FirstWorker first = FirstWorker.start(mailboxes, ProcessBuilder.Redirect.DISCARD);
    firstWorker = first.process();
    try {
      dieWithTheJvm(first.worker());
      if (!hasManyIds) {
        first.becomeRootOfUserNamespace();
      }
      worker = first.worker().fork(CLONE_NEWPID | CLONE_NEWNS);
      worker.call(Sys.PRCTL, PR_SET_PDEATHSIG, Worker.SIGKILL);
      hiddenFd = prepareProcess(worker, hasManyIds);
      privileged = enterBase(worker, hiddenFd);
    } catch (IOException | RuntimeException e) {
      firstWorker.destroyForcibly();
      mailboxes.close();
      throw e;
    }
  }

  /** Standard input is a pipe from the JVM, and its closing is made to send SIGKILL. */
  private static void dieWithTheJvm(Worker first) throws ErrnoException {
    first.call(Sys.FCNTL, 0, F_SETOWN, first.pid);
    first.call(Sys.FCNTL, 0, F_SETSIG, Worker.SIGKILL);
    first.call(Sys.FCNTL, 0, F_SETFL, O_ASYNC);
  }

  /**
   * Sets what every script's process inherits, and returns the descriptor to which the mailboxes'
   * file has moved.
   */
  private static int prepareProcess(Worker worker, boolean hasManyIds) throws ErrnoException {
    worker.call(Sys.GETRLIMIT, RLIMIT_NOFILE, Mailbox.DATA);
    long hard = worker.mailbox.data(16).getLong(8);
    int hiddenFd = (int) Math.min(hard, MOST_DESCRIPTORS) - 2;
    worker.call(Sys.SETRLIMIT, RLIMIT_NOFILE, Structs.longs(hiddenFd + 2, hard));
    worker.call(Sys.DUP2, FirstWorker.MAILBOX_FD, hiddenFd);
    worker.call(Sys.CLOSE_RANGE, 0, hiddenFd - 1, 0);
    worker.call(Sys.CLOSE_RANGE, hiddenFd + 1, Integer.MAX_VALUE, 0);
    int ignore = 1;
    worker.call(Sys.RT_SIGACTION, SIGPIPE, Structs.longs(ignore, 0, 0, 0), 0, 8);
    worker.call(Sys.RT_SIGACTION, SIGXFSZ, Structs.longs(ignore, 0, 0, 0), 0, 8);
    int setMask = 2;
    worker.call(Sys.RT_SIGPROCMASK, setMask, Structs.longs(0), 0, 8);
    worker.catchInterrupts();
    worker.call(Sys.UMASK, 0);
    if (hasManyIds) {
      worker.call(Sys.SETGROUPS, 0, 0);
      worker.call(Sys.SETRESGID, 0, 0, 0);
      worker.call(Sys.SETRESUID, 0, 0, 0);
    }
    return hiddenFd;
  }

  /** Says whether device nodes can be made there. */
  private static boolean enterBase(Worker worker, int hiddenFd) throws ErrnoException {
    // First, so that no later mount shows outside this namespace.
    worker.call(Sys.MOUNT, 0, "/", 0, MS_REC | MS_PRIVATE, 0);
    // Any directory would do, and this one is known to exist.
    worker.call(Sys.MOUNT, "inodium", "/proc", "tmpfs", MS_NOATIME, "size=64k,mode=755");
    worker.call(Sys.CHDIR, "/proc");
    worker.call(Sys.MKDIRAT, AT_FDCWD, "." + ROOT, 0755);
    byte[] program = WorkerProgram.executable(hiddenFd);
    long fd = worker.call(Sys.OPENAT, AT_FDCWD, "." + PROGRAM, O_WRONLY.or(O_CREAT), 0555);
    worker.call(Sys.WRITE, fd, ByteBuffer.wrap(program), program.length);
    worker.call(Sys.CLOSE, fd);
    boolean privileged = canMakeDevices(worker);
    if (!privileged) {
      // No node can be made, so the machine's own is borrowed, read-only so that its status cannot
      // be changed.
      worker.call(Sys.MKNODAT, AT_FDCWD, "null", Mode.of(FileType.REGULAR, 0666), 0);
      worker.call(Sys.MOUNT, "/dev/null", "null", 0, MS_BIND, 0);
      worker.call(
          Sys.MOUNT_SETATTR, AT_FDCWD, "null", 0, Structs.longs(MS_RDONLY.bits(), 0, 0, 0), 32);
    }
    worker.call(Sys.PIVOT_ROOT, ".", ".");
    worker.call(Sys.UMOUNT, ".", MNT_DETACH);
    worker.call(Sys.CHDIR, "/");
    return privileged;
  }

  private static boolean canMakeDevices(Worker worker) {
    try {
      return worker.call(
              Sys.MKNODAT,
              AT_FDCWD,
              "probe",
              Mode.of(FileType.CHARACTER_DEVICE, 0),
              Structs.device(1, 3))
          == 0;
    } catch (ErrnoException e) {
      return false;
    }
  }

  boolean hasManyIds() {
    return hasManyIds;
  }

  boolean isPrivileged() {
    return privileged;
  }

  /**
   * This descriptor and the next are the backend's own in every worker: the mailboxes, and the
   * program.
   */
  int hiddenFd() {
    return hiddenFd;
  }

  /** A worker in a copy of the base's mount namespace. */
  synchronized Worker forkWithOwnMounts() throws ErrnoException {
    return worker.fork(CLONE_NEWNS);
  }

  /** The path in the base of a null device for one system, which may change its status. */
  synchronized String createNullDevice() throws ErrnoException {
    if (!privileged) {
      return "/null";
    }
    String path = "/null" + ++nullDevices;
    worker.call(
        Sys.MKNODAT,
        AT_FDCWD,
        path,
        Mode.of(FileType.CHARACTER_DEVICE, 0666),
        Structs.device(1, 3));
    return path;
  }

  synchronized void removeNullDevice(String path) throws ErrnoException {
    if (privileged) {
      worker.call(Sys.UNLINKAT, AT_FDCWD, path, 0);
    }
  }

  /**
   * Makes a worker exec the worker's program, with the owner and set-id bits of another file. What
   * a script wrote is never run.
   */
  synchronized void exec(Worker target, int uid, int gid, int setIdBits) throws ErrnoException {
    worker.call(Sys.FCHOWNAT, AT_FDCWD, PROGRAM, uid, gid, 0);
    worker.call(Sys.FCHMODAT, AT_FDCWD, PROGRAM, setIdBits | 0555);
    mailboxes.direct(target.mailbox);
    target.call(Sys.EXECVEAT, hiddenFd + 1, "", Structs.longs(0), Structs.longs(0), AT_EMPTY_PATH);
    target.catchInterrupts();
  }

  synchronized void signal(Worker target, int signal) throws ErrnoException {
    worker.call(Sys.KILL, target.pid, signal);
  }

  /** Kills a worker, and returns once the kernel has released all that it held. */
  synchronized void kill(Worker target) throws ErrnoException {
    signal(target, Worker.SIGKILL);
    worker.call(Sys.WAIT4, target.pid, 0, 0, 0);
  }

  void recycle(Worker dead) {
    mailboxes.giveBack(dead.mailbox);
  }

  /**
   * Where the JVM finds a worker under {@code /proc}, which goes by pids of the outer namespace.
   */
  synchronized Path procOf(Worker target) throws IOException {
    long pidfd = worker.call(Sys.PIDFD_OPEN, target.pid, 0);
    try {
      return Path.of(
          "/proc",
          Structs.field(
              Files.readString(Path.of("/proc/" + worker.pid + "/fdinfo/" + pidfd)), "Pid"));
    } finally {
      worker.call(Sys.CLOSE, pidfd);
    }
  }

  @Override
  public void close() {
    firstWorker.destroyForcibly().onExit().join();
    synchronized (this) {
      if (!closed) {
        mailboxes.close();
      }
      closed = true;
    }
  }
}
