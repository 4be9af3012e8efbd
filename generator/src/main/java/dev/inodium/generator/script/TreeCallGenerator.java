package dev.inodium.generator.script;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_FOLLOW;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;
import static dev.inodium.vfs.MountFlags.MS_NOEXEC;
import static dev.inodium.vfs.MountFlags.MS_NOSUID;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.MountFlags.MS_RELATIME;
import static dev.inodium.vfs.MountFlags.MS_STRICTATIME;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.RenameFlags.RENAME_NOREPLACE;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_DATA;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.generator.Topic;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.notation.Call;
import java.util.List;
import java.util.stream.Stream;

/** Generates calls on names, directories and mounts. */
final class TreeCallGenerator {
  static final WeightedCalls OPEN =
      new WeightedCalls()
          .add(5, t -> Call.of("open", t.fresh(), t.openFlags().or(O_CREAT), t.mode()))
          .add(5, t -> Call.of("open", t.existing(FileType.REGULAR), t.openFlags(), t.mode()))
          .add(2, t -> Call.of("open", t.existing(), t.openFlags(), t.mode()))
          .add(
              1,
              t ->
                  Call.of("open", t.existing(), t.random.maybe(O_PATH, O_NOFOLLOW, 50), Mode.of(0)))
          .add(1, t -> Call.of("open", t.existing(), t.openFlags().or(O_CREAT), t.mode()))
          .add(1, t -> Call.of("creat", t.fresh(), t.mode()))
          .add(2, TreeCallGenerator::openDirectory)
          .add(
              1,
              t ->
                  Call.of(
                      "open",
                      t.existing(FileType.DIRECTORY),
                      t.random.maybe(O_RDWR.or(O_TMPFILE), O_EXCL, 25),
                      t.mode()))
          .add(
              2,
              t ->
                  at(
                      "openat",
                      t.at(t::fresh),
                      t.random.maybe(t.openFlags(), O_CREAT, 70),
                      t.mode()));

  static final WeightedCalls CREATE =
      new WeightedCalls()
          .add(6, t -> Call.of("mkdir", t.fresh(), t.mode()))
          .add(2, t -> at("mkdirat", t.at(t::fresh), t.mode()))
          .add(4, t -> Call.of("symlink", target(t), t.fresh()))
          .add(
              1,
              t -> {
                ArgumentPicker.At at = t.at(t::fresh);
                return Call.of("symlinkat", target(t), at.dirfd(), at.path());
              })
          .add(
              3,
              t ->
                  Call.of(
                      "link",
                      t.random.percent(70) ? t.existing(FileType.REGULAR) : t.existing(),
                      t.fresh()))
          .add(3, TreeCallGenerator::linkat)
          .add(1, t -> Call.of("mkfifo", t.fresh(), t.mode()))
          .add(
              2,
              t ->
                  Call.of(
                      "mknod",
                      t.fresh(),
                      nodeMode(t),
                      t.random.below(2),
                      t.random.oneOf(0, 3, 300)))
          .add(1, t -> at("mknodat", t.at(t::fresh), nodeMode(t), 1, 3));

  static final WeightedCalls REMOVE =
      new WeightedCalls()
          .add(4, t -> Call.of("unlink", t.existing()))
          .add(3, t -> Call.of("rmdir", t.existing(FileType.DIRECTORY)))
          .add(
              2,
              t ->
                  at(
                      "unlinkat",
                      t.at(t::existing),
                      t.random.percent(4)
                          ? AT_SYMLINK_NOFOLLOW
                          : t.random.oneOf(AtFlags.NONE, AT_REMOVEDIR)))
          .add(4, t -> Call.of("rename", t.existing(), t.fresh()))
          .add(3, t -> Call.of("rename", t.existing(), t.existing()))
          .add(
              1,
              t -> {
                ArgumentPicker.At to = t.at(t::fresh);
                return at("renameat", t.at(t::existing), to.dirfd(), to.path());
              })
          .add(4, TreeCallGenerator::renameat2);

