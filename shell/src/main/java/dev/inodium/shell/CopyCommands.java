package dev.inodium.shell;

import static dev.inodium.libc.text.ByteStrings.toPath;
import static dev.inodium.shell.CommandRun.quoted;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.Errno.EXDEV;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.libc.FileStream;
import dev.inodium.libc.Libc;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** cp, and mv, which copies where it cannot rename. */
final class CopyCommands {
  private record Identity(long dev, long ino) {
    Identity(Stat stat) {
      this(stat.dev(), stat.ino());
    }
  }

  private final CommandRun program;
  private final UnixProcess process;
  private final boolean archives;
  private final boolean recursive;
  private final boolean preserves;

  /** The copy of each file that has several names, so that they can stay one file. */
  private final Map<Identity, String> copies = new HashMap<>();

  private final Set<Identity> madeDirectories = new HashSet<>();

  /** The names made for operands, which a later operand must not replace. */
  private final Set<String> created = new HashSet<>();

  /** The operands so far, by their targets. */
  private final Map<String, List<String>> sources = new HashMap<>();

  private String intoItself = "";

  private CopyCommands(CommandRun program, boolean archives) {
    this.program = program;
    this.process = program.process;
    this.archives = archives;
    recursive = archives || program.has('r') || program.has('R');
    preserves = archives || program.has('p');
  }

  /**
   * Pairs each source with its new name: the last operand, or a name in it if it is a directory.
   */
  static void eachPair(
      CommandRun program, boolean followsTarget, BiConsumer<String, String> action) {
    List<String> operands = program.operands;
    if (operands.size() < 2) {
      throw program.misuse(
          operands.isEmpty()
              ? "missing file operand"
              : "missing destination file operand after " + quoted(operands.get(0)));
    }
    String target = operands.remove(operands.size() - 1);
    Errno notDirectory = ENOTDIR;
    try {
      if (!program.has('T') && FileLookup.isDirectory(program.stat(target, followsTarget))) {
        operands.forEach(
            source ->
                action.accept(
                    source,
                    FileLookup.join(
                        target, Libc.basename(source).replaceFirst("^(\\.\\.|/)\\z", "."))));
        return;
      }
    } catch (ErrnoException e) {
      notDirectory = e.errno();
    }
    if (operands.size() > 1) {
      throw new CommandRun.Failure("target " + quoted(target) + ": " + notDirectory.message());
    }
    action.accept(operands.get(0), target);
  }

  /** What has the name now. Only its absence is no failure. */
  static Optional<Stat> existing(CommandRun program, String path, boolean follow)
      throws ErrnoException {
    try {
      return Optional.of(program.stat(path, follow));
    } catch (ErrnoException e) {
      if (e.errno() != ENOENT) {
        throw e;
      }
      return Optional.empty();
    }
  }

  static boolean isSameName(CommandRun program, String one, String other) {
    return Libc.basename(one).equals(Libc.basename(other))
        && isSameFile(
            program.status(Libc.dirname(one), true), program.status(Libc.dirname(other), true));
  }

  private static boolean isSameFile(Optional<Stat> one, Optional<Stat> other) {
    return one.isPresent() && other.filter(one.get()::isSameFile).isPresent();
  }

  static String justCreated(String target, String source) {
    return "will not overwrite just-created " + quoted(target) + " with " + quoted(source);
  }

  private static String throughNewLink(String source, String target) {
    return "will not copy " + quoted(source) + " through just-created symlink " + quoted(target);
  }

  static void cp(CommandRun program) {
    CopyCommands copying = new CopyCommands(program, program.has('a'));
    eachPair(
        program,
        true,
        (source, target) -> {
          copying.intoItself =
              "cannot copy a directory, " + quoted(source) + ", into itself, " + quoted(target);
          copying.madeDirectories.clear();
          copying.copyOperand(source, target);
        });
  }

  static void mv(CommandRun program) {
    CopyCommands copying = new CopyCommands(program, true);
    eachPair(
        program,
        true,
        (source, target) ->
            program.attempt(
                "cannot stat " + quoted(source),
                source,
                name -> copying.move(source, program.stat(source, false), target)));
  }

