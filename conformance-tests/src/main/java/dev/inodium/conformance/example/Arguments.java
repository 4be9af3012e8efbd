package dev.inodium.conformance.example;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_FOLLOW;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.FlockFlags.LOCK_EX;
import static dev.inodium.vfs.FlockFlags.LOCK_NB;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.MountFlags.MS_MANDLOCK;
import static dev.inodium.vfs.MountFlags.MS_NOEXEC;
import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NOATIME;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_DATA;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Flags;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.notation.Call;
import java.util.List;
import java.util.stream.Stream;

/** The values that the search tries for each parameter, plainest first. */
final class Arguments {
  static final String LONGEST_NAME = "n".repeat(PathName.NAME_MAX);

  private static final List<PathName> PATHS =
      Stream.of(
              "/a",
              "/b",
              "/a/b",
              "/",
              "a",
              ".",
              "",
              "..",
              "/a/",
              "/b/a",
              "/c",
              LONGEST_NAME + "n",
              "/".repeat(PathName.PATH_MAX))
          .map(PathName::of)
          .toList();

  static final List<OpenFlags> OPEN_FLAGS =
      List.of(
          O_RDONLY,
          O_RDWR.or(O_CREAT),
          O_WRONLY,
          O_RDWR,
          O_RDONLY.or(O_CREAT),
          O_WRONLY.or(O_CREAT),
          O_PATH,
          O_WRONLY.or(O_NONBLOCK),
          O_RDWR.or(O_CREAT).or(O_NONBLOCK),
          O_RDWR.or(O_CREAT).or(O_EXCL),
          O_WRONLY.or(O_TRUNC),
          O_DIRECTORY,
          O_NOFOLLOW,
          O_NOATIME,
          O_DIRECT,
          O_CREAT.or(O_DIRECTORY),
          O_TMPFILE,
          O_RDWR.or(O_TMPFILE),
          new OpenFlags(3));

  private static final List<LockRequest> LOCKS =
      List.of(
          new LockRequest(F_WRLCK, SEEK_SET, 0, 0),
          new LockRequest(F_RDLCK, SEEK_SET, 0, 0),
          new LockRequest(F_WRLCK, SEEK_SET, 0, 1),
          new LockRequest(F_WRLCK, SEEK_SET, 1, 1),
          new LockRequest(F_UNLCK, SEEK_SET, 0, 0),
          new LockRequest(F_WRLCK, SEEK_SET, -1, 0),
          new LockRequest(F_WRLCK, SEEK_SET, Long.MAX_VALUE, 2),
          new LockRequest(F_WRLCK, SEEK_CUR, Long.MAX_VALUE, 0),
          new LockRequest(F_WRLCK, SEEK_DATA, 0, 0),
          new LockRequest(LockType.INVALID, SEEK_SET, 0, 0));

  private static final Timespec SOME_TIME = new Timespec(5, 0);

  private Arguments() {}

  /** The starting states, each of which differs from the usual one in one thing. */
  static List<SystemConfig> starts() {
    SystemConfig usual = SystemConfig.SCRIPT;
    MountOptions root = usual.root();
    return List.of(
        usual.withRoot(root.withInodes(1)),
        usual.withRoot(root.withSize(4096)),
        usual.withRoot(root.withInodes(2)),
        usual.withRoot(root.withSize(4096).withInodes(8)),
        usual.withStandardLayout(true),
        usual.withRoot(root.withMaxLinks(1)),
        usual.withRoot(root.withMaxLinks(2)),
        usual.withRoot(root.withMaxLinks(3)),
        usual.withRoot(root.withFlags(MS_MANDLOCK)),
        usual.withProtections(new Protections(1, 1, 0, 0)),
        usual.withProtections(new Protections(1, 0, 1, 0)),
        usual.withProtections(new Protections(1, 0, 0, 1)));
  }

