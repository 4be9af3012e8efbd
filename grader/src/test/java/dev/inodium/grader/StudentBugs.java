package dev.inodium.grader;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.Errno.EPERM;
import static dev.inodium.vfs.Errno.EPIPE;
import static dev.inodium.vfs.LockType.F_RDLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.RenameFlags.RENAME_NOREPLACE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.nio.Inodium;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import java.nio.file.FileSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Mistakes of the kinds that students make, each planted in the emulator by an interceptor. */
final class StudentBugs {
  /** Gives the syntax of paths, which is not this on every machine. */
  private static final FileSystem UNIX = Inodium.newFileSystem();

  record Bug(CourseTopic area, String name, Interceptor twist) {
    @Override
    public String toString() {
      return area + ": " + name;
    }
  }

  /** What happens in place of a call. If it throws, the call is made as usual. */
  interface Instead {
    Result answer(UnixProcess p, Call call) throws ErrnoException;
  }

  private final List<Bug> all = new ArrayList<>();
  private CourseTopic area;

  static List<Bug> all() {
    StudentBugs bugs = new StudentBugs();
    bugs.names();
    bugs.data();
    bugs.users();
    bugs.processes();
    return bugs.all;
  }

  private void names() {
    area = CourseTopic.PATHS;
    on(
        ".. is resolved in the text",
        "stat",
        (p, c) ->
            withPath(c, UNIX.getPath(text(c)).normalize() + (text(c).endsWith("/") ? "/" : ""))
                .invoke(p));
    on(
        "a trailing slash is dropped",
        "stat",
        (p, c) -> withPath(c, text(c).replaceAll("(.)/$", "$1")).invoke(p));
    on(
        "relative paths start at the root",
        "open|mkdir",
        (p, c) -> withPath(c, "/" + text(c)).invoke(p));
    tolerates("chdir accepts a file", "chdir", ENOTDIR);
    on(
        "a double slash is an empty name",
        "mkdir|stat",
        (p, c) -> text(c).contains("//") ? fail(ENOENT) : c.invoke(p));

    area = CourseTopic.DIRECTORIES;
    tolerates("rmdir removes what is not empty", "rmdir", ENOTEMPTY);
    tolerates("mkdir accepts a name that is taken", "mkdir", EEXIST);
    tolerates("unlink removes a directory", "unlink", EISDIR);
    withoutFlag("O_EXCL is ignored", O_EXCL);
    on(
        "a listing has . in it",
        "listdir",
        (p, c) ->
            new Result.Success(
                Stream.concat(Stream.of(Bytes.of(".")), p.listdir(c.paths().get(0)).stream())
                    .toList()));

    area = CourseTopic.LINK_COUNTS;
    status(
        "a directory always has two links",
        s -> with(s, s.type() == FileType.DIRECTORY ? 2 : s.nlink(), s.mode(), s.gid()));
    status(
        "a file always has one link",
        s -> with(s, s.type() == FileType.REGULAR ? 1 : s.nlink(), s.mode(), s.gid()));
    on(
        "link replaces a name",
        "link",
        (p, c) -> {
          Call.of("unlink", c.paths().get(1)).invoke(p);
          return c.invoke(p);
        });
    tolerates("a directory can be linked", "link", EPERM);

    area = CourseTopic.SYMBOLIC_LINKS;
    on("lstat follows links", "lstat", (p, c) -> Call.of("stat", c.paths().get(0)).invoke(p));
    on(
        "a relative target starts at the root",
        "symlink",
        (p, c) -> withPath(c, text(c).startsWith("/") ? text(c) : "/" + text(c)).invoke(p));
    on(
        "a target must exist",
        "symlink",
        (p, c) -> p.exists(c.paths().get(0)) ? c.invoke(p) : fail(ENOENT));
    on(
        "unlink follows a link",
        "unlink",
        (p, c) -> c.withArgument(0, PathName.of(p.readlink(c.paths().get(0)))).invoke(p));

    area = CourseTopic.RENAME;
    on(
        "rename never replaces",
        "rename",
        (p, c) ->
            Call.of(
                    "renameat2",
                    AT_FDCWD,
                    c.paths().get(0),
                    AT_FDCWD,
                    c.paths().get(1),
                    RENAME_NOREPLACE)
                .invoke(p));
    on(
        "rename removes its target first",
        "rename",
        (p, c) -> {
          Call.of("unlink", c.paths().get(1)).invoke(p);
          return c.invoke(p);
        });
    tolerates("a directory can move into itself", "rename", EINVAL);
    on(
        "rename keeps the old name",
        "rename",
        (p, c) -> {
          p.link(c.paths().get(0), c.paths().get(1));
          return Result.ZERO;
        });
  }