  static final WeightedCalls LOOK =
      new WeightedCalls()
          .add(3, t -> Call.of("stat", t.existing()))
          .add(3, t -> Call.of("lstat", t.existing()))
          .add(3, t -> Call.of("fstat", t.fd()))
          .add(
              3,
              t -> {
                AtFlags flags = t.lookupFlags();
                return at(t.random.oneOf("fstatat", "statx"), t.at(flags), flags);
              })
          .add(1, t -> Call.of("readlink", t.existing(FileType.SYMLINK)))
          .add(1, t -> at("readlinkat", t.at(t.random.oneOf(AtFlags.NONE, AT_EMPTY_PATH))))
          .add(2, t -> Call.of("listdir", t.existing(FileType.DIRECTORY)))
          .add(1, t -> Call.of("getcwd"));

  static final WeightedCalls WANDER =
      new WeightedCalls()
          .add(5, t -> Call.of("chdir", t.existing(FileType.DIRECTORY)))
          .add(2, t -> Call.of("fchdir", t.fd(FileType.DIRECTORY)))
          .add(1, t -> Call.of("chroot", t.existing(FileType.DIRECTORY)))
          .add(2, t -> Call.of("getcwd"));

  static final WeightedCalls NAMES =
      new WeightedCalls().add(5, CREATE).add(5, REMOVE).add(3, OPEN).add(3, LOOK).add(1, WANDER);

  static final WeightedCalls DIRECTORIES =
      new WeightedCalls()
          .add(5, CREATE)
          .add(4, REMOVE)
          .add(2, TreeCallGenerator::openDirectory)
          .addSeveral(8, TreeCallGenerator::getdents)
          .addSeveral(2, TreeCallGenerator::seekInDirectory);

  static final WeightedCalls MOUNTS =
      new WeightedCalls()
          .add(4, t -> Call.of("mount", t.existing(FileType.DIRECTORY), mountOptions(t)))
          .add(
              3,
              t ->
                  Call.of(
                      "remount",
                      t.existing(FileType.DIRECTORY),
                      t.random.maybe(mountFlags(t), MS_RDONLY, 50)))
          .add(3, t -> Call.of("umount", t.existing(FileType.DIRECTORY)))
          .add(2, TreeCallGenerator::statvfs)
          .add(4, t -> Call.of("close", t.fd()))
          .add(18, NAMES);

  private TreeCallGenerator() {}

  /** A call whose first two arguments are a directory descriptor and a path. */
  static Call at(String name, ArgumentPicker.At at, Object... rest) {
    return Call.of(
        name, Stream.concat(Stream.of(at.dirfd(), at.path()), Stream.of(rest)).toArray());
  }

  static Call statvfs(ArgumentPicker t) {
    // The null device of the first descriptors is on no file system that a script knows.
    List<ScriptState.Open> open =
        t.state.descriptors(t.pid).stream()
            .filter(file -> file.file().type() != FileType.CHARACTER_DEVICE)
            .toList();
    return open.isEmpty() || t.random.percent(70)
        ? Call.of("statvfs", t.existing())
        : Call.of("fstatvfs", t.random.pick(open).fd());
  }

  /**
   * Always with a capacity, since without one statvfs and ENOSPC depend on how much memory there
   * is.
   */
  static MountOptions capacity(ArgumentPicker t, MountOptions options) {
    return capacity(t.random, t.has(Topic.LIMITS), options);
  }

  static MountOptions capacity(RandomChoices random, boolean tight, MountOptions options) {
    return options
        .withSize(tight ? random.oneOf(1, 8192, 12000, 20480, 65536, 1 << 20) : 4 << 20)
        .withInodes(tight ? random.oneOf(1, 3, 5, 8, 12, 100) : 1000);
  }

  private static MountOptions mountOptions(ArgumentPicker t) {
    return capacity(t, MountOptions.DEFAULT.withFlags(t.random.maybe(mountFlags(t), MS_RDONLY, 5)));
  }

