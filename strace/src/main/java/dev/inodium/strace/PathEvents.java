package dev.inodium.strace;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.notation.Call;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The events that look at, add and remove names, and those that set a file's status. */
final class PathEvents {
  private PathEvents() {}

  /** Draws what follows from the result of a call that needs the file to be there. */
  static void conclude(Turn turn, Turn.At at, @Nullable FileType type, boolean follows) {
    switch (turn.event.error()) {
      case "ENOENT", "EBADF", "ENAMETOOLONG" -> {}
      case "ENOTDIR" -> {
        if (at.path().componentCount() > 0) {
          turn.evidence.meetsAFile(turn.process, at.dirfd(), at.path());
        }
      }
      default -> turn.evidence.exists(turn.process, at.dirfd(), at.path(), type, follows);
    }
    turn.evidence.settle(turn.process, at.dirfd(), at.path());
  }

  /** If the call was denied, takes away these rights to the file or to its directory. */
  private static void concludeDenial(Turn turn, Turn.At at, boolean byDirectory, int rights) {
    if (turn.event.error().equals("EACCES")) {
      turn.evidence.isDenied(turn.process, at.dirfd(), at.path(), byDirectory, rights);
    }
  }

  /** As {@link #conclude}, for a call that makes the name. */
  private static void concludeNew(Turn turn, Turn.At at, @Nullable FileType ifTaken) {
    switch (turn.event.error()) {
      case "" -> turn.evidence.parentExists(turn.process, at.dirfd(), at.path());
      case "EEXIST", "EISDIR", "ENOTEMPTY", "ENOTDIR" ->
          conclude(
              turn,
              at,
              turn.event.error().equals("ENOTDIR") ? null : ifTaken,
              /* follows= */ false);
      default -> concludeDenial(turn, at, /* byDirectory= */ true, 0200);
    }
    turn.evidence.settle(turn.process, at.dirfd(), at.path());
  }

  private static boolean isAt(Event event) {
    return event.name().matches("(?![lf]?stat$).*at2?|statx");
  }

  private static Turn.At first(Turn turn) {
    return turn.at(isAt(turn.event) ? 1 : 0, isAt(turn.event));
  }

  /** The argument so many after the first path. */
  private static String after(Turn turn, int count) {
    return turn.event.text((isAt(turn.event) ? 1 : 0) + count);
  }

  /** The plain call if it will do, and else the one with a directory's descriptor. */
  private static Call plainOrAt(String name, Turn.At at, Object... rest) {
    Stream<Object> start =
        at.dirfd() == AT_FDCWD ? Stream.of(at.path()) : Stream.of(at.dirfd(), at.path());
    return Turn.call(
        name + (at.dirfd() == AT_FDCWD ? "" : "at"),
        Stream.concat(start, Stream.of(rest)).toArray());
  }

  private static Object dirfd(Turn.At at) {
    return at.dirfd() == AT_FDCWD ? "AT_FDCWD" : at.dirfd();
  }

  static void stat(Turn turn) {
    Event event = turn.event;
    Turn.At at =
        event.name().equals("fstat") ? new Turn.At(turn.file(0), PathName.EMPTY) : first(turn);
    boolean follows = !event.name().equals("lstat") && !event.mentions("AT_SYMLINK_NOFOLLOW");
    int mode = event.field("st_mode").or(() -> event.field("stx_mode")).map(Syntax::mode).orElse(0);
    long size =
        event.field("st_size").or(() -> event.field("stx_size")).map(Syntax::number).orElse(-1L);
    FileType type = FileType.ofMode(mode).filter(found -> mode > 07777).orElse(null);
    conclude(turn, at, type, follows);
    concludeDenial(turn, at, /* byDirectory= */ true, 0100);

    Call call =
        at.path().isEmpty() && at.dirfd() != AT_FDCWD
            ? Call.of("fstat", at.dirfd())
            : at.dirfd() == AT_FDCWD && !at.path().isEmpty()
                ? Call.of(follows ? "stat" : "lstat", at.path())
                : Call.of(
                    "fstatat",
                    at.dirfd(),
                    at.path(),
                    (follows ? AtFlags.NONE : AT_SYMLINK_NOFOLLOW)
                        .or(event.mentions("AT_EMPTY_PATH") ? AT_EMPTY_PATH : AtFlags.NONE));
    Result result =
        turn.add(
            call,
            replayed ->
                type == null ? null : new Result.Success(asLogged(replayed, type, mode, size)));
    if (type != null
        && result instanceof Result.Success success
        && success.value() instanceof Stat stat) {
      turn.evidence.hasMode(stat, mode & 07777);
      if (type == FileType.REGULAR || type == FileType.SYMLINK) {
        turn.evidence.isLarger(stat, size);
      }
    }
  }

