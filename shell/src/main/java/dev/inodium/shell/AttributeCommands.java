package dev.inodium.shell;

import static dev.inodium.libc.text.ByteStrings.toPath;
import static dev.inodium.shell.CommandRun.quoted;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_NOCTTY;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Timespec.UTIME_OMIT;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.libc.Passwd;
import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The commands about modes, owners and times. */
final class AttributeCommands {
  private static final Pattern DATE =
      Pattern.compile(
          "@(-?\\d{1,16})(\\.\\d{1,9})?|(\\d{4}-\\d\\d-\\d\\d)(?:["
              + " T](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?))?(?:Z| UTC)?");

  private interface Change {
    void apply(String path, Stat stat) throws ErrnoException;
  }

  private AttributeCommands() {}

  /** Changes a file, and with -R all below it, following no link down there. */
  private static void change(
      CommandRun program, String path, boolean follow, String failure, Change change) {
    program.attempt(
        "cannot access " + quoted(path),
        path,
        name -> {
          Stat stat = program.stat(name, follow);
          program.attempt(failure + " " + quoted(name), name, unused -> change.apply(name, stat));
          if (program.has('R') && FileLookup.isDirectory(stat)) {
            program.attempt(
                "cannot read directory " + quoted(name),
                name,
                directory ->
                    FileLookup.names(program.libc, directory)
                        .forEach(
                            child ->
                                change(
                                    program,
                                    FileLookup.join(directory, child),
                                    false,
                                    failure,
                                    change)));
          }
        });
  }

  static void chmod(CommandRun program) throws ErrnoException {
    Optional<String> asOption = program.value(CommandRun.MODE_AS_OPTION);
    String written = asOption.orElseGet(program::takeFirstOperand);
    ModeChange mode =
        ModeChange.parse(written)
            .orElseThrow(() -> program.misuse("invalid mode: " + quoted(written)));
    int umask = program.umask();
    for (String operand : program.requiredOperands()) {
      if (isDangling(program, operand)) {
        program.fail("cannot operate on dangling symlink " + quoted(operand));
        continue;
      }
      change(
          program,
          operand,
          true,
          "changing permissions of",
          (path, stat) -> {
            if (FileLookup.isLink(stat)) {
              return;
            }
            int given = mode.apply(stat.mode().bits(), FileLookup.isDirectory(stat), umask);
            program.process.chmod(toPath(path), Mode.of(given));
            // Who writes -w seldom expects the umask to shield some bits.
            int expected = mode.apply(stat.mode().bits(), FileLookup.isDirectory(stat), 0);
            if (asOption.isPresent() && (given & ~expected) != 0) {
              program.fail(
                  CommandRun.shown(path)
                      + ": new permissions are "
                      + FileLookup.rightsText(given)
                      + ", not "
                      + FileLookup.rightsText(expected));
            }
          });
    }
  }

  private static boolean isDangling(CommandRun program, String path) {
    try {
      return CopyCommands.existing(program, path, true).isEmpty()
          && program.status(path, false).isPresent();
    } catch (ErrnoException e) {
      return false;
    }
  }

  private static boolean isId(String word) {
    return word.matches("\\d{1,10}") && Long.parseLong(word) < 0xffff_ffffL;
  }

  /**
   * A user by name or number. A number that /etc/passwd lacks is a user with a group of that
   * number.
   */
  static Optional<Passwd> user(CommandRun program, String word) throws ErrnoException {
    if (!isId(word)) {
      return program.libc.getpwnam(ByteStrings.toText(word));
    }
    int uid = Integer.parseUnsignedInt(word);
    return program
        .libc
        .getpwuid(uid)
        .or(() -> Optional.of(new Passwd(word, "x", uid, uid, "", "/", "")));
  }

  static void chown(CommandRun program) throws ErrnoException {
    String written = program.takeFirstOperand();
    String[] names = written.split(":", 2);
    Optional<Passwd> user =
        names[0].isEmpty()
            ? Optional.empty()
            : Optional.of(
                user(program, names[0])
                    .orElseThrow(() -> new CommandRun.Failure("invalid user: " + quoted(written))));
    int uid = user.map(Passwd::uid).orElse(Ids.UNCHANGED);
    int gid =
        names.length == 1
            ? Ids.UNCHANGED
            : names[1].isEmpty()
                ? user.map(Passwd::gid).orElse(Ids.UNCHANGED)
                : isId(names[1])
                    ? Integer.parseUnsignedInt(names[1])
                    : program
                        .libc
                        .getgrnam(ByteStrings.toText(names[1]))
                        .orElseThrow(
                            () -> new CommandRun.Failure("invalid group: " + quoted(written)))
                        .gid();
    boolean follow = !program.has('h') && !program.has('R');
    for (String operand : program.operands) {
      change(
          program,
          operand,
          follow,
          user.isEmpty() ? "changing group of" : "changing ownership of",
          (path, stat) ->
              program.process.fchownat(
                  AT_FDCWD, toPath(path), uid, gid, follow ? AtFlags.NONE : AT_SYMLINK_NOFOLLOW));
    }
  }