  private void copyOperand(String source, String target) {
    List<String> earlier = sources.computeIfAbsent(target, unused -> new ArrayList<>());
    Optional<Stat> repeated =
        earlier.stream().anyMatch(other -> isSameName(program, other, source))
            ? program
                .status(source, !recursive && !program.has('P'))
                .filter(
                    stat ->
                        !FileLookup.isDirectory(stat) || (recursive && created.contains(target)))
            : Optional.empty();
    if (repeated.isPresent()) {
      CommandRun.tell(
          program.libc,
          "cp: warning: source "
              + (FileLookup.isDirectory(repeated.get()) ? "directory " : "file ")
              + quoted(source)
              + " specified more than once");
      return;
    }
    earlier.add(source);
    if (copy(source, target)) {
      created.add(target);
    }
  }

  private void move(String source, Stat stat, String target) {
    Optional<Stat> old;
    try {
      old = existing(program, target, false);
    } catch (ErrnoException e) {
      program.fail("cannot stat " + quoted(target), e);
      return;
    }
    if ((old.isPresent() && program.has('n')) || !mayReplace(source, stat, target, old)) {
      return;
    }
    try {
      process.rename(toPath(source), toPath(target));
      created.add(target);
    } catch (ErrnoException e) {
      if (e.errno() == EINVAL) {
        program.fail(
            "cannot move " + quoted(source) + " to a subdirectory of itself, " + quoted(target));
      } else if (e.errno() != EXDEV) {
        program.fail("cannot move " + quoted(source) + " to " + quoted(target), e);
      } else if ((old.isEmpty()
              || program.attempt(
                  "inter-device move failed: "
                      + quoted(source)
                      + " to "
                      + quoted(target)
                      + "; unable to remove target",
                  target,
                  name -> program.libc.remove(toPath(name))))
          && copy(source, target)) {
        created.add(target);
        NameCommands.remove(program, source, true);
      }
    }
  }

  private boolean mayReplace(String source, Stat stat, String target, Optional<Stat> old) {
    if (old.isEmpty()) {
      return true;
    }
    boolean directory = FileLookup.isDirectory(stat);
    if (program.has('n') && !directory) {
      return false;
    }
    if (old.get().isSameFile(stat)
        || (FileLookup.isLink(stat) && isSameFile(program.status(source, true), old))) {
      program.fail(quoted(source) + " and " + quoted(target) + " are the same file");
    } else if (!directory && !FileLookup.isDirectory(old.get()) && created.contains(target)) {
      program.fail(
          FileLookup.isLink(old.get())
                  || program.status(target, false).filter(FileLookup::isLink).isEmpty()
              ? justCreated(target, source)
              : throughNewLink(source, target));
    } else if (directory == FileLookup.isDirectory(old.get())) {
      return true;
    } else if (directory) {
      program.fail(
          "cannot overwrite non-directory " + quoted(target) + " with directory " + quoted(source));
    } else {
      program.fail("cannot overwrite directory " + quoted(target) + " with non-directory");
    }
    return false;
  }

  /** Whether all of it was copied. */
  private boolean copy(String source, String target) {
    Stat stat;
    try {
      stat = program.stat(source, !recursive && !program.has('P'));
    } catch (ErrnoException e) {
      program.fail("cannot stat " + quoted(source), e);
      return false;
    }
    if (FileLookup.isDirectory(stat)
        && (!recursive || madeDirectories.contains(new Identity(stat)))) {
      program.fail(
          recursive ? intoItself : "-r not specified; omitting directory " + quoted(source));
      return false;
    }
    boolean special = stat.type() != FileType.REGULAR && (recursive || FileLookup.isLink(stat));
    Optional<Stat> old;
    try {
      old = existing(program, target, !special);
    } catch (ErrnoException e) {
      program.fail("cannot stat " + quoted(target), e);
      return false;
    }
    if (!mayReplace(source, stat, target, old)) {
      return false;
    }
    String twin =
        archives && stat.nlink() > 1 && !FileLookup.isDirectory(stat)
            ? copies.putIfAbsent(new Identity(stat), target)
            : null;
    boolean copied =
        FileLookup.isDirectory(stat)
            ? directory(source, stat, target, old.isPresent())
            : (twin == null && !special)
                ? contents(source, stat, target, old.isPresent())
                : program.attempt(
                    "cannot create "
                        + (twin != null
                            ? "hard link "
                            : FileLookup.isLink(stat) ? "symbolic link " : "special file ")
                        + quoted(target),
                    target,
                    name -> {
                      if (old.isPresent()) {
                        process.unlink(toPath(name));
                      }
                      if (twin != null) {
                        process.link(toPath(twin), toPath(name));
                      } else if (FileLookup.isLink(stat)) {
                        process.symlink(toPath(program.readlink(source)), toPath(name));
                      } else {
                        process.mknod(
                            toPath(name),
                            Mode.of(stat.type(), stat.mode().bits() & 0777),
                            stat.rdev().major(),
                            stat.rdev().minor());
                      }
                    });
    return copied
        && (!preserves
            || program.attempt(
                "preserving attributes for " + quoted(target),
                target,
                name -> preserve(stat, toPath(name))));
  }