  private static MountFlags mountFlags(ArgumentPicker t) {
    MountFlags flags =
        t.random.maybe(t.random.maybe(MountFlags.NONE, MS_NOEXEC, 20), MS_NOSUID, 20);
    // Within one tick of Linux's clock, what relatime does depends on timing.
    return t.random.maybe(
        flags,
        t.random.oneOf(MS_NOATIME, MS_STRICTATIME, t.has(Topic.TIMES) ? MS_NOATIME : MS_RELATIME),
        30);
  }

  private static Call openDirectory(ArgumentPicker t) {
    return Call.of(
        "open",
        t.existing(FileType.DIRECTORY),
        t.random.maybe(O_RDONLY, O_DIRECTORY, 50),
        Mode.of(0));
  }

  private static PathName target(ArgumentPicker t) {
    // The longer ones are on either side of the length at which tmpfs gives a target a page.
    return t.random.percent(5)
        ? PathName.of("/".repeat(t.random.oneOf(126, 127)) + "a")
        : t.random.percent(45) ? t.relative() : t.random.percent(70) ? t.existing() : t.fresh();
  }

  private static Mode nodeMode(ArgumentPicker t) {
    int device =
        t.privileged ? t.random.oneOf(FileType.CHARACTER_DEVICE, FileType.BLOCK_DEVICE).bits() : 0;
    int other = t.random.oneOf(0, FileType.DIRECTORY.bits(), FileType.SYMLINK.bits(), 0170000);
    return Mode.of(
        t.random.oneOf(
                FileType.REGULAR.bits(),
                FileType.FIFO.bits(),
                FileType.SOCKET.bits(),
                device,
                device,
                other)
            | t.mode().bits());
  }

  private static Call linkat(ArgumentPicker t) {
    AtFlags flags =
        t.random.percent(3)
            ? AT_SYMLINK_NOFOLLOW
            : t.random.maybe(
                t.random.maybe(AtFlags.NONE, AT_SYMLINK_FOLLOW, 40), AT_EMPTY_PATH, 50);
    ArgumentPicker.At to = t.at(t::fresh);
    return at("linkat", t.at(flags), to.dirfd(), to.path(), flags);
  }

  private static Call renameat2(ArgumentPicker t) {
    RenameFlags flags =
        t.random.percent(4)
            ? new RenameFlags(t.random.oneOf(3, 8))
            : t.random.oneOf(RenameFlags.NONE, RENAME_NOREPLACE, RENAME_EXCHANGE, RENAME_EXCHANGE);
    ArgumentPicker.At to = t.at(flags.has(RENAME_EXCHANGE) ? t::existing : t::fresh);
    return at("renameat2", t.at(t::existing), to.dirfd(), to.path(), flags);
  }

  /**
   * In two known cases tmpfs skips or repeats entries and the emulator does not, so there reading
   * starts afresh.
   */
  private static List<Call> getdents(ArgumentPicker t) {
    int fd = t.fd(FileType.DIRECTORY);
    Call read = Call.of("getdents", fd, t.random.oneOf(10, 24, 24, 48, 48, 80, 100, 4096));
    Call rewind = Call.of("lseek", fd, 0L, SEEK_SET);
    return t.state.hasRenamedOver()
        ? List.of(rewind, read, read, rewind)
        : t.state.isPastOldestEntry(t.pid, fd) ? List.of(rewind, read) : List.of(read);
  }

  private static List<Call> seekInDirectory(ArgumentPicker t) {
    Whence whence = t.random.oneOf(SEEK_SET, SEEK_SET, SEEK_CUR, SEEK_CUR, SEEK_END, SEEK_DATA);
    return List.of(
        Call.of(
            "lseek",
            t.fd(FileType.DIRECTORY),
            t.random.percent(60) ? 0L : t.random.below(12) - 2L,
            whence));
  }
}