  /** The values for one parameter of calls like the given one. */
  static List<?> of(Call sample, int index) {
    Object like = sample.arguments().get(index);
    String name = sample.parameterNames().get(index);
    if (like instanceof Integer) {
      return switch (name) {
        case "fd" -> List.of(3, 4, 0);
        case "dirfd", "newdirfd" -> List.of(AT_FDCWD, 3);
        case "newfd", "lowest" -> List.of(4, 3, -1);
        case "count" -> List.of(100, 1);
        case "major", "minor" -> List.of(0);
        default -> List.of(1000, 0, -1);
      };
    }
    if (like instanceof Long) {
      return name.equals("offset")
          ? List.of(0L, 1L, -1L, Long.MAX_VALUE)
          : name.equals("soft")
              ? List.of(0L, 3L, 4L, 2_000_000L)
              : List.of(1L, 0L, 8192L, -1L, Long.MAX_VALUE);
    }
    if (like instanceof Bytes) {
      return (name.equals("name")
              ? Stream.of("user.a", "trusted.a", "other.a", "user.", "")
              : Stream.of("x", "xy", "x".repeat(8192), "x".repeat(65_537)))
          .map(Bytes::of)
          .toList();
    }
    if (like instanceof Mode) {
      return modes(sample.name()).stream().map(Mode::of).toList();
    }
    return like instanceof Flags<?> flags
        ? flags(sample.name(), flags)
        : like instanceof Enum<?> constant
            ? List.of(constant.getDeclaringClass().getEnumConstants())
            : structures(like);
  }

  private static List<Integer> modes(String call) {
    return switch (call) {
      case "mknod", "mknodat" ->
          Stream.of(
                  FileType.FIFO,
                  FileType.REGULAR,
                  FileType.SOCKET,
                  FileType.CHARACTER_DEVICE,
                  FileType.DIRECTORY,
                  FileType.SYMLINK)
              .map(type -> type.bits() | 0644)
              .toList();
      case "mkdir", "mkdirat" -> List.of(0755, 0777, 0700);
      case "chmod", "fchmod", "fchmodat" -> List.of(0777, 0700, 01777);
      case "umask" -> List.of(0);
      default -> List.of(0644, 0600, 0755, 0666, 02644);
    };
  }

  private static List<?> flags(String call, Flags<?> like) {
    if (like instanceof OpenFlags) {
      return call.startsWith("open")
          ? OPEN_FLAGS
          : List.of(O_RDONLY, O_NONBLOCK, O_APPEND, O_DIRECT, O_NOATIME);
    }
    List<Integer> bits = List.of(0, 1, 2, 4, 8);
    if (like instanceof AtFlags) {
      bits =
          List.of(
              0,
              AT_EMPTY_PATH.bits(),
              (call.equals("unlinkat")
                      ? AT_REMOVEDIR
                      : call.equals("linkat") ? AT_SYMLINK_FOLLOW : AT_SYMLINK_NOFOLLOW)
                  .bits(),
              1);
    } else if (like instanceof FlockFlags) {
      bits = List.of(LOCK_EX.bits(), LOCK_EX.or(LOCK_NB).bits(), 0);
    } else if (like instanceof RenameFlags) {
      // Not 4, which Linux knows as RENAME_WHITEOUT.
      bits = List.of(0, 1, 2, 3);
    } else if (like instanceof MountFlags) {
      bits = List.of(MS_RDONLY.bits(), MS_NOEXEC.bits());
    }
    return bits.stream().map(like::withBits).toList();
  }

  private static List<?> structures(Object like) {
    if (like instanceof PathName) {
      return PATHS;
    }
    if (like instanceof LockRequest) {
      return LOCKS;
    }
    if (like instanceof Times) {
      return List.of(
          Times.NOW, new Times(SOME_TIME, SOME_TIME), new Times(new Timespec(0, -1), SOME_TIME));
    }
    if (like instanceof MountOptions) {
      return List.of(MountOptions.DEFAULT);
    }
    if (like instanceof SystemConfig) {
      return starts();
    }
    return like instanceof Boolean ? List.of(true) : List.of(List.of(100), List.of(-1));
  }
}
