package dev.inodium.grader.sandbox;

import static dev.inodium.vfs.MountFlags.MS_NODEV;
import static dev.inodium.vfs.MountFlags.MS_NOEXEC;
import static dev.inodium.vfs.MountFlags.MS_NOSUID;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.conformance.host.Host;
import dev.inodium.conformance.host.Structs;
import dev.inodium.conformance.host.Supervisor;
import dev.inodium.conformance.host.Sys;
import dev.inodium.conformance.host.Worker;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The steps that shut a program in, made by workers on their way to running it. */
final class Containment {
  static final String SCRATCH = "/dev/shm";

  private static final int AT_RECURSIVE = 0x8000;
  private static final int RLIMIT_DATA = 2;
  private static final int RLIMIT_CORE = 4;
  private static final int MOST_THREADS = 1000;

  private Containment() {}

  /** For process 1 of new pid, mount, network and IPC namespaces. */
  static void prepareFiles(Worker init, View view) throws ErrnoException {
    init.call(Sys.MOUNT, 0, "/", 0, Supervisor.MS_REC | Supervisor.MS_PRIVATE, 0);
    init.call(Sys.CHDIR, "/");
    // First, so that nothing that is made for the covers can land among the real files.
    makeAllReadOnly(init);
    Covers.lay(init, view);
    makeAllReadOnly(init);
    init.call(Sys.MOUNT, "proc", "/proc", "proc", MS_NOSUID.or(MS_NODEV).or(MS_NOEXEC), 0);
    if (Host.isKernelCurrent()) {
      // On older kernels this setting is the whole machine's.
      write(init, "/proc/sys/kernel/pid_max", String.valueOf(MOST_THREADS));
    }
    for (String settings : List.of("/proc/sys", "/proc/sysrq-trigger", "/proc/irq", "/proc/bus")) {
      if (Files.exists(Path.of(settings))) {
        init.call(Sys.MOUNT, settings, settings, 0, Supervisor.MS_BIND | Supervisor.MS_REC, 0);
        init.call(
            Sys.MOUNT_SETATTR,
            AT_FDCWD,
            settings,
            AT_RECURSIVE,
            Structs.longs(MS_RDONLY.bits(), 0, 0, 0),
            32);
      }
    }
    replaceDevices(init);
  }

  private static void makeAllReadOnly(Worker init) throws ErrnoException {
    init.call(
        Sys.MOUNT_SETATTR,
        AT_FDCWD,
        "/",
        AT_RECURSIVE,
        Structs.longs(MS_RDONLY.or(MS_NOSUID).bits(), 0, 0, 0),
        32);
  }

  /**
   * A read-only mount does not stop writing to a disk's node, so the nodes must be out of sight.
   */
  private static void replaceDevices(Worker init) throws ErrnoException {
    long old = init.call(Sys.OPENAT, AT_FDCWD, "/dev", O_PATH);
    init.call(Sys.MOUNT, "inodium", "/dev", "tmpfs", MS_NOSUID, "size=64k,mode=755");
    for (String name : List.of("null", "zero", "full", "random", "urandom")) {
      init.call(Sys.MKNODAT, AT_FDCWD, "/dev/" + name, Mode.of(FileType.REGULAR, 0666), 0);
      init.call(
          Sys.MOUNT, "/proc/self/fd/" + old + "/" + name, "/dev/" + name, 0, Supervisor.MS_BIND, 0);
    }
    init.call(Sys.CLOSE, old);
    Map<String, String> links = Map.of("fd", "", "stdin", "/0", "stdout", "/1", "stderr", "/2");
    for (Map.Entry<String, String> link : links.entrySet()) {
      init.call(
          Sys.SYMLINKAT, "/proc/self/fd" + link.getValue(), AT_FDCWD, "/dev/" + link.getKey());
    }
    init.call(Sys.MKDIRAT, AT_FDCWD, SCRATCH, 0755);
    init.call(Sys.MOUNT_SETATTR, AT_FDCWD, "/dev", 0, Structs.longs(MS_RDONLY.bits(), 0, 0, 0), 32);
    init.call(
        Sys.MOUNT,
        "inodium",
        SCRATCH,
        "tmpfs",
        MS_NOSUID.or(MS_NODEV),
        "size=64m,nr_inodes=10000,mode=1777");
  }

  /**
   * In a user namespace of its own the program cannot undo those mounts, even as root. It keeps its
   * ids where the JVM has them to give.
   */
  static Worker forkPowerless(Worker init, boolean hasEveryId, long memoryBytes)
      throws ErrnoException {
    Worker program = init.fork(Supervisor.CLONE_NEWUSER | Supervisor.CLONE_NEWNS);
    for (String map : List.of("uid_map", "gid_map")) {
      write(init, "/proc/" + program.pid + "/" + map, hasEveryId ? "0 0 65536" : "0 0 1");
    }
    program.call(Sys.SETRLIMIT, RLIMIT_DATA, Structs.longs(memoryBytes, memoryBytes));
    program.call(Sys.SETRLIMIT, RLIMIT_CORE, Structs.longs(0, 0));
    return program;
  }

  private static void write(Worker worker, String path, String text) throws ErrnoException {
    long fd = worker.call(Sys.OPENAT, AT_FDCWD, path, O_WRONLY);
    worker.call(Sys.WRITE, fd, text, text.length());
    worker.call(Sys.CLOSE, fd);
  }
}
