package dev.inodium.strace;

import static dev.inodium.vfs.Errno.EPIPE;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.Errno;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One event of a replay: its process, and the ways to make a call of it. */
final class Turn {
  /** Ends the turn of a call that does not belong in the script. */
  static final class LeftOut extends RuntimeException {
    private static final long serialVersionUID = 1;

    LeftOut(String kind) {
      super(kind, null, false, false);
    }
  }

  static final String MACHINERY = "on libraries, locales, /proc, terminals and sockets";

  /** What a descriptor of the log is in the replay. */
  enum Kind {
    /** Its opening was left out. */
    ABSENT,
    /** It only takes up the number of one that was left out. */
    STAND_IN,
    /** The first three, whatever they really were. */
    STANDARD,
    FILE,
    PIPE
  }

  final Event event;
  final UnixProcess process;
  final Evidence evidence;
  final Replay replay;

  private final Transcript script;

  Turn(Event event, UnixProcess process, Replay replay) {
    this.event = event;
    this.process = process;
    this.replay = replay;
    this.evidence = replay.evidence;
    this.script = replay.script;
  }

  boolean waits() {
    return script.isWaiting(process);
  }

  Optional<Stat> stat(int fd) {
    return waits() ? Optional.empty() : Evidence.lstat(process, fd, PathName.EMPTY);
  }

  Kind kind(int fd) {
    Stat stat = fd == AT_FDCWD ? null : stat(fd).orElse(null);
    if (stat == null) {
      return Kind.ABSENT;
    }
    if (stat.type() == FileType.FIFO) {
      return Kind.PIPE;
    }
    if (stat.dev() != replay.device) {
      return Kind.STANDARD;
    }
    return stat.type().isDevice() && flags(fd).has(O_PATH) ? Kind.STAND_IN : Kind.FILE;
  }

  OpenFlags flags(int fd) {
    return Call.of("F_GETFL", fd).invoke(process) instanceof Result.Success got
        ? (OpenFlags) got.value()
        : O_RDONLY;
  }

  /** The descriptor in an argument, if it is a file or a pipe that the replay has too. */
  int file(int index) {
    int fd = event.fd(index);
    Kind kind = kind(fd);
    if (kind != Kind.FILE
        && kind != Kind.PIPE
        && !(kind == Kind.ABSENT && event.error().equals("EBADF"))) {
      throw new LeftOut(MACHINERY);
    }
    return fd;
  }

  /** A path, and the directory that it starts in. */
  record At(int dirfd, PathName path) {}

  /** The path at an index, after a descriptor if the call is one of the {@code *at} calls. */
  At at(int index, boolean hasDirfd) {
    PathName path =
        event.text(index).equals("NULL")
            ? PathName.EMPTY
            : event.text(index).startsWith("0x") ? null : event.path(index);
    if (path == null || (Vocabulary.isMachinery(path) && !replay.isUnderStart(path))) {
      throw new LeftOut(MACHINERY);
    }
    boolean usesDirfd = hasDirfd && !path.isAbsolute() && event.fd(index - 1) != AT_FDCWD;
    return new At(usesDirfd ? file(index - 1) : AT_FDCWD, path);
  }

  /** Makes the lowest free descriptors, from one on, those that the log has. */
  void makeRoomFor(int lowest, long... fds) {
    long highest = LongStream.of(fds).max().orElseThrow();
    for (int fd = lowest; fd <= highest && highest < 1024; fd++) {
      int number = fd;
      boolean isWanted = LongStream.of(fds).anyMatch(wanted -> wanted == number);
      if (isWanted && kind(fd) != Kind.ABSENT) {
        extra(Call.of("close", fd));
      } else if (!isWanted && kind(fd) == Kind.ABSENT) {
        standIn(fd);
      }
    }
  }

  private void standIn(int fd) {
    script.comment("descriptor " + fd + " stands in for one whose opening was left out");
    evidence.exists(
        process,
        AT_FDCWD,
        PathName.of("/dev/null"),
        FileType.CHARACTER_DEVICE,
        /* follows= */ true);
    if (script.add(process, Call.of("open", PathName.of("/dev/null"), O_PATH, Mode.of(0)))
            instanceof Result.Success opened
        && !opened.value().equals(fd)) {
      extra(Call.of("dup2", opened.value(), fd));
      extra(Call.of("close", opened.value()));
    }
  }

  /** A call that only brings the replay in step with the log. */
  Result extra(Call call) {
    return script.add(process, call);
  }

  /** Reads a call in the script notation, whose constants are strace's too. */
  static Call call(String name, Object... arguments) {
    String text =
        Stream.of(arguments)
            .map(
                argument ->
                    argument instanceof PathName path
                        ? path.bytes().toString()
                        : argument.toString())
            .collect(Collectors.joining(", ", name + "(", ")"));
    try {
      return ((Script.Statement) Script.parseLine("", 1, text)).step().call();
    } catch (ScriptException e) {
      throw new LeftOut("with arguments that a script lacks (" + name + ": " + e.problem() + ")");
    }
  }

  /** Adds a call that returns a number. */
  Result add(Call call) {
    return add(call, replayed -> new Result.Success(event.value()));
  }

  /** Adds a call, with how to tell what the log has if it succeeded there. */
  Result add(Call call, Transcript.Expectation success) {
    return script.add(
        process,
        call,
        replayed ->
            isRaceForPipe(replayed)
                ? null
                : event.failed()
                    ? new Result.Failure(Errno.valueOf(event.error()), "")
                    : success.given(replayed));
  }

  /** A log does not show whether a write or its reader's end came first, if they overlap. */
  private boolean isRaceForPipe(Result replayed) {
    boolean isBroken = replayed instanceof Result.Failure failure && failure.errno() == EPIPE;
    return isBroken != event.error().equals("EPIPE");
  }
}
