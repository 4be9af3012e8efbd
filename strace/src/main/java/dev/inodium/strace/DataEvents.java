package dev.inodium.strace;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.notation.Call;
import java.util.Optional;

/** The events that move and sync the bytes of files and pipes. */
final class DataEvents {
  private DataEvents() {}

  /** Where a positioned call begins, or -1. */
  private static long offsetOf(Event event) {
    return event.name().startsWith("p") ? event.number(3) : -1;
  }

  private static Bytes knownOf(Event event) {
    String buffer = event.text(1);
    return buffer.startsWith("[")
        ? Syntax.gathered(buffer)
        : buffer.startsWith("\"") ? Syntax.string(buffer) : Bytes.EMPTY;
  }

  private static Bytes padded(Bytes known, long length) {
    if (length > FileCalls.MAX_READ) {
      throw new Syntax.Damaged(
          "the call moves more than the "
              + (FileCalls.MAX_READ >> 20)
              + " MiB that one call of a script can");
    }
    return length <= known.length()
        ? known.slice(0, (int) length)
        : known.concat(
            Bytes.copyOf(new byte[] {Outline.PADDING}).repeat((int) length - known.length()));
  }

  static void read(Turn turn) {
    Event event = turn.event;
    long count = event.name().contains("readv") ? Math.max(1, event.value()) : event.number(2);
    read(turn, turn.file(0), count, offsetOf(event), knownOf(event));
  }

  /** Returns the bytes that the replay got. */
  private static Bytes read(Turn turn, int fd, long asked, long offset, Bytes known) {
    Event event = turn.event;
    Optional<Stat> stat = turn.stat(fd);
    boolean isPipe = turn.kind(fd) == Turn.Kind.PIPE;
    // A pipe may have had less in it then than it has when the call comes in the log.
    long count =
        isPipe && event.value() > 0 && turn.replay.inPipe(stat.orElseThrow()) > event.value()
            ? event.value()
            : Math.min(asked, Integer.MAX_VALUE);
    long start = offset >= 0 || isPipe ? offset : positionOf(turn, fd);
    Result result =
        turn.add(
            offset < 0
                ? Call.of("read", fd, (int) count)
                : Call.of("pread", fd, (int) count, offset),
            replayed ->
                fits(replayed, event, turn.replay.hasPadded ? Bytes.EMPTY : known)
                    ? replayed
                    : new Result.Success(padded(known, event.value())));
    if (event.error().equals("EISDIR")) {
      turn.evidence.exists(
          turn.process, fd, PathName.EMPTY, FileType.DIRECTORY, /* follows= */ true);
    } else if (!event.failed()
        && !fits(result, event, known)
        && stat.filter(file -> file.type() == FileType.REGULAR).isPresent()) {
      turn.evidence.wasRead(stat.get(), start, event.value(), known);
      if (offset < 0 && !fits(result, event, Bytes.EMPTY)) {
        turn.extra(Call.of("lseek", fd, start + event.value(), SEEK_SET));
      }
    }
    Bytes got = result instanceof Result.Success success ? (Bytes) success.value() : Bytes.EMPTY;
    if (isPipe) {
      turn.replay.addToPipe(stat.orElseThrow(), -Math.max(0, event.value()));
    }
    return got;
  }

  private static long positionOf(Turn turn, int fd) {
    return Call.of("lseek", fd, 0L, SEEK_CUR).invoke(turn.process) instanceof Result.Success at
        ? (Long) at.value()
        : 0;
  }

  private static boolean fits(Result replayed, Event event, Bytes known) {
    return replayed instanceof Result.Success success
        && success.value() instanceof Bytes got
        && got.length() == event.value()
        && got.startsWith(known.slice(0, Math.min(known.length(), got.length())));
  }

  static void write(Turn turn) {
    Event event = turn.event;
    boolean isStandard = turn.kind(event.fd(0)) == Turn.Kind.STANDARD && !event.failed();
    write(turn, isStandard ? event.fd(0) : turn.file(0), offsetOf(event), knownOf(event));
  }

