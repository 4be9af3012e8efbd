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
 * The agent from which all systems are forked. Its root is a private tmpfs, the base, and the
 * machine's own file systems are detached from its namespace, so nothing that it forks can reach
 * them. It is process 1 of a pid namespace, so they all die with it.
 */
final class Supervisor implements AutoCloseable {
  static final int CLONE_PARENT = 0x8000;
  static final int CLONE_NEWNS = 0x20000;
  static final int MS_REMOUNT = 0x20;
  static final int MS_MOVE = 0x2000;

  /**
   * In the base: the agent's own executable, and the directory on which each system mounts its
   * root.
   */
  static final String PROGRAM = "/program";

  static final String ROOT = "/root";

  static final int CLONE_NEWUSER = 0x10000000;
  static final int CLONE_NEWPID = 0x20000000;
  static final int MS_BIND = 0x1000;
  static final int MS_REC = 0x4000;
  static final int MS_PRIVATE = 0x40000;
  static final int MNT_DETACH = 2;
  private static final int F_SETFL = 4;
  private static final int F_SETOWN = 8;
  private static final int F_SETSIG = 10;
  private static final int O_ASYNC = 020000;
  static final int PR_SET_PDEATHSIG = 1;
  private static final int SIGPIPE = 13;
  private static final int SIGXFSZ = 25;
  private static final int MOST_DESCRIPTORS = 16384;

  private final boolean hasManyIds;
  private final boolean privileged;
  private final Mailboxes mailboxes = new Mailboxes();
  private final Process sentinel;
  private final Agent agent;
  private final int hiddenFd;
  private long nullDevices;
  private boolean closed;

  /** Without {@code hasManyIds} it starts a user namespace, which has one. */
  Supervisor(boolean hasManyIds) throws IOException {
    this.hasManyIds = hasManyIds;
    Sentinel first = Sentinel.start(mailboxes, ProcessBuilder.Redirect.DISCARD);
    sentinel = first.process();
    try {
      dieWithTheJvm(first.agent());
      if (!hasManyIds) {
        first.becomeRootOfUserNamespace();
      }
      agent = first.agent().fork(CLONE_NEWPID | CLONE_NEWNS);
      agent.call(Sys.PRCTL, PR_SET_PDEATHSIG, Agent.SIGKILL);
      hiddenFd = prepareProcess(agent, hasManyIds);
      privileged = enterBase(agent, hiddenFd);
    } catch (IOException | RuntimeException e) {
      sentinel.destroyForcibly();
      mailboxes.close();
      throw e;
    }
  }

  /** Standard input is a pipe from the JVM, and its closing is made to send SIGKILL. */
  private static void dieWithTheJvm(Agent first) throws ErrnoException {
    first.call(Sys.FCNTL, 0, F_SETOWN, first.pid);
    first.call(Sys.FCNTL, 0, F_SETSIG, Agent.SIGKILL);
    first.call(Sys.FCNTL, 0, F_SETFL, O_ASYNC);
  }

  /**
   * Sets what every script's process inherits, and returns the descriptor to which the mailboxes'
   * file has moved.
   */
  private static int prepareProcess(Agent agent, boolean hasManyIds) throws ErrnoException {
    agent.call(Sys.GETRLIMIT, RLIMIT_NOFILE, Mailbox.DATA);
    long hard = agent.mailbox.data(16).getLong(8);
    int hiddenFd = (int) Math.min(hard, MOST_DESCRIPTORS) - 2;
    agent.call(Sys.SETRLIMIT, RLIMIT_NOFILE, Structs.longs(hiddenFd + 2, hard));
    agent.call(Sys.DUP2, Sentinel.MAILBOX_FD, hiddenFd);
    agent.call(Sys.CLOSE_RANGE, 0, hiddenFd - 1, 0);
    agent.call(Sys.CLOSE_RANGE, hiddenFd + 1, Integer.MAX_VALUE, 0);
    int ignore = 1;
    agent.call(Sys.RT_SIGACTION, SIGPIPE, Structs.longs(ignore, 0, 0, 0), 0, 8);
    agent.call(Sys.RT_SIGACTION, SIGXFSZ, Structs.longs(ignore, 0, 0, 0), 0, 8);
    int setMask = 2;
    agent.call(Sys.RT_SIGPROCMASK, setMask, Structs.longs(0), 0, 8);
    agent.catchInterrupts();
    agent.call(Sys.UMASK, 0);
    if (hasManyIds) {
      agent.call(Sys.SETGROUPS, 0, 0);
      agent.call(Sys.SETRESGID, 0, 0, 0);
      agent.call(Sys.SETRESUID, 0, 0, 0);
    }
    return hiddenFd;
  }