  private void data() {
    area = CourseTopic.READING_AND_WRITING;
    on(
        "read does not advance",
        "read",
        (p, c) ->
            Call.of("pread", fd(c), c.arguments().get(1), p.lseek(fd(c), 0, SEEK_CUR)).invoke(p));
    on(
        "pread moves the offset",
        "pread",
        (p, c) -> {
          p.lseek(fd(c), c.argument(2, Long.class), SEEK_SET);
          return Call.of("read", fd(c), c.arguments().get(1)).invoke(p);
        });
    on(
        "a write cuts off the rest",
        "write",
        (p, c) -> {
          Result r = c.invoke(p);
          Call.of("ftruncate", fd(c), p.lseek(fd(c), 0, SEEK_CUR)).invoke(p);
          return r;
        });
    withoutFlag("O_TRUNC is ignored", O_TRUNC);
    on(
        "every descriptor can read and write",
        "open",
        (p, c) -> c.withArgument(1, flags(c).without(O_WRONLY).or(O_RDWR)).invoke(p));

    area = CourseTopic.DUP;
    on(
        "dup copies the offset",
        "dup",
        (p, c) -> {
          long at = p.lseek(fd(c), 0, SEEK_CUR);
          int copy = p.open(pathOf(p, fd(c)), O_RDWR, Mode.of(0));
          p.lseek(copy, at, SEEK_SET);
          return new Result.Success(copy);
        });
    on(
        "numbers below 3 are never used again",
        "dup",
        (p, c) -> Call.of("F_DUPFD", fd(c), 3).invoke(p));
    on(
        "dup2 of a descriptor onto itself closes it",
        "dup2",
        (p, c) -> {
          p.close(c.argument(1, Integer.class));
          return c.invoke(p);
        });

    area = CourseTopic.APPEND;
    on(
        "O_APPEND only seeks at open",
        "open",
        (p, c) -> {
          int fd = p.open(c.paths().get(0), flags(c).without(O_APPEND), c.argument(2, Mode.class));
          if (flags(c).has(O_APPEND)) {
            p.lseek(fd, 0, SEEK_END);
          }
          return new Result.Success(fd);
        });
    withoutFlag("O_APPEND is ignored", O_APPEND);
    on(
        "O_APPEND truncates",
        "open",
        (p, c) ->
            c.withArgument(1, flags(c).has(O_APPEND) ? flags(c).or(O_TRUNC) : flags(c)).invoke(p));

    area = CourseTopic.UNLINK_WHILE_OPEN;
    on(
        "unlink frees the data at once",
        "unlink",
        (p, c) -> {
          if (p.lstat(c.paths().get(0)).nlink() == 1) {
            p.truncate(c.paths().get(0), 0);
          }
          return c.invoke(p);
        });
    on(
        "an unlinked file cannot be written",
        "write",
        (p, c) -> p.fstat(fd(c)).nlink() == 0 ? fail(EBADF) : c.invoke(p));
  }

  private void users() {
    area = CourseTopic.UMASK;
    on(
        "mkdir ignores the umask",
        "mkdir",
        (p, c) -> {
          Mode mask = p.umask(0);
          Result r = c.invoke(p);
          p.umask(mask);
          return r;
        });
    on(
        "umask returns the new mask",
        "umask",
        (p, c) -> {
          c.invoke(p);
          return new Result.Success(c.arguments().get(0));
        });
    on(
        "O_CREAT sets the mode of an old file",
        "open",
        (p, c) -> {
          if (flags(c).has(O_CREAT) && p.stat(c.paths().get(0)).type() == FileType.REGULAR) {
            p.chmod(c.paths().get(0), c.argument(2, Mode.class));
          }
          return c.invoke(p);
        });

    area = CourseTopic.PERMISSIONS;
    tolerates("anyone may chmod", "chmod", EPERM);
    tolerates("anyone may remove a name", "unlink", EACCES);
    on(
        "root is bound by the mode",
        "open",
        (p, c) -> p.stat(c.paths().get(0)).mode().isEmpty() ? fail(EACCES) : c.invoke(p));
    on(
        "rights are checked at each write",
        "write",
        (p, c) ->
            p.getresuid().effective() != 0 && p.fstat(fd(c)).mode().isEmpty()
                ? fail(EACCES)
                : c.invoke(p));

    area = CourseTopic.STICKY_AND_SET_ID;
    tolerates("the sticky bit is ignored", "unlink", EPERM);
    on(
        "chmod drops the upper bits",
        "chmod",
        (p, c) -> c.withArgument(1, c.argument(1, Mode.class).and(Mode.of(0777))).invoke(p));
    status(
        "a setgid directory's group is not inherited",
        s -> with(s, s.nlink(), s.mode(), s.type() == FileType.REGULAR ? 0 : s.gid()));

    area = CourseTopic.TIMESTAMPS;
    on(
        "a read stamps the file as changed",
        "read",
        (p, c) -> {
          p.futimens(fd(c), Times.NOW);
          return c.invoke(p);
        });
    on(
        "open stamps the file",
        "open",
        (p, c) -> {
          Call.of("utimensat", AT_FDCWD, c.paths().get(0), Times.NOW, AtFlags.NONE).invoke(p);
          return c.invoke(p);
        });
    on(
        "utimensat swaps the two times",
        "utimensat",
        (p, c) ->
            c.withArgument(
                    2,
                    new Times(
                        c.argument(2, Times.class).mtime(), c.argument(2, Times.class).atime()))
                .invoke(p));
  }

