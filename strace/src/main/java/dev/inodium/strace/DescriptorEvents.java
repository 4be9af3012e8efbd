package dev.inodium.strace;

import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.FileType;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Call;

/** The events that open, copy, close and lock descriptors. */
final class DescriptorEvents {
  private DescriptorEvents() {}

  static void open(Turn turn) {
    Event event = turn.event;
    boolean hasDirfd = event.name().startsWith("openat");
    int next = hasDirfd ? 2 : 1;
    Turn.At at = turn.at(next - 1, hasDirfd);
    String flags =
        event.name().equals("creat")
            ? "O_WRONLY|O_CREAT|O_TRUNC"
            : Vocabulary.flags(event.field("flags").orElse(event.text(next)));
    String mode =
        event.name().equals("creat")
            ? event.text(next)
            : event
                .field("mode")
                .orElse(event.text(next + 1).matches("0\\d*") ? event.text(next + 1) : "0");
    Call call =
        at.dirfd() == AT_FDCWD
            ? Turn.call("open", at.path(), flags, mode)
            : Turn.call("openat", at.dirfd(), at.path(), flags, mode);

    Evidence evidence = turn.evidence;
    boolean creates = flags.contains("O_CREAT");
    FileType type =
        at.path().toString().matches("/dev/(null|zero)")
            ? FileType.CHARACTER_DEVICE
            : (flags.matches(".*O_(DIRECTORY|TMPFILE).*") && !event.failed())
                    || event.error().equals("EISDIR")
                ? FileType.DIRECTORY
                : null;
    Runnable afterwards = () -> {};
    if (event.error().equals("EACCES")) {
      evidence.isDenied(
          turn.process,
          at.dirfd(),
          at.path(),
          creates && Evidence.lstat(turn.process, at.dirfd(), at.path()).isEmpty(),
          flags.contains("O_RDONLY") && !creates ? 0400 : 0200);
    } else if (creates && !event.failed() && type == null) {
      evidence.parentExists(turn.process, at.dirfd(), at.path());
      afterwards =
          flags.matches(".*O_(TRUNC|EXCL).*")
              ? afterwards
              : evidence.mayExist(turn.process, at.dirfd(), at.path());
    } else {
      PathEvents.conclude(
          turn,
          at,
          event.error().equals("ELOOP") ? FileType.SYMLINK : type,
          !flags.contains("O_NOFOLLOW"));
    }
    evidence.settle(turn.process, at.dirfd(), at.path());
    if (!event.failed()) {
      turn.makeRoomFor(0, event.value());
    }
    turn.add(call);
    if (!turn.waits()) {
      afterwards.run();
    }
    if (flags.contains("O_TRUNC") && !event.failed()) {
      turn.stat((int) event.value()).ifPresent(evidence::noteResized);
    }
  }

  static void close(Turn turn) {
    turn.add(Call.of("close", present(turn)));
  }

  static void closeRange(Turn turn) {
    for (long fd = turn.event.number(0);
        fd <= Math.min(1023, turn.event.number(1)) && !turn.event.failed();
        fd++) {
      if (turn.kind((int) fd) != Turn.Kind.ABSENT) {
        turn.extra(
            turn.event.mentions("CLOEXEC")
                ? Call.of("F_SETFD", (int) fd, true)
                : Call.of("close", (int) fd));
      }
    }
  }

  /** The first argument, if the replay has any descriptor of that number. */
  private static int present(Turn turn) {
    int fd = turn.event.fd(0);
    if (turn.event.error().equals("EBADF") && turn.kind(fd) == Turn.Kind.STAND_IN) {
      turn.extra(Call.of("close", fd));
    }
    if (turn.kind(fd) == Turn.Kind.ABSENT && !turn.event.error().equals("EBADF")) {
      throw new Turn.LeftOut(Turn.MACHINERY);
    }
    return fd;
  }

  static void dup(Turn turn) {
    Event event = turn.event;
    // What takes the place of a descriptor ends it, even if the replay lacks the newcomer.
    if (!event.failed()
        && turn.kind(event.fd(0)) == Turn.Kind.ABSENT
        && turn.kind((int) event.value()) != Turn.Kind.ABSENT) {
      turn.extra(Call.of("close", (int) event.value()));
    }
    int fd = present(turn);
    switch (event.name()) {
      case "dup2" -> turn.add(Call.of("dup2", fd, event.fd(1)));
      case "dup3" -> turn.add(Turn.call("dup3", fd, event.fd(1), event.text(2)));
      default -> {
        boolean isFcntl = event.name().equals("fcntl");
        if (!event.failed()) {
          turn.makeRoomFor(isFcntl ? event.fd(2) : 0, event.value());
        }
        turn.add(isFcntl ? Call.of(event.text(1), fd, event.fd(2)) : Call.of("dup", fd));
      }
    }
  }

  static void pipe(Turn turn) {
    if (turn.event.failed()) {
      throw new Turn.LeftOut(Turn.MACHINERY);
    }
    String[] ends = turn.event.text(0).replaceAll("[\\[\\]]", "").split("[, ]+", 2);
    PipeEnds logged =
        new PipeEnds((int) Syntax.number(ends[0]), (int) Syntax.number(ends[ends.length - 1]));
    turn.makeRoomFor(0, logged.read(), logged.write());
    turn.add(
        Turn.call("pipe2", Vocabulary.flags(turn.event.text(1))),
        replayed -> new Result.Success(logged));
  }

  static void fcntl(Turn turn) {
    Event event = turn.event;
    String command = event.text(1);
    switch (command) {
      case "F_DUPFD", "F_DUPFD_CLOEXEC" -> dup(turn);
      case "F_SETFD" -> turn.add(Call.of(command, present(turn), event.mentions("FD_CLOEXEC")));
      case "F_GETFD" ->
          turn.add(
              Call.of(command, turn.file(0)), replayed -> new Result.Success(event.value() != 0));
      case "F_GETFL" ->
          turn.add(
              Call.of(command, turn.file(0)),
              replayed -> new Result.Success(new OpenFlags((int) event.value())));
      case "F_SETFL" ->
          turn.add(Turn.call("fcntl", turn.file(0), command, Vocabulary.flags(event.text(2))));
      case "F_SETLK", "F_SETLKW", "F_OFD_SETLK", "F_OFD_SETLKW" ->
          turn.add(
              Turn.call(
                  "fcntl",
                  turn.file(0),
                  command,
                  event.text(2).replace("l_", "").replaceAll(", pid=\\d+", "")));
      // Of F_GETLK, the log has the answer and not the question.
      default -> throw new Turn.LeftOut("fcntl " + command);
    }
  }

  static void ioctl(Turn turn) {
    Event event = turn.event;
    if (event.mentions("CLEX") && !event.failed()) {
      turn.add(Call.of("F_SETFD", present(turn), event.mentions("FIOCLEX")));
      return;
    }
    if (!event.failed() && turn.kind(event.fd(0)) == Turn.Kind.FILE) {
      turn.replay.losses.add("a file was cloned, and the log does not have its bytes");
    }
    throw new Turn.LeftOut("ioctl");
  }

  static void flock(Turn turn) {
    turn.add(Turn.call("flock", turn.file(0), turn.event.text(1)));
  }
}