  /** Says whether device nodes can be made there. */
  private static boolean enterBase(Agent agent, int hiddenFd) throws ErrnoException {
    // First, so that no later mount shows outside this namespace.
    agent.call(Sys.MOUNT, 0, "/", 0, MS_REC | MS_PRIVATE, 0);
    // Any directory would do, and this one is known to exist.
    agent.call(Sys.MOUNT, "inodium", "/proc", "tmpfs", MS_NOATIME, "size=64k,mode=755");
    agent.call(Sys.CHDIR, "/proc");
    agent.call(Sys.MKDIRAT, AT_FDCWD, "." + ROOT, 0755);
    byte[] program = AgentProgram.executable(hiddenFd);
    long fd = agent.call(Sys.OPENAT, AT_FDCWD, "." + PROGRAM, O_WRONLY.or(O_CREAT), 0555);
    agent.call(Sys.WRITE, fd, ByteBuffer.wrap(program), program.length);
    agent.call(Sys.CLOSE, fd);
    boolean privileged = canMakeDevices(agent);
    if (!privileged) {
      // No node can be made, so the machine's own is borrowed, read-only so that its status cannot
      // be changed.
      agent.call(Sys.MKNODAT, AT_FDCWD, "null", Mode.of(FileType.REGULAR, 0666), 0);
      agent.call(Sys.MOUNT, "/dev/null", "null", 0, MS_BIND, 0);
      agent.call(
          Sys.MOUNT_SETATTR, AT_FDCWD, "null", 0, Structs.longs(MS_RDONLY.bits(), 0, 0, 0), 32);
    }
    agent.call(Sys.PIVOT_ROOT, ".", ".");
    agent.call(Sys.UMOUNT, ".", MNT_DETACH);
    agent.call(Sys.CHDIR, "/");
    return privileged;
  }

  private static boolean canMakeDevices(Agent agent) {
    try {
      return agent.call(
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
   * This descriptor and the next are the backend's own in every agent: the mailboxes, and the
   * program.
   */
  int hiddenFd() {
    return hiddenFd;
  }

  /** An agent in a copy of the base's mount namespace. */
  synchronized Agent forkWithOwnMounts() throws ErrnoException {
    return agent.fork(CLONE_NEWNS);
  }

  /** The path in the base of a null device for one system, which may change its status. */
  synchronized String createNullDevice() throws ErrnoException {
    if (!privileged) {
      return "/null";
    }
    String path = "/null" + ++nullDevices;
    agent.call(
        Sys.MKNODAT,
        AT_FDCWD,
        path,
        Mode.of(FileType.CHARACTER_DEVICE, 0666),
        Structs.device(1, 3));
    return path;
  }

  synchronized void removeNullDevice(String path) throws ErrnoException {
    if (privileged) {
      agent.call(Sys.UNLINKAT, AT_FDCWD, path, 0);
    }
  }

  /**
   * Makes an agent exec the agent's program, with the owner and set-id bits of another file. What a
   * script wrote is never run.
   */
  synchronized void exec(Agent target, int uid, int gid, int setIdBits) throws ErrnoException {
    agent.call(Sys.FCHOWNAT, AT_FDCWD, PROGRAM, uid, gid, 0);
    agent.call(Sys.FCHMODAT, AT_FDCWD, PROGRAM, setIdBits | 0555);
    mailboxes.direct(target.mailbox);
    target.call(Sys.EXECVEAT, hiddenFd + 1, "", Structs.longs(0), Structs.longs(0), AT_EMPTY_PATH);
    target.catchInterrupts();
  }

  synchronized void signal(Agent target, int signal) throws ErrnoException {
    agent.call(Sys.KILL, target.pid, signal);
  }

  /** Kills an agent, and returns once the kernel has released all that it held. */
  synchronized void kill(Agent target) throws ErrnoException {
    signal(target, Agent.SIGKILL);
    agent.call(Sys.WAIT4, target.pid, 0, 0, 0);
  }

  void recycle(Agent dead) {
    mailboxes.giveBack(dead.mailbox);
  }

  /**
   * Where the JVM finds an agent under {@code /proc}, which goes by pids of the outer namespace.
   */
  synchronized Path procOf(Agent target) throws IOException {
    long pidfd = agent.call(Sys.PIDFD_OPEN, target.pid, 0);
    try {
      return Path.of(
          "/proc",
          Structs.field(
              Files.readString(Path.of("/proc/" + agent.pid + "/fdinfo/" + pidfd)), "Pid"));
    } finally {
      agent.call(Sys.CLOSE, pidfd);
    }
  }

  @Override
  public void close() {
    sentinel.destroyForcibly().onExit().join();
    synchronized (this) {
      if (!closed) {
        mailboxes.close();
      }
      closed = true;
    }
  }
}