  private boolean directory(String source, Stat stat, String target, boolean exists) {
    int mode = stat.mode().bits() & 01777;
    // The owner needs every right while the copy is being filled.
    if (!program.attempt(
        "cannot create directory " + quoted(target),
        target,
        name -> {
          if (!exists) {
            process.mkdir(toPath(name), Mode.of(mode | 0700));
          }
          madeDirectories.add(new Identity(program.stat(name, true)));
        })) {
      return false;
    }
    boolean copied = true;
    try {
      for (String name : FileLookup.names(program.libc, source)) {
        copied &= copy(FileLookup.join(source, name), FileLookup.join(target, name));
      }
    } catch (ErrnoException e) {
      program.fail("cannot access " + quoted(source), e);
      copied = false;
    }
    return (exists
            || (mode & 0700) == 0700
            || program.attempt(
                "setting permissions for " + quoted(target),
                target,
                name -> process.chmod(toPath(name), Mode.of(mode & ~program.umask()))))
        && copied;
  }

  private boolean contents(String source, Stat stat, String target, boolean exists) {
    if (!exists && program.status(target, false).filter(FileLookup::isLink).isPresent()) {
      program.fail(
          created.contains(target)
              ? throughNewLink(source, target)
              : "not writing through dangling symlink " + quoted(target));
      return false;
    }
    String failure = "cannot open " + quoted(source) + " for reading";
    Libc libc = program.libc;
    try {
      int from = process.open(toPath(source), O_RDONLY, Mode.of(0));
      try {
        failure = "cannot create regular file " + quoted(target);
        FileStream to =
            libc.fdopen(create(toPath(target), Mode.of(stat.mode().bits() & 0777), exists), "w");
        failure = "error writing " + quoted(target);
        try {
          FilterCommands.pump(process, from, data -> CommandRun.writeAll(libc, data, to));
        } finally {
          libc.fclose(to);
        }
      } finally {
        process.close(from);
      }
      return true;
    } catch (ErrnoException e) {
      program.fail(failure, e.errno() == EISDIR && target.endsWith("/") ? ENOTDIR.because("") : e);
      return false;
    }
  }

  private int create(PathName path, Mode mode, boolean exists) throws ErrnoException {
    if (exists) {
      try {
        return process.open(path, O_WRONLY.or(O_TRUNC), Mode.of(0));
      } catch (ErrnoException e) {
        if (!program.has('f')) {
          throw e;
        }
        process.unlink(path);
      }
    }
    return process.open(path, O_WRONLY.or(O_CREAT).or(O_EXCL), mode);
  }

  private void preserve(Stat stat, PathName copy) throws ErrnoException {
    AtFlags flags = FileLookup.isLink(stat) ? AT_SYMLINK_NOFOLLOW : AtFlags.NONE;
    process.utimensat(AT_FDCWD, copy, new Times(stat.atime(), stat.mtime()), flags);
    Mode mode = stat.mode();
    try {
      process.fchownat(AT_FDCWD, copy, stat.uid(), stat.gid(), flags);
    } catch (ErrnoException e) {
      // The copy stays the copier's, and must not run as them.
      mode = mode.without(Mode.S_ISUID.or(Mode.S_ISGID));
    }
    if (!FileLookup.isLink(stat)) {
      process.chmod(copy, mode);
    }
  }
}