  private void processes() {
    area = CourseTopic.LOCKS;
    on(
        "a lock covers the whole file",
        "F_SETLK",
        (p, c) ->
            c.withArgument(1, LockRequest.of(c.argument(1, LockRequest.class).type(), 0, 0))
                .invoke(p));
    on(
        "every lock is exclusive",
        "F_SETLK",
        (p, c) -> {
          LockRequest l = c.argument(1, LockRequest.class);
          return c.withArgument(
                  1, LockRequest.of(l.type() == F_RDLCK ? F_WRLCK : l.type(), l.start(), l.len()))
              .invoke(p);
        });
    on(
        "locks belong to the description",
        "F_SETLK",
        (p, c) -> Call.of("F_OFD_SETLK", fd(c), c.arguments().get(1)).invoke(p));
    on(
        "F_SETLKW does not wait",
        "F_SETLKW",
        (p, c) -> Call.of("F_SETLK", fd(c), c.arguments().get(1)).invoke(p));

    area = CourseTopic.PIPES;
    on(
        "an empty pipe is at its end",
        "read",
        (p, c) -> {
          Result r = c.invoke(p);
          return r instanceof Result.Failure f && f.errno() == EAGAIN
              ? new Result.Success(Bytes.EMPTY)
              : r;
        });
    on(
        "a write without readers succeeds",
        "write",
        (p, c) -> {
          Result r = c.invoke(p);
          return r instanceof Result.Failure f && f.errno() == EPIPE
              ? new Result.Success(c.argument(1, Bytes.class).length())
              : r;
        });
    on(
        "the ends are swapped",
        "pipe2",
        (p, c) -> {
          PipeEnds ends = p.pipe2(c.argument(0, OpenFlags.class));
          return new Result.Success(new PipeEnds(ends.write(), ends.read()));
        });
  }

  private void on(String name, String calls, Instead instead) {
    all.add(
        new Bug(
            area,
            name,
            (p, call) -> {
              try {
                return call.name().matches(calls) ? instead.answer(p, call) : call.invoke(p);
              } catch (ErrnoException notThisCase) {
                return call.invoke(p);
              }
            }));
  }

  /** A check that was forgotten. */
  private void tolerates(String name, String calls, Errno errno) {
    on(
        name,
        calls,
        (p, c) -> {
          Result r = c.invoke(p);
          return r instanceof Result.Failure f && f.errno() == errno ? Result.ZERO : r;
        });
  }

  private void withoutFlag(String name, OpenFlags flag) {
    on(name, "open", (p, c) -> c.withArgument(1, flags(c).without(flag)).invoke(p));
  }

  private void status(String name, UnaryOperator<Stat> change) {
    on(name, "stat", (p, c) -> new Result.Success(change.apply(p.stat(c.paths().get(0)))));
  }

  private static Stat with(Stat s, int links, Mode mode, int gid) {
    return Stat.of(s.type(), s.ino(), mode, links, s.uid(), gid, s.size());
  }

  private static PathName pathOf(UnixProcess p, int fd) throws ErrnoException {
    Stat file = p.fstat(fd);
    return p.system().dump().stream()
        .filter(entry -> entry.stat().isSameFile(file))
        .findFirst()
        .orElseThrow(() -> ENOENT.because(""))
        .path();
  }

  private static String text(Call call) {
    return call.paths().get(0).toString();
  }

  private static Call withPath(Call call, String path) {
    return call.withArgument(0, PathName.of(path));
  }

  private static int fd(Call call) {
    return call.argument(0, Integer.class);
  }

  private static OpenFlags flags(Call call) {
    return call.argument(1, OpenFlags.class);
  }

  static Result fail(Errno errno) {
    return new Result.Failure(errno, "");
  }
}
