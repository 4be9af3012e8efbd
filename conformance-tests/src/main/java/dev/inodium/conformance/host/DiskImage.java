package dev.inodium.conformance.host;

import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * An empty disk file system. It is formatted once, and each system gets a copy in memory, which is
 * quick because few of its blocks hold anything.
 */
final class DiskImage implements RootFileSystem {
  private static final long SIZE = 512 << 20;
  private static final int BLOCK = 4096;
  private static final int LONGEST_RUN = 256 * 1024;
  private static final int MFD_CLOEXEC = 1;

  /** Where distributions put mkfs, which a user's path often lacks. */
  private static final List<String> SYSTEM_FOLDERS = List.of("/usr/sbin", "/sbin");

  /** How one type is made and mounted, and the Debian package that has its mkfs. */
  private record Recipe(String debianPackage, String formatOptions, String mountOptions) {}

  private static final Map<String, Recipe> RECIPES =
      Map.of(
          "ext4",
              new Recipe(
                  "e2fsprogs",
                  "-F -T default -b 4096 -I 256 -E"
                      + " nodiscard,lazy_itable_init=0,lazy_journal_init=0",
                  ""),
          // Every copy has the same UUID.
          "xfs", new Recipe("xfsprogs", "-f -K", "nouuid"),
          "btrfs", new Recipe("btrfs-progs", "-f -K", ""));

  private final String type;
  private final Recipe recipe;
  private final Unavailable unavailable;

  /** The runs of blocks that are not all zero, by offset. */
  private final SortedMap<Long, byte[]> contents = new TreeMap<>();

  private DiskImage(String type, Unavailable unavailable) {
    this.type = type;
    this.recipe = requireNonNull(RECIPES.get(type), type);
    this.unavailable = unavailable;
  }

  static DiskImage format(String type, Supervisor supervisor) {
    if (!supervisor.isPrivileged()) {
      throw supervisor.unavailable.because(
          "the host backend needs root for "
              + type
              + ", to attach a loop device and mount it; tmpfs and overlay work without");
    }
    DiskImage image = new DiskImage(type, supervisor.unavailable);
    try (MemoryFile file = new MemoryFile()) {
      image.makeIn(file.path());
      image.readFrom(file.path());
    } catch (IOException e) {
      throw supervisor.unavailable.because(
          "the host backend cannot make an image of " + type + ": " + e.getMessage());
    }
    return image;
  }

  private void makeIn(Path file) throws IOException {
    List<String> command = new ArrayList<>(List.of(mkfs().toString(), "-q"));
    command.addAll(List.of(recipe.formatOptions().split(" ", -1)));
    command.add(file.toString());
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(SIZE);
    }
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("mkfs." + type + " failed: " + output);
    }
  }

  private Path mkfs() {
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
    return Stream.concat(Stream.of(path.split(":", -1)), SYSTEM_FOLDERS.stream())
        .map(folder -> Path.of(folder, "mkfs." + type))
        .filter(program -> program.isAbsolute() && Files.isExecutable(program))
        .findFirst()
        .orElseThrow(
            () ->
                unavailable.because(
                    "the host backend needs mkfs."
                        + type
                        + " for "
                        + type
                        + "; install the package "
                        + recipe.debianPackage()));
  }

  private void readFrom(Path file) throws IOException {
    byte[] run = new byte[LONGEST_RUN];
    byte[] zeros = new byte[BLOCK];
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      for (long offset = 0; offset < SIZE; offset += LONGEST_RUN) {
        in.readFully(run);
        int start = 0;
        for (int at = 0; at <= LONGEST_RUN; at += BLOCK) {
          if (at == LONGEST_RUN || Arrays.equals(run, at, at + BLOCK, zeros, 0, BLOCK)) {
            if (at > start) {
              contents.put(offset + start, Arrays.copyOfRange(run, start, at));
            }
            start = at + BLOCK;
          }
        }
      }
    }
  }

  @Override
  public void mount(Worker worker, MountOptions options) throws ErrnoException {
    MountFlags flags = Mounts.flags(options.flags(), false);
    long copy = worker.call(Sys.MEMFD_CREATE, "inodium", MFD_CLOEXEC);
    worker.call(Sys.FTRUNCATE, copy, SIZE);
    for (Map.Entry<Long, byte[]> run : contents.entrySet()) {
      worker.call(
          Sys.PWRITE, copy, ByteBuffer.wrap(run.getValue()), run.getValue().length, run.getKey());
    }
    try (LoopDevice device = LoopDevice.attach(worker, copy, unavailable)) {
      worker.call(
          Sys.MOUNT,
          device.path(),
          Supervisor.ROOT,
          type,
          flags.without(MS_RDONLY),
          recipe.mountOptions());
    }
    worker.call(Sys.CLOSE, copy);
    if (type.equals("ext4")) {
      worker.call(Sys.UNLINKAT, AT_FDCWD, Supervisor.ROOT + "/lost+found", AT_REMOVEDIR);
    }
    if (flags.has(MS_RDONLY)) {
      worker.call(Sys.MOUNT, 0, Supervisor.ROOT, 0, flags.bits() | Supervisor.MS_REMOUNT, 0);
    }
  }
}
