package dev.inodium.shell;

import static dev.inodium.libc.text.ByteStrings.toPath;
import static dev.inodium.shell.CommandRun.quoted;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;

import dev.inodium.libc.Libc;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.notation.Call;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The commands that make and remove names. */
final class NameCommands {
  private NameCommands() {}

  static void mkdir(CommandRun program) throws ErrnoException {
    Optional<String> written = program.value('m');
    Optional<ModeChange> change =
        written.map(
            text ->
                ModeChange.parse(text)
                    .orElseThrow(() -> new CommandRun.Failure("invalid mode " + quoted(text))));
    for (String operand : program.requiredOperands()) {
      if (program.has('p') && !makeParents(program, operand)) {
        continue;
      }
      if (program.has('p') && isLoop(program, operand)) {
        program.fail("cannot stat " + quoted(operand) + ": " + ELOOP.message());
        continue;
      }
      program.attempt(
          "cannot create directory " + quoted(operand),
          operand,
          path -> {
            if (change.isPresent()) {
              makeWithMode(program, path, change.get());
            } else {
              make(program, path, 0777);
            }
          });
    }
  }

  /**
   * As in coreutils, one with special bits starts closed to others' writes, and chmod follows only
   * if a bit that the mode names is wrong.
   */
  private static void makeWithMode(CommandRun program, String path, ModeChange change)
      throws ErrnoException {
    int umask = program.umask();
    ModeChange.Outcome wanted = change.outcome(0777, true, umask);
    boolean special = ((wanted.decided() & 06000) | (wanted.mode() & 01000)) != 0;
    program.process.umask(umask & ~wanted.mode());
    try {
      if (!make(program, path, wanted.mode() & ~(special ? 022 : 0))) {
        return;
      }
    } finally {
      program.process.umask(umask);
    }
    int made = program.stat(path, true).mode().bits();
    if (((made ^ wanted.mode()) & wanted.decided()) != 0) {
      program.process.chmod(toPath(path), Mode.of(wanted.mode() | (made & ~wanted.decided())));
    }
  }

  private static boolean isLoop(CommandRun program, String path) {
    return Call.of("stat", toPath(path)).invoke(program.process) instanceof Result.Failure failure
        && failure.errno() == ELOOP;
  }

  /** Whatever the umask, their owner can go on to make the next. */
  private static boolean makeParents(CommandRun program, String path) throws ErrnoException {
    int umask = program.umask();
    program.process.umask(umask & ~0300);
    try {
      return makeEachParent(program, path);
    } finally {
      program.process.umask(umask);
    }
  }

  private static boolean makeEachParent(CommandRun program, String path) {
    Matcher end = Pattern.compile("(?<=[^/])/++(?=[^/])").matcher(path);
    while (end.find()) {
      String parent = path.substring(0, end.start());
      if (!program.attempt(
          "cannot create directory " + quoted(parent),
          parent,
          name -> {
            try {
              make(program, name, 0777);
            } catch (ErrnoException e) {
              throw e.errno() == EEXIST && CopyCommands.existing(program, name, true).isPresent()
                  ? ENOTDIR.because("")
                  : e;
            }
          })) {
        return false;
      }
    }
    return true;
  }

  /** Whether it was made, rather than found under -p. */
  private static boolean make(CommandRun program, String path, int mode) throws ErrnoException {
    try {
      program.process.mkdir(toPath(path), Mode.of(mode));
      return true;
    } catch (ErrnoException e) {
      if (program.has('p')
          && program.status(path, true).filter(FileLookup::isDirectory).isPresent()) {
        return false;
      }
      throw e;
    }
  }

  static void mkfifo(CommandRun program) {
    program.each("cannot create fifo", path -> program.process.mkfifo(toPath(path), Mode.of(0666)));
  }

  static void rmdir(CommandRun program) {
    program.each(
        "failed to remove",
        path -> {
          program.process.rmdir(toPath(path));
          for (String parent = path; program.has('p') && parent.matches("(?s).*/[^/]+/*"); ) {
            parent = Libc.dirname(parent);
            if (!program.attempt(
                "failed to remove directory " + quoted(parent),
                parent,
                name -> program.process.rmdir(toPath(name)))) {
              return;
            }
          }
        });
  }

  static void readlink(CommandRun program) {
    for (String path : program.requiredOperands()) {
      try {
        program.print(program.readlink(path) + "\n");
      } catch (ErrnoException e) {
        program.status = 1;
      }
    }
  }

