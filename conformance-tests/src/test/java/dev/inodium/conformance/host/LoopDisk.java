package dev.inodium.conformance.host;

import static dev.inodium.vfs.MountFlags.MS_NODEV;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/**
 * A real file system on a loop device over a scratch file. It is only ever mounted as the root of a
 * jail.
 */
final class LoopDisk implements AutoCloseable {
  enum Type {
    EXT4(16 << 20, "-F -b 4096 -I 256 -N 128 -E nodiscard,lazy_itable_init=0,lazy_journal_init=0"),
    XFS(300 << 20, "-f -K");

    final int size;
    final String options;

    Type(int size, String options) {
      this.size = size;
      this.options = options;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** ext4 took the number from XFS. */
  private static final long IOC_SHUTDOWN = 0x8004587dL;

  private static final int NOLOGFLUSH = 2;
  private static final int SYNC_FILE_RANGE_WRITE = 2;
  private static final int SYNC_FILE_RANGE_WAIT_AFTER = 4;

  /** Kept open on the root directory, out of a workload's way. */
  private static final int ROOT_FD = 100;

  private final Host host;
  final Type type;
  private final String device;

  LoopDisk(Host host, Path scratch, Type type) throws IOException {
    if (!host.isPrivileged()) {
      throw host.supervisor.unavailable.needsRoot("a loop device");
    }
    Needs.programs("losetup", "mkfs." + type);
    Needs.that(
        Files.readAllLines(Path.of("/proc/filesystems")).contains("\t" + type),
        "a kernel with " + type);
    this.host = host;
    this.type = type;
    Path image = scratch.resolve("disk.img");
    try (RandomAccessFile sparse = new RandomAccessFile(image.toFile(), "rw")) {
      sparse.setLength(type.size);
    }
    this.device = run("losetup", "--find", "--show", image.toString());
  }

  /** Makes a new file system, and mounts it with nothing in it. */
  UnixSystem format() throws IOException {
    run(("mkfs." + type + " -q " + type.options + " " + device).split(" "));
    UnixSystem system = mount();
    if (type == Type.EXT4) {
      system.init().rmdir("/lost+found");
    }
    sync(system);
    return system;
  }

  UnixSystem mount() throws IOException {
    long number = (Long) Files.getAttribute(Path.of(device), "unix:rdev");
    UnixSystem system =
        Jail.start(
            host.supervisor,
            SystemConfig.SCRIPT,
            (agent, options) -> {
              agent.call(
                  Sys.MKNODAT, AT_FDCWD, "/disk", Mode.of(FileType.BLOCK_DEVICE, 0600), number);
              try {
                agent.call(Sys.MOUNT, "/disk", Supervisor.ROOT, type.toString(), MS_NODEV, 0);
              } finally {
                agent.call(Sys.UNLINKAT, AT_FDCWD, "/disk", 0);
              }
            });
    line(system).worker.openAs(ROOT_FD, "/", O_RDONLY);
    return system;
  }

  void sync(UnixSystem system) throws ErrnoException {
    line(system).call(Sys.SYNCFS, ROOT_FD);
  }

  /** What the journal's timer does by itself every few seconds. */
  void commit(UnixSystem system) throws ErrnoException {
    system.init().fsync(ROOT_FD);
  }

  /** What the flusher does by itself: writes a range out, or with length 0 the whole file. */
  void writeBack(UnixSystem system, int fd, long offset, long length, boolean waits)
      throws ErrnoException {
    line(system)
        .call(
            Sys.SYNC_FILE_RANGE,
            fd,
            offset,
            length,
            SYNC_FILE_RANGE_WRITE | (waits ? SYNC_FILE_RANGE_WAIT_AFTER : 0));
  }

  /** Stops all writing without flushing the journal, and unmounts. */
  void cutPower(UnixSystem system) throws ErrnoException {
    line(system).call(Sys.IOCTL, ROOT_FD, IOC_SHUTDOWN, Structs.longs(NOLOGFLUSH));
    system.close();
  }

  private static WorkerChannel line(UnixSystem system) {
    return ((HostProcess) system.init()).line;
  }

  private static String run(String... command) throws IOException {
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new HostUnavailableException("a real file system needs " + command[0], e);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.onExit().join().exitValue() == 0) {
      return output;
    }
    if (command[0].equals("losetup")) {
      throw new HostUnavailableException("a real file system needs a loop device: " + output);
    }
    throw new IOException(output);
  }

  @Override
  public void close() throws IOException {
    run("losetup", "--detach", device);
  }
}
