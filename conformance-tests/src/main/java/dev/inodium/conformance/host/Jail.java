package dev.inodium.conformance.host;

import static dev.inodium.vfs.Errno.ENOSPC;
import static dev.inodium.vfs.Errno.EROFS;
import static dev.inodium.vfs.Errno.ESRCH;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;
import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One system on the real kernel: a mount namespace with a fresh file system over its root, and the
 * workers in it.
 */
final class Jail implements UnixSystem {
  private static final int CLOCK_REALTIME = 0;
  private static final int CLOCK_REALTIME_COARSE = 5;

  final Supervisor supervisor;
  final SystemConfig config;

  private final Map<Integer, HostProcess> byWorkerPid = new ConcurrentHashMap<>();
  private final AtomicInteger nextPid = new AtomicInteger();
  private final String nullDevice;
  private final HostProcess observer;
  private @Nullable HostProcess init;
  private @Nullable Pty pty;
  private boolean closed;
  volatile boolean isOnFuse;

  private Jail(Supervisor supervisor, SystemConfig config) throws ErrnoException {
    this.supervisor = supervisor;
    this.config = config;
    this.nullDevice = supervisor.createNullDevice();
    this.observer = adopt(supervisor.forkWithOwnMounts());
  }

  static Jail start(Supervisor supervisor, SystemConfig config, RootFileSystem root) {
    Jail jail = null;
    try {
      jail = new Jail(supervisor, config);
      jail.isOnFuse = root.isFuse();
      jail.populate(root);
      return jail;
    } catch (ErrnoException e) {
      if (jail != null) {
        jail.close();
      }
      if (List.of(ENOSPC, EROFS).contains(e.errno())) {
        throw new IllegalArgumentException(
            "cannot lay out the standard files: " + e.getMessage(), e);
      }
      throw new IllegalStateException("cannot start a system on the host: " + e.getMessage(), e);
    } catch (RuntimeException e) {
      if (jail != null) {
        jail.close();
      }
      throw e;
    }
  }

  private void populate(RootFileSystem root) throws ErrnoException {
    Worker worker = observer.line.worker;
    worker.call(Sys.SETSID);
    worker.openAs(0, nullDevice, O_RDWR);
    worker.call(Sys.DUP2, 0, 1);
    worker.call(Sys.DUP2, 0, 2);
    worker.openAs(supervisor.hiddenFd() + 1, Supervisor.PROGRAM, O_PATH);
    RootFileSystem.Remainder layout = () -> {};
    if (config.hasStandardLayout()) {
      pty = new Pty(worker);
      layout = root.mountWithLayout(worker, config.root(), observer);
    } else {
      root.mount(worker, config.root());
    }
    // Moved over the base's root, so that even a process that leaves its chroot ends up here.
    worker.call(Sys.CHDIR, Supervisor.ROOT);
    worker.call(Sys.MOUNT, ".", "/", 0, Supervisor.MS_MOVE, 0);
    worker.call(Sys.CHROOT, ".");
    layout.finish();
    worker.call(Sys.UMASK, 022);
    observer.setrlimit(RLIMIT_NOFILE, Math.min(1024, supervisor.hiddenFd()));
    init = observer.fork();
    init.line.worker.call(Sys.CLOSE_RANGE, 3, supervisor.hiddenFd() - 1, 0);
    worker.call(Sys.CLOSE_RANGE, 0, 2, 0);
  }

  HostProcess adopt(Worker worker) {
    HostProcess process =
        new HostProcess(this, new WorkerChannel(this, worker), nextPid.getAndIncrement());
    byWorkerPid.put(worker.pid, process);
    return process;
  }

  /** The pid that scripts know for a real one. That of a description's lock, -1, stays. */
  int scriptPid(int workerPid) {
    HostProcess process = byWorkerPid.get(workerPid);
    return process == null ? workerPid : process.pid();
  }

  MountFlags atimeOfRoot() throws ErrnoException {
    return Mounts.atimeOf(observer.statvfs("/"));
  }

  void end(HostProcess process) throws ErrnoException {
    process.line.hangUp();
    byWorkerPid.remove(process.line.worker.pid);
    settle();
  }

  /**
   * Waits until every suspended call has either finished or gone back to sleep, so that results do
   * not depend on timing.
   */
  void settle() {
    if (!config.suspendsCalls()) {
      return;
    }
    // One call can wake another, so all must be seen at rest twice with nothing having run between.
    for (List<Long> before = List.of(), now = activity();
        !now.equals(before) || now.contains(WorkerChannel.RUNNING);
        now = activity()) {
      before = now;
      if (now.contains(WorkerChannel.RUNNING)) {
        LockSupport.parkNanos(20_000);
      }
    }
  }

  private List<Long> activity() {
    List<Long> seen = new ArrayList<>();
    for (HostProcess process : byWorkerPid.values()) {
      if (process.line.isSuspended()) {
        seen.add(process.line.activity());
      }
    }
    return seen;
  }

  @Override
  public UnixProcess init() {
    return requireNonNull(init);
  }

  /**
   * Files are stamped from a clock that lags by some milliseconds, so this waits for that clock to
   * catch up.
   */
  @Override
  public Timespec tick() throws ErrnoException {
    Timespec mark = Timespec.of(clock(CLOCK_REALTIME).toInstant().plusNanos(1));
    while (clock(CLOCK_REALTIME_COARSE).compareTo(mark) < 0) {
      LockSupport.parkNanos(200_000);
    }
    return mark;
  }

  private Timespec clock(int id) throws ErrnoException {
    return observer.line.struct(in -> Structs.time(in, 0), Sys.CLOCK_GETTIME, id, Mailbox.DATA);
  }

  @Override
  public List<TreeEntry> dump() throws ErrnoException {
    return observer.line.alone(() -> TreeEntry.walk(observer));
  }

  // Without the standard layout no process can reach a terminal.

  @Override
  public void typeAtTerminal(Bytes input) throws ErrnoException {
    observer.line.alone(
        () -> {
          if (pty != null) {
            pty.type(input);
          }
          return 0;
        });
  }

  @Override
  public Bytes takeTerminalOutput() throws ErrnoException {
    return observer.line.alone(() -> pty == null ? Bytes.EMPTY : pty.takeOutput());
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      // Marked first, so that a waiting call ends with ESRCH and not with what the others' deaths
      // cause.
      byWorkerPid.values().forEach(process -> process.line.worker.markKilled());
      for (HostProcess process : byWorkerPid.values()) {
        if (process != observer) {
          process.line.hangUp();
        }
      }
      observer.line.hangUp();
      supervisor.removeNullDevice(nullDevice);
    } catch (ErrnoException e) {
      // A backend that was closed first has taken everything with it.
      if (e.errno() != ESRCH) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