  /** Type, mode and size are the log's. It lacks the rest, or has that of another file system. */
  private static Stat asLogged(Result replayed, FileType type, int mode, long size) {
    Timespec zero = new Timespec(0, 0);
    Stat stat =
        replayed instanceof Result.Success success
            ? (Stat) success.value()
            : new Stat(
                0,
                0,
                type,
                Mode.of(0),
                1,
                0,
                0,
                DeviceNumber.NONE,
                0,
                0,
                0,
                zero,
                zero,
                zero,
                zero);
    return new Stat(
        stat.dev(),
        stat.ino(),
        type,
        Mode.of(mode & 07777),
        stat.nlink(),
        stat.uid(),
        stat.gid(),
        stat.rdev(),
        size < 0 ? stat.size() : size,
        stat.blksize(),
        stat.blocks(),
        stat.atime(),
        stat.mtime(),
        stat.ctime(),
        stat.btime());
  }

  static void access(Turn turn) {
    Turn.At at = first(turn);
    String rights = after(turn, 1);
    boolean follows = !turn.event.mentions("AT_SYMLINK_NOFOLLOW");
    conclude(turn, at, null, follows);
    concludeDenial(
        turn,
        at,
        /* byDirectory= */ false,
        rights.contains("X_OK") ? 0111 : rights.contains("W_OK") ? 0200 : 0400);
    if (!turn.event.failed() && rights.contains("X_OK")) {
      Evidence.stat(turn.process, at.dirfd(), at.path(), AtFlags.NONE)
          .ifPresent(turn.evidence::isExecutable);
    }
    turn.add(
        at.dirfd() == AT_FDCWD && follows
            ? Turn.call("access", at.path(), rights)
            : Turn.call(
                "faccessat", dirfd(at), at.path(), rights, Vocabulary.flags(after(turn, 2))));
  }

  static void readlink(Turn turn) {
    Turn.At at = first(turn);
    conclude(turn, at, null, /* follows= */ false);
    concludeDenial(turn, at, /* byDirectory= */ true, 0100);
    Bytes known = turn.event.failed() ? Bytes.EMPTY : Syntax.string(after(turn, 1));
    // strace cuts a target short as it does data.
    Bytes target =
        known.concat(
            Bytes.of("_")
                .repeat((int) Math.max(0, Math.min(4095, turn.event.value()) - known.length())));
    if (!turn.event.failed()) {
      Evidence.lstat(turn.process, at.dirfd(), at.path())
          .ifPresent(stat -> turn.evidence.hasTarget(stat, PathName.of(target)));
    }
    turn.add(
        plainOrAt("readlink", at),
        replayed ->
            replayed instanceof Result.Success got
                    && ((Bytes) got.value()).startsWith(known)
                    && ((Bytes) got.value()).length() == target.length()
                ? replayed
                : new Result.Success(target));
  }

  static void mkdir(Turn turn) {
    Turn.At at = first(turn);
    concludeNew(turn, at, FileType.DIRECTORY);
    turn.add(plainOrAt("mkdir", at, after(turn, 1)));
  }

  static void mknod(Turn turn) {
    Turn.At at = first(turn);
    concludeNew(turn, at, null);
    turn.add(
        plainOrAt("mknod", at, "0" + Integer.toOctalString(Syntax.mode(after(turn, 1))), 0, 0));
  }

  static void symlink(Turn turn) {
    boolean hasDirfd = isAt(turn.event);
    Turn.At at = turn.at(hasDirfd ? 2 : 1, hasDirfd);
    concludeNew(turn, at, null);
    PathName target = turn.event.path(0);
    turn.add(
        at.dirfd() == AT_FDCWD
            ? Call.of("symlink", target, at.path())
            : Call.of("symlinkat", target, at.dirfd(), at.path()));
  }

  static void remove(Turn turn) {
    Event event = turn.event;
    Turn.At at = first(turn);
    boolean isRmdir = event.name().equals("rmdir") || event.mentions("AT_REMOVEDIR");
    concludeDenial(turn, at, /* byDirectory= */ true, 0200);
    conclude(
        turn,
        at,
        isRmdir || event.error().equals("EISDIR") ? FileType.DIRECTORY : null,
        /* follows= */ false);
    concludeFull(turn, at);
    turn.add(
        at.dirfd() == AT_FDCWD
            ? Call.of(isRmdir ? "rmdir" : "unlink", at.path())
            : Call.of("unlinkat", at.dirfd(), at.path(), isRmdir ? AT_REMOVEDIR : AtFlags.NONE));
  }

  private static void concludeFull(Turn turn, Turn.At at) {
    if (turn.event.error().equals("ENOTEMPTY")
        && Evidence.lstat(turn.process, at.dirfd(), at.path())
            .filter(stat -> stat.type() == FileType.DIRECTORY && stat.size() <= 40)
            .isPresent()) {
      turn.evidence.exists(
          turn.process,
          at.dirfd(),
          at.path().child(Bytes.of("unseen")),
          null,
          /* follows= */ false);
    }
  }

