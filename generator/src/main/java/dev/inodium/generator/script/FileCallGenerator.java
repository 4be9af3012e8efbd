package dev.inodium.generator.script;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_KEEP_SIZE;
import static dev.inodium.vfs.FallocateFlags.FALLOC_FL_PUNCH_HOLE;
import static dev.inodium.vfs.FlockFlags.LOCK_EX;
import static dev.inodium.vfs.FlockFlags.LOCK_NB;
import static dev.inodium.vfs.FlockFlags.LOCK_SH;
import static dev.inodium.vfs.FlockFlags.LOCK_UN;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Resource.RLIMIT_FSIZE;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_DATA;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_HOLE;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.LockfCommand;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.ProcessCalls;
import dev.inodium.vfs.Resource;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.notation.Call;
import java.util.List;

/** Generates calls on open files: data, descriptors, locks, pipes, devices and limits. */
final class FileCallGenerator {
  static final WeightedCalls TRANSFER =
      new WeightedCalls()
          .add(8, t -> Call.of("write", writable(t), t.data()))
          .add(4, t -> Call.of("pwrite", writable(t), t.data(), t.offset()))
          .add(5, t -> Call.of("read", readable(t), t.size()))
          .add(4, t -> Call.of("pread", readable(t), t.size(), t.offset()))
          .add(
              5,
              t ->
                  Call.of(
                      "lseek",
                      t.fd(FileType.REGULAR),
                      t.random.percent(25) ? 0L : t.offset(),
                      t.random.percent(3)
                          ? Whence.INVALID
                          : t.random.oneOf(SEEK_SET, SEEK_CUR, SEEK_END, SEEK_DATA, SEEK_HOLE)))
          .add(2, t -> Call.of("ftruncate", writable(t), t.offset()))
          .add(
              2,
              t ->
                  Call.of(
                      "truncate",
                      t.existing(FileType.REGULAR),
                      t.random.percent(40) ? t.random.oneOf(0L, 9L) : t.offset()))
          .add(3, FileCallGenerator::fallocate)
          .add(3, t -> Call.of("statx", t.fd(), PathName.EMPTY, AT_EMPTY_PATH))
          .add(
              1,
              t ->
                  t.random.percent(10)
                      ? Call.of("sync")
                      : Call.of(t.random.oneOf("fsync", "fdatasync"), t.fd()));

  static final WeightedCalls DESCRIPTORS =
      new WeightedCalls()
          .add(5, t -> Call.of("close", t.random.percent(90) ? t.fd() : t.anyNumber()))
          .add(3, t -> Call.of("dup", t.fd()))
          .add(2, t -> Call.of("dup2", t.fd(), t.anyNumber()))
          .add(
              1,
              t ->
                  Call.of(
                      "dup3",
                      t.fd(),
                      t.anyNumber(),
                      t.random.oneOf(O_RDONLY, O_CLOEXEC, O_CLOEXEC, O_APPEND)))
          .add(2, t -> Call.of(t.random.oneOf("F_DUPFD", "F_DUPFD_CLOEXEC"), t.fd(), t.anyNumber()))
          .add(3, t -> Call.of(t.random.oneOf("F_GETFD", "F_GETFL"), t.fd()))
          .add(1, t -> Call.of("F_SETFD", t.fd(), t.random.percent(50)))
          .add(2, t -> Call.of("F_SETFL", t.fd(), t.openFlags()));

  static final WeightedCalls DATA =
      new WeightedCalls()
          .add(12, TRANSFER)
          .add(4, DESCRIPTORS)
          .add(3, TreeCallGenerator.OPEN)
          .add(1, t -> Call.of("unlink", t.existing(FileType.REGULAR)));

  static final WeightedCalls LOCKS =
      new WeightedCalls()
          .add(9, t -> Call.of("F_SETLK", t.fd(), lock(t)))
          .add(4, t -> Call.of("F_SETLKW", t.fd(), lock(t)))
          .add(6, t -> Call.of("F_GETLK", t.fd(), lock(t)))
          .add(3, t -> Call.of("F_OFD_SETLK", t.fd(), lock(t)))
          .add(1, t -> Call.of("F_OFD_SETLKW", t.fd(), lock(t)))
          .add(3, t -> Call.of("F_OFD_GETLK", t.fd(), lock(t)))
          .add(
              5,
              t ->
                  Call.of(
                      "flock",
                      t.fd(),
                      t.random.maybe(
                          t.random.percent(4)
                              ? new FlockFlags(t.random.oneOf(0, 3, 32))
                              : t.random.oneOf(LOCK_SH, LOCK_EX, LOCK_UN),
                          LOCK_NB,
                          75)))
          .add(
              3,
              t ->
                  Call.of(
                      "lockf",
                      t.fd(),
                      t.random.oneOf(LockfCommand.values()),
                      t.random.below(12) - 2L))
          .add(
              2,
              t ->
                  Call.of(
                      "open",
                      t.existing(FileType.REGULAR),
                      t.random.oneOf(O_RDWR, O_RDWR, O_RDONLY, O_WRONLY, O_PATH),
                      Mode.of(0)))
          .add(3, DESCRIPTORS)
          .add(1, TRANSFER);