  static void touch(CommandRun program) {
    Times wanted =
        program
            .value('d')
            .map(AttributeCommands::date)
            .map(time -> new Times(time, time))
            .or(() -> program.value('r').map(path -> timesOf(program, path)))
            .orElse(Times.NOW);
    Times times =
        new Times(
            program.has('m') && !program.has('a') ? UTIME_OMIT : wanted.atime(),
            program.has('a') && !program.has('m') ? UTIME_OMIT : wanted.mtime());
    for (String path : program.requiredOperands()) {
      ErrnoException notOpened = null;
      try {
        if (!program.has('c') && !program.has('h')) {
          program.process.close(
              program.process.open(
                  toPath(path), O_WRONLY.or(O_CREAT).or(O_NONBLOCK).or(O_NOCTTY), Mode.of(0666)));
        }
      } catch (ErrnoException e) {
        notOpened = e.errno() == EISDIR ? null : e;
      }
      try {
        program.process.utimensat(
            AT_FDCWD, toPath(path), times, program.has('h') ? AT_SYMLINK_NOFOLLOW : AtFlags.NONE);
      } catch (ErrnoException e) {
        if (notOpened != null) {
          program.fail("cannot touch " + quoted(path), notOpened);
        } else if (!program.has('c') || e.errno() != ENOENT) {
          program.fail("setting times of " + quoted(path), e);
        }
      }
    }
  }

  private static Times timesOf(CommandRun program, String path) {
    try {
      Stat stat = program.stat(path, true);
      return new Times(stat.atime(), stat.mtime());
    } catch (ErrnoException e) {
      throw new CommandRun.Failure(
          "failed to get attributes of " + quoted(path) + ": " + e.errno().message());
    }
  }

  private static Timespec date(String text) {
    Matcher date = DATE.matcher(text);
    try {
      if (!date.matches()) {
        throw new DateTimeException(text);
      }
      return Timespec.of(
          date.group(1) != null
              ? Instant.EPOCH.plus(Duration.parse("PT" + text.substring(1) + "S"))
              : LocalDateTime.parse(
                      date.group(3) + "T" + Objects.requireNonNullElse(date.group(4), "00:00"))
                  .toInstant(ZoneOffset.UTC));
    } catch (DateTimeException e) {
      throw new CommandRun.Failure(
          "invalid date format " + quoted(text) + "; write @SECONDS or YYYY-MM-DD [HH:MM[:SS]]");
    }
  }

  static void umask(CommandRun program) throws ErrnoException {
    int allowed = ~program.umask() & 0777;
    if (!program.operands.isEmpty()) {
      String written = program.operands.get(0);
      int mode =
          ModeChange.parse(written)
              .filter(change -> written.matches("\\d+|\\D+"))
              .orElseThrow(() -> program.misuse("illegal mode: " + written))
              .apply(allowed, false, 0);
      program.process.umask((written.matches("\\d+") ? mode : ~mode) & 0777);
    } else if (program.has('S')) {
      program.print(
          IntStream.range(0, 3)
              .mapToObj(
                  who ->
                      "ugo".charAt(who)
                          + "="
                          + List.of("", "x", "w", "wx", "r", "rx", "rw", "rwx")
                              .get((allowed >> (6 - 3 * who)) & 7))
              .collect(Collectors.joining(",", "", "\n")));
    } else {
      program.print(program.libc.asprintf("%04o\n", ~allowed & 0777));
    }
  }

  static void id(CommandRun program) throws ErrnoException {
    if (!program.operands.isEmpty()) {
      throw program.misuse("extra operand " + quoted(program.operands.get(0)));
    }
    int uid = program.process.getresuid().effective();
    int gid = program.process.getresgid().effective();
    if (program.has('u') || program.has('g')) {
      Optional<String> name =
          !program.has('n')
              ? Optional.empty()
              : program.has('u') ? program.userName(uid) : program.groupName(gid);
      program.print(name.orElse(Integer.toUnsignedString(program.has('u') ? uid : gid)) + "\n");
      return;
    }
    String groups =
        Stream.concat(Stream.of(gid), program.process.getgroups().stream())
            .distinct()
            .map(group -> named(group, program.groupName(group)))
            .collect(Collectors.joining(","));
    program.print(
        "uid="
            + named(uid, program.userName(uid))
            + " gid="
            + named(gid, program.groupName(gid))
            + " groups="
            + groups
            + "\n");
  }

  private static String named(int id, Optional<String> name) {
    return Integer.toUnsignedString(id) + name.map(known -> "(" + known + ")").orElse("");
  }
}