  static void rm(CommandRun program) {
    boolean recursive = program.has('r') || program.has('R');
    for (String path : program.has('f') ? program.operands : program.requiredOperands()) {
      if (recursive && !path.isEmpty() && Libc.basename(path).matches("\\.\\.?")) {
        program.fail("refusing to remove '.' or '..' directory: skipping " + quoted(path));
      } else if (recursive && path.matches("/+")) {
        program.fail("it is dangerous to operate recursively on '/'");
      } else {
        remove(program, path, recursive);
      }
    }
  }

  /** Whether it is gone. */
  static boolean remove(CommandRun program, String path, boolean recursive) {
    try {
      if (program.status(path, false).filter(FileLookup::isDirectory).isEmpty()) {
        program.process.unlink(toPath(path));
        return true;
      }
      if (!recursive && !program.has('d')) {
        throw EISDIR.because("");
      }
      return recursive ? removeTree(program, path) : removeEmpty(program, path);
    } catch (ErrnoException e) {
      boolean harmless = program.has('f') && (e.errno() == ENOENT || e.errno() == ENOTDIR);
      if (!harmless) {
        program.fail("cannot remove " + quoted(path), e);
      }
      return harmless;
    }
  }

  private static boolean removeTree(CommandRun program, String directory) throws ErrnoException {
    List<String> names;
    try {
      names = FileLookup.names(program.libc, directory);
    } catch (ErrnoException unreadable) {
      // It may be empty all the same.
      if (Call.of("rmdir", toPath(directory)).invoke(program.process) instanceof Result.Failure) {
        throw unreadable;
      }
      return true;
    }
    boolean emptied = true;
    for (String name : names) {
      emptied &= remove(program, FileLookup.join(directory, name), true);
    }
    return emptied && removeEmpty(program, directory);
  }

  private static boolean removeEmpty(CommandRun program, String directory) {
    return program.attempt(
        "cannot remove " + quoted(directory),
        directory,
        name -> program.process.rmdir(toPath(name)));
  }

  static void ln(CommandRun program) {
    if (program.operands.size() == 1) {
      program.operands.add(".");
    }
    Set<String> created = new HashSet<>();
    CopyCommands.eachPair(
        program,
        !program.has('n'),
        (target, name) -> {
          boolean symbolic = program.has('s');
          try {
            if (!symbolic && FileLookup.isDirectory(program.stat(target, false))) {
              program.fail(CommandRun.shown(target) + ": hard link not allowed for directory");
              return;
            }
          } catch (ErrnoException e) {
            program.fail("failed to access " + quoted(target), e);
            return;
          }
          Optional<Stat> old;
          try {
            old = program.has('f') ? CopyCommands.existing(program, name, false) : Optional.empty();
          } catch (ErrnoException e) {
            program.fail("failed to access " + quoted(name), e);
            return;
          }
          if (old.filter(FileLookup::isDirectory).isPresent()) {
            program.fail(CommandRun.shown(name) + ": cannot overwrite directory");
            return;
          }
          if (old.isPresent() && !symbolic && created.contains(name)) {
            program.fail(CopyCommands.justCreated(name, target));
            return;
          }
          if (old.isPresent()
              && !(symbolic && FileLookup.isLink(old.get()))
              && CopyCommands.isSameName(program, target, name)) {
            program.fail(quoted(target) + " and " + quoted(name) + " are the same file");
            return;
          }
          try {
            // Under another name first, so that a failure leaves the old file alone.
            String fresh =
                old.isPresent()
                    ? FileLookup.join(Libc.dirname(name), ".ln" + program.process.pid())
                    : name;
            if (symbolic) {
              program.process.symlink(toPath(target), toPath(fresh));
            } else {
              program.process.link(toPath(target), toPath(fresh));
            }
            if (old.isPresent()) {
              try {
                program.process.rename(toPath(fresh), toPath(name));
              } finally {
                Call.of("unlink", toPath(fresh)).invoke(program.process);
              }
            }
            created.add(name);
          } catch (ErrnoException e) {
            program.fail(
                "failed to create "
                    + (symbolic ? "symbolic" : "hard")
                    + " link "
                    + quoted(name)
                    + (symbolic || e.errno() == EEXIST ? "" : " => " + quoted(target)),
                e);
          }
        });
  }
}