  static final WeightedCalls PIPES =
      new WeightedCalls()
          .add(
              2,
              t ->
                  Call.of(
                      "pipe2",
                      t.random.maybe(
                          t.random.maybe(O_RDONLY, O_NONBLOCK, 60),
                          t.random.oneOf(O_CLOEXEC, O_DIRECT, O_APPEND),
                          20)))
          .add(1, t -> Call.of("mkfifo", t.fresh(), t.mode()))
          .add(4, t -> Call.of("open", t.existing(FileType.FIFO), t.openFlags(), Mode.of(0)))
          .add(
              9,
              t ->
                  Call.of(
                      "write",
                      t.fd(open -> open.file().type() == FileType.FIFO && open.flags().writable()),
                      t.random.percent(50)
                          ? t.data()
                          : Bytes.of("p")
                              .repeat(
                                  t.random.oneOf(1, 3000, 4096, 4097, 30000, 61441, 65536, 70000))))
          .add(
              8,
              t ->
                  Call.of(
                      "read",
                      t.fd(open -> open.file().type() == FileType.FIFO && open.flags().readable()),
                      t.size()))
          .add(5, DESCRIPTORS)
          .add(2, TRANSFER);

  static final WeightedCalls DEVICES =
      new WeightedCalls()
          .addSeveral(4, FileCallGenerator::openDevice)
          .add(2, t -> Call.of("isatty", t.fd()))
          .add(
              2,
              t ->
                  Call.of(
                      "ttyin",
                      Bytes.of(
                          t.random.oneOf(
                              "one\n",
                              "two\nthree\n",
                              "part",
                              "\n",
                              "\4",
                              "cut\4",
                              "\r\t\3\177\n"))))
          .add(1, t -> Call.of("ttyout"))
          .add(4, t -> Call.of("read", t.fd(FileType.CHARACTER_DEVICE), t.random.below(9)))
          .add(
              3,
              t ->
                  Call.of(
                      "write",
                      t.fd(FileType.CHARACTER_DEVICE),
                      Bytes.of(t.random.oneOf("", "x", "line\n"))))
          .add(
              1,
              t -> Call.of("pread", t.fd(FileType.CHARACTER_DEVICE), t.random.below(9), t.offset()))
          .add(
              1,
              t ->
                  Call.of(
                      "lseek",
                      t.fd(FileType.CHARACTER_DEVICE),
                      t.offset(),
                      t.random.oneOf(Whence.values())))
          .add(1, t -> Call.of(t.random.oneOf("fsync", "fstat"), t.fd(FileType.CHARACTER_DEVICE)))
          .add(1, t -> Call.of("ftruncate", t.fd(FileType.CHARACTER_DEVICE), 0L))
          .add(1, FileCallGenerator::fallocate)
          .add(1, t -> Call.of("unlink", t.existing()))
          .add(2, DESCRIPTORS);

  static final WeightedCalls LIMITS =
      new WeightedCalls()
          .add(
              1,
              t ->
                  Call.of(
                      "setrlimit",
                      RLIMIT_NOFILE,
                      t.random.oneOf(
                          0L, 4L, 6L, 8L, 10L, 1024L, 1024L, 2000L, ProcessCalls.RLIM_INFINITY)))
          .add(
              1,
              t ->
                  Call.of(
                      "setrlimit",
                      RLIMIT_FSIZE,
                      t.random.oneOf(
                          0L,
                          10L,
                          4096L,
                          5000L,
                          100000L,
                          ProcessCalls.RLIM_INFINITY,
                          ProcessCalls.RLIM_INFINITY)))
          .add(1, t -> Call.of("getrlimit", t.random.oneOf(Resource.values())))
          .add(5, TreeCallGenerator::statvfs)
          .add(1, t -> Call.of("pipe2", O_NONBLOCK))
          .add(16, DATA)
          .add(8, TreeCallGenerator.NAMES)
          .add(2, StatusCallGenerator.XATTR);

  private FileCallGenerator() {}

  private static int writable(ArgumentPicker t) {
    return t.fd(open -> open.flags().writable());
  }

  private static int readable(ArgumentPicker t) {
    return t.fd(open -> open.flags().readable() && open.file().type() != FileType.DIRECTORY);
  }

  private static Call fallocate(ArgumentPicker t) {
    FallocateFlags mode =
        t.random.percent(12)
            ? new FallocateFlags(
                t.random.oneOf(2, 4, 8, 9, 0x10, 0x11, 0x13, 0x20, 0x40, 0x80, 0x81, 0x100))
            : t.random.oneOf(
                FallocateFlags.NONE,
                FALLOC_FL_KEEP_SIZE,
                FALLOC_FL_PUNCH_HOLE.or(FALLOC_FL_KEEP_SIZE));
    return Call.of("fallocate", writable(t), mode, t.offset(), t.offset());
  }

  private static LockRequest lock(ArgumentPicker t) {
    LockType type =
        t.random.percent(2)
            ? LockType.INVALID
            : t.random.oneOf(F_RDLCK, F_RDLCK, F_WRLCK, F_WRLCK, F_UNLCK);
    Whence whence =
        t.random.percent(80)
            ? SEEK_SET
            : t.random.oneOf(SEEK_CUR, SEEK_CUR, SEEK_END, SEEK_END, SEEK_DATA);
    return new LockRequest(
        type,
        whence,
        t.random.percent(6) ? t.offset() : t.random.below(16),
        t.random.percent(6) ? t.offset() : t.random.below(9) - 2L);
  }

  /** The bytes of urandom differ by design, so it is opened for writing only. */
  private static List<Call> openDevice(ArgumentPicker t) {
    String name = t.random.oneOf("null", "zero", "full", "tty", "tty", "urandom");
    OpenFlags flags = name.equals("urandom") ? O_WRONLY : t.openFlags();
    return List.of(Call.of("open", PathName.of("/dev/" + name), flags, Mode.of(0)));
  }
}