  private static void write(Turn turn, int fd, long offset, Bytes known) {
    Event event = turn.event;
    Bytes data =
        padded(
            known,
            !event.failed()
                ? event.value()
                : event.name().contains("writev")
                    ? Math.max(1, known.length())
                    : Math.min(FileCalls.MAX_READ, event.number(2)));
    Turn.Kind kind = turn.kind(fd);
    if (data.length() > known.length() && kind != Turn.Kind.STANDARD && !event.failed()) {
      turn.replay.hasPadded = true;
      if (turn.stat(fd).filter(stat -> stat.type() == FileType.REGULAR).isPresent()) {
        turn.replay.longestCut = Math.max(turn.replay.longestCut, data.length());
      }
    }
    if (kind == Turn.Kind.PIPE && !event.failed()) {
      turn.replay.addToPipe(turn.stat(fd).orElseThrow(), data.length());
    }
    // A write that waited is cut short when its reader ends, at a moment that the log does not
    // show.
    turn.add(
        offset < 0 ? Call.of("write", fd, data) : Call.of("pwrite", fd, data, offset),
        replayed ->
            kind == Turn.Kind.PIPE
                    && replayed instanceof Result.Success done
                    && (Integer) done.value() < data.length()
                ? null
                : new Result.Success(event.value()));
  }

  /** A copy within the kernel becomes a read and a write. The log has none of its bytes. */
  static void copy(Turn turn) {
    Event event = turn.event;
    boolean isSendfile = event.name().equals("sendfile");
    int from = event.fd(isSendfile ? 1 : 0);
    int to = event.fd(isSendfile ? 0 : 2);
    if (event.failed()) {
      throw new Turn.LeftOut(event.name() + " that failed");
    }
    Bytes data = Bytes.EMPTY;
    Turn.Kind source = turn.kind(from);
    if (source == Turn.Kind.FILE || source == Turn.Kind.PIPE) {
      data =
          read(
              turn,
              from,
              Math.max(1, event.value()),
              pointedAt(event.text(isSendfile ? 2 : 1)),
              Bytes.EMPTY);
    }
    if (event.value() > 0
        && !turn.waits()
        && turn.kind(to) != Turn.Kind.ABSENT
        && turn.kind(to) != Turn.Kind.STAND_IN) {
      write(turn, to, isSendfile ? -1 : pointedAt(event.text(3)), data);
    }
  }

  /** As in {@code NULL} and {@code [0] => [512]}. */
  private static long pointedAt(String offset) {
    return offset.startsWith("[") && offset.contains("]")
        ? Syntax.number(offset.substring(1, offset.indexOf(']')))
        : -1;
  }

  static void lseek(Turn turn) {
    Event event = turn.event;
    int fd = turn.file(0);
    boolean followsAppend =
        event.mentions("SEEK_CUR") && event.number(1) == 0 && turn.flags(fd).has(O_APPEND);
    if (!event.failed()
        && (event.mentions("SEEK_END") || event.mentions("SEEK_HOLE") || followsAppend)) {
      turn.stat(fd)
          .ifPresent(
              stat ->
                  turn.evidence.isLarger(
                      stat, event.value() - (event.mentions("SEEK_END") ? event.number(1) : 0)));
    }
    if (turn.stat(fd).filter(stat -> stat.type() == FileType.DIRECTORY).isPresent()
        && event.value() != 0) {
      throw new Turn.LeftOut("seeks in a directory");
    }
    turn.add(Turn.call("lseek", fd, event.number(1), event.text(2)));
  }

  static void ftruncate(Turn turn) {
    turn.add(Call.of("ftruncate", turn.file(0), turn.event.number(1)));
    turn.stat(turn.file(0)).ifPresent(turn.evidence::noteResized);
  }

  static void fallocate(Turn turn) {
    turn.add(
        Turn.call(
            "fallocate",
            turn.file(0),
            turn.event.text(1),
            turn.event.number(2),
            turn.event.number(3)));
  }

  static void sync(Turn turn) {
    turn.add(
        turn.event.name().startsWith("sync")
            ? Call.of("sync")
            : Call.of(turn.event.name(), turn.file(0)));
  }

  /** The order and the size of entries differ by file system, so the result is not compared. */
  static void getdents(Turn turn) {
    int fd = turn.file(0);
    turn.evidence.exists(turn.process, fd, PathName.EMPTY, FileType.DIRECTORY, /* follows= */ true);
    turn.add(Call.of("getdents", fd, (int) turn.event.number(2)), replayed -> null);
  }

  static void mmap(Turn turn) {
    if (!turn.event.failed() && turn.kind(turn.event.fd(4)) == Turn.Kind.FILE) {
      turn.replay.losses.add("a file was mapped for writing, and the log does not have the stores");
    }
    throw new Turn.LeftOut("mmap");
  }
}
