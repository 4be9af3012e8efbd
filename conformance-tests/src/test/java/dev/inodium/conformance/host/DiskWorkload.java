package dev.inodium.conformance.host;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_KEEP_SIZE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_PUNCH_HOLE;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.RenameFlags.RENAME_NOREPLACE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Backend;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.XattrFlags;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Runs on the real disk and on the emulator at once, and is written down as a script. */
final class DiskWorkload {
  private static final List<String> FILES = List.of("/a", "/b", "/c", "/d/a", "/d/b", "/e/a");
  private static final List<String> DIRECTORIES = List.of("/d", "/e", "/d/e");

  final StringBuilder script = new StringBuilder();

  private final LoopDisk disk;
  private final Random random;
  private final List<Integer> open = new ArrayList<>();
  private final UnixSystem emulator = Backend.emulator().boot(SystemConfig.SCRIPT);
  private UnixSystem real;
  private int letter;

  DiskWorkload(LoopDisk disk, Random random) {
    this.disk = disk;
    this.random = random;
  }

  /** Returns the emulator, with the tree as it was before the cut. */
  UnixSystem run() throws IOException {
    try (UnixSystem system = disk.format()) {
      real = system;
      make("mkdir", PathName.of("/d"), Mode.of(0755));
      for (String old : List.of("/a", "/d/a")) {
        int fd = open(old, O_CREAT);
        make("write", fd, data(pick(List.of(3, 700, 4096, 4200))));
      }
      make("fallocate", pick(open), FALLOC_FL_KEEP_SIZE, 0L, pick(List.of(1L, 1L, 12_000L)));
      sync();
      for (int steps = 3 + random.nextInt(8); steps > 0; steps--) {
        step();
        background();
      }
      disk.cutPower(real);
    }
    return emulator;
  }

  /** Between them, the moves make every call that changes anything, with each flag that matters. */
  private void step() throws IOException {
    switch (random.nextInt(16)) {
      case 0, 1 -> make("write", open(pick(FILES), O_CREAT.or(anyFlags())), data());
      case 2, 3, 4 -> changeContents(pick(open));
      case 5, 6, 7 -> changeNames();
      case 8, 9 -> changeAttributes(pick(open));
      case 10, 11, 12 -> replace();
      case 13 -> make(pick(List.of("fsync", "fdatasync")), pick(open));
      case 14 -> syncDirectory(pick(List.of("/", "/d")));
      default -> {
        if (random.nextInt(4) == 0) {
          sync();
        } else if (open.size() > 1) {
          make("close", open.remove(random.nextInt(open.size())));
        }
      }
    }
  }

  private OpenFlags anyFlags() {
    return pick(List.of(O_RDWR, O_TRUNC, O_APPEND, O_EXCL))
        .or(pick(List.of(O_RDWR, O_RDWR, O_RDWR, O_DSYNC, O_SYNC)));
  }

  private void changeContents(int fd) {
    switch (random.nextInt(9)) {
      case 0, 1 -> make("write", fd, data());
      case 2, 3 -> make("pwrite", fd, data(), pick(List.of(0L, 510L, 4090L, 8190L)));
      case 4 -> make("ftruncate", fd, anySize());
      case 5 -> make("truncate", path(FILES), anySize());
      case 6 -> writeDirectly();
      default ->
          allocate(
              fd,
              pick(
                  List.of(
                      FallocateFlags.NONE,
                      FALLOC_FL_KEEP_SIZE,
                      FALLOC_FL_PUNCH_HOLE.or(FALLOC_FL_KEEP_SIZE))));
    }
  }

  private long anySize() {
    return pick(List.of(0L, 2L, 4096L, 4100L));
  }

  private void allocate(int fd, FallocateFlags mode) {
    make("fallocate", fd, mode, pick(List.of(0L, 0L, 4000L)), pick(List.of(100L, 4096L, 9000L)));
  }

  /** A disk takes only whole blocks past the cache, so this descriptor serves one write. */
  private void writeDirectly() {
    if (make("open", path(FILES), O_RDWR.or(O_DIRECT), Mode.of(0))
        instanceof Result.Success opened) {
      make("pwrite", opened.value(), data(512), pick(List.of(0L, 4096L)));
      make("close", opened.value());
    }
  }