  /** rename and link. */
  static void twoPaths(Turn turn) {
    Event event = turn.event;
    boolean hasDirfds = isAt(event);
    boolean isLink = event.name().startsWith("link");
    String flags = Vocabulary.flags(event.text(4));
    // An unnamed file is linked through /proc.
    Matcher own = Pattern.compile("\"/proc/self/fd/(\\d{1,4})\"").matcher(event.text(1));
    Turn.At from =
        isLink && own.matches()
            ? new Turn.At(Integer.parseInt(own.group(1)), PathName.EMPTY)
            : first(turn);
    Turn.At to = turn.at(hasDirfds ? 3 : 1, hasDirfds);
    conclude(
        turn,
        from,
        event.error().equals("ENOTEMPTY") ? FileType.DIRECTORY : null,
        flags.contains("AT_SYMLINK_FOLLOW"));
    if (flags.contains("RENAME_EXCHANGE")) {
      conclude(turn, to, null, /* follows= */ false);
    }
    concludeNew(turn, to, event.error().equals("EEXIST") ? null : FileType.DIRECTORY);
    concludeFull(turn, to);
    if (from.dirfd() == AT_FDCWD && to.dirfd() == AT_FDCWD && flags.equals("0")) {
      turn.add(Call.of(isLink ? "link" : "rename", from.path(), to.path()));
    } else {
      turn.add(
          Turn.call(
              isLink ? "linkat" : "renameat2",
              dirfd(from),
              from.path(),
              dirfd(to),
              to.path(),
              isLink && from.path().isEmpty() ? "AT_EMPTY_PATH" : flags));
    }
  }

  static void chdir(Turn turn) {
    Turn.At at =
        turn.event.name().equals("fchdir")
            ? new Turn.At(turn.file(0), PathName.EMPTY)
            : new Turn.At(AT_FDCWD, turn.event.path(0));
    conclude(turn, at, FileType.DIRECTORY, /* follows= */ true);
    concludeDenial(turn, at, /* byDirectory= */ false, 0100);
    turn.add(at.dirfd() == AT_FDCWD ? Call.of("chdir", at.path()) : Call.of("fchdir", at.dirfd()));
  }

  static void truncate(Turn turn) {
    Turn.At at = first(turn);
    conclude(turn, at, null, /* follows= */ true);
    concludeDenial(turn, at, /* byDirectory= */ false, 0200);
    turn.add(Call.of("truncate", at.path(), turn.event.number(1)));
    Evidence.stat(turn.process, at.dirfd(), at.path(), AtFlags.NONE)
        .ifPresent(turn.evidence::noteResized);
  }

  /** chmod, chown, utimensat and the extended attributes, by path or by descriptor. */
  static void setStatus(Turn turn) {
    Event event = turn.event;
    String name = event.name();
    boolean isOnDescriptor = name.startsWith("f") && !isAt(event);
    Turn.At at = isOnDescriptor ? new Turn.At(turn.file(0), PathName.EMPTY) : first(turn);
    String flags =
        name.equals("lchown") || event.mentions("AT_SYMLINK_NOFOLLOW")
            ? "AT_SYMLINK_NOFOLLOW"
            : "0";
    if (event.error().equals("EPERM")
        || (name.contains("xattr") && !event.text(1).startsWith("\"user."))) {
      throw new Turn.LeftOut("that depend on owners or on access control lists");
    }
    conclude(turn, at, null, flags.equals("0"));
    if (name.contains("chmod") || name.contains("chown")) {
      concludeDenial(turn, at, /* byDirectory= */ true, 0100);
    } else {
      concludeDenial(turn, at, /* byDirectory= */ false, name.contains("get") ? 0400 : 0200);
    }
    boolean hasPath = !at.path().isEmpty();
    if (name.contains("chmod")) {
      turn.add(
          hasPath
              ? Turn.call("fchmodat", dirfd(at), at.path(), after(turn, 1))
              : Turn.call("fchmod", at.dirfd(), after(turn, 1)));
      Evidence.stat(turn.process, at.dirfd(), at.path(), AtFlags.NONE)
          .ifPresent(turn.evidence::noteRemoded);
    } else if (name.contains("chown")) {
      turn.add(
          hasPath
              ? Turn.call("fchownat", dirfd(at), at.path(), after(turn, 1), after(turn, 2), flags)
              : Turn.call("fchown", at.dirfd(), after(turn, 1), after(turn, 2)));
    } else if (name.equals("utimensat")) {
      String times = after(turn, 1).replace("tv_", "");
      turn.add(
          hasPath
              ? Turn.call("utimensat", dirfd(at), at.path(), times, flags)
              : Turn.call("futimens", at.dirfd(), times));
    } else {
      Object file = hasPath ? at.path() : at.dirfd();
      Bytes attribute = Syntax.string(event.text(1));
      turn.add(
          name.contains("set")
              ? Turn.call(
                  name,
                  file,
                  attribute,
                  event.text(2).startsWith("\"") ? Syntax.string(event.text(2)) : Bytes.EMPTY,
                  event.text(4))
              : Turn.call(name, file, attribute));
    }
  }
}