  private void changeNames() {
    PathName fresh = PathName.of(pick(List.of("/n", "/d/n")) + letter++);
    make(
        pick(
            List.of(
                Call.of("rename", path(FILES), path(FILES)),
                Call.of("rename", path(FILES), path(FILES)),
                Call.of("renameat2", AT_FDCWD, path(FILES), AT_FDCWD, path(FILES), RENAME_EXCHANGE),
                Call.of(
                    "renameat2", AT_FDCWD, path(FILES), AT_FDCWD, path(FILES), RENAME_NOREPLACE),
                Call.of("unlink", path(FILES)),
                Call.of("link", path(FILES), path(FILES)),
                Call.of("symlink", PathName.of("t"), fresh),
                Call.of("mkfifo", fresh, Mode.of(0600)),
                Call.of(
                    "mknod",
                    fresh,
                    Mode.of(
                        pick(List.of(FileType.REGULAR, FileType.SOCKET, FileType.CHARACTER_DEVICE)),
                        0600),
                    1,
                    3),
                Call.of("mkdir", path(DIRECTORIES), Mode.of(0755)),
                Call.of("rmdir", path(DIRECTORIES)),
                Call.of("rename", path(DIRECTORIES), path(DIRECTORIES)),
                Call.of(
                    "renameat2",
                    AT_FDCWD,
                    path(DIRECTORIES),
                    AT_FDCWD,
                    path(DIRECTORIES),
                    RENAME_EXCHANGE))));
  }

  private void changeAttributes(int fd) {
    Bytes name = Bytes.of(pick(List.of("user.x", "user.y")));
    make(
        pick(
            List.of(
                Call.of("fchmod", fd, Mode.of(pick(List.of(0600, 0640, 06755)))),
                Call.of("chmod", path(DIRECTORIES), Mode.of(pick(List.of(0700, 02755)))),
                Call.of("fchown", fd, random.nextInt(3), random.nextInt(3)),
                Call.of("futimens", fd, new Times(new Timespec(5, 0), new Timespec(6, 0))),
                Call.of("fsetxattr", fd, name, data(), XattrFlags.NONE),
                Call.of("fsetxattr", fd, name, data(), XattrFlags.NONE),
                Call.of("fremovexattr", fd, name))));
  }

  /** The classic save and its variants, with any of the syncs left out. */
  private void replace() throws IOException {
    PathName name = PathName.of("/tmp" + letter++);
    boolean isUnnamed = random.nextInt(3) == 0;
    int fd = isUnnamed ? open("/", O_TMPFILE) : open(name.toString(), O_CREAT);
    if (random.nextInt(3) == 0) {
      allocate(fd, pick(List.of(FallocateFlags.NONE, FALLOC_FL_KEEP_SIZE, FALLOC_FL_KEEP_SIZE)));
    }
    make("write", fd, data());
    maybeSync(fd);
    if (isUnnamed) {
      make("linkat", fd, PathName.EMPTY, AT_FDCWD, name, AT_EMPTY_PATH);
      maybeSync(fd);
    }
    if (!isUnnamed || random.nextBoolean()) {
      make("rename", name, path(List.of("/a", "/a", "/b", "/d/a")));
      if (random.nextBoolean()) {
        syncDirectory("/");
      }
    }
  }

  private void maybeSync(int fd) {
    if (random.nextBoolean()) {
      make(pick(List.of("fsync", "fdatasync", "fdatasync")), fd);
    }
  }

  /**
   * What Linux may do at any time, and the model is not told of. Without it nearly everything
   * unsynced would be lost.
   */
  private void background() throws ErrnoException {
    if (random.nextInt(4) == 0) {
      int fd = pick(open);
      long offset = pick(List.of(0L, 0L, 4096L));
      long length = pick(List.of(0L, 4096L));
      disk.writeBack(real, fd, offset, length, random.nextBoolean());
      script.append("# writeback of " + fd + " at " + offset + " for " + length + "\n");
    }
    if (random.nextInt(5) == 0) {
      disk.commit(real);
      script.append("# commit\n");
    }
  }

  private void syncDirectory(String path) {
    if (make("open", PathName.of(path), O_RDONLY, Mode.of(0)) instanceof Result.Success opened) {
      make("fsync", opened.value());
      make("close", opened.value());
    }
  }

  private void sync() throws ErrnoException {
    make("sync");
    disk.sync(real);
  }

  private int open(String path, OpenFlags flags) {
    if (make("open", PathName.of(path), flags.or(O_RDWR), Mode.of(0644))
        instanceof Result.Success opened) {
      open.add((Integer) opened.value());
    }
    return open.get(open.size() - 1);
  }

  private Result make(String name, Object... arguments) {
    return make(Call.of(name, arguments));
  }

  private Result make(Call call) {
    Result result = call.invoke(emulator.init());
    String text = new ResultPrinter().print(call, result);
    script.append(call + " = " + text + "\n");
    String onDisk = new ResultPrinter().print(call, call.invoke(real.init()));
    // POSIX allows either for a rename onto a directory that is not empty, and XFS gives the first.
    boolean isSame =
        disk.type == LoopDisk.Type.XFS
            && onDisk.equals("-1 EEXIST")
            && text.equals("-1 ENOTEMPTY")
            && call.name().equals("rename");
    assertThat(isSame ? text : onDisk).as("%s", script).isEqualTo(text);
    return result;
  }

  private Bytes data() {
    return data(pick(List.of(3, 10, 10, 600)));
  }

  private Bytes data(int length) {
    return Bytes.of(Character.toString('a' + letter++ % 26)).repeat(length);
  }

  private PathName path(List<String> paths) {
    return PathName.of(pick(paths));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
