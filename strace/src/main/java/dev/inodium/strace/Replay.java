package dev.inodium.strace;

import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ScriptException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One pass over a log: makes the outline's files, then the calls, and writes the script. */
final class Replay {
  private static final int PIPE_CAPACITY = 65536;

  final Transcript script;
  final Evidence evidence;

  /** Of the root file system. */
  final long device;

  /** Why the files in the replay are not those that the program made. */
  final Set<String> losses = new LinkedHashSet<>();

  final Map<String, Integer> leftOut = new TreeMap<>();
  boolean hasPadded;

  /** The longest write to a file that strace cut short. */
  int longestCut;

  private final Beginning beginning;

  /** By the log's numbers. The threads of a process share one. */
  private final Map<Integer, UnixProcess> processes = new HashMap<>();

  private final Set<Integer> ended = new HashSet<>();
  private final Map<Long, Long> inPipes = new HashMap<>();
  private final Map<Integer, Deque<Event>> heldBack = new LinkedHashMap<>();
  private boolean hasBegun;

  Replay(Transcript script, Outline outline, Beginning beginning) {
    this.script = script;
    this.beginning = beginning;
    UnixProcess init = script.init();
    script.add(init, Call.of("umask", Mode.of(0)));
    for (Outline.File file : outline.files()) {
      Outline.callsFor(file).forEach(call -> script.add(init, call));
      if (beginning.uid() != 0) {
        script.add(init, Call.of("lchown", file.path, beginning.uid(), beginning.uid()));
      }
    }
    evidence = new Evidence(outline, init);
    device = Evidence.lstat(init, AT_FDCWD, PathName.of("/")).orElseThrow().dev();
    evidence.exists(init, AT_FDCWD, beginning.directory(), FileType.DIRECTORY, /* follows= */ true);
    script.add(init, Call.of("chdir", beginning.directory()));
    if (beginning.uid() != 0) {
      script.add(init, Call.of("setgid", beginning.uid()));
      script.add(init, Call.of("setuid", beginning.uid()));
    }
    script.add(init, Call.of("umask", Mode.of(beginning.umask())));
    script.add(init, Call.of("sync"));
    script.comment("The program begins here.");
    processes.put(beginning.pid(), init);
  }

  boolean isUnderStart(PathName path) {
    return beginning.directory().componentCount() > 0
        && path.bytes().startsWith(beginning.directory().bytes());
  }

  long inPipe(Stat pipe) {
    return inPipes.getOrDefault(pipe.ino(), 0L);
  }

  void addToPipe(Stat pipe, long bytes) {
    inPipes.merge(pipe.ino(), bytes, Long::sum);
  }

  boolean knows(int pid) {
    return processes.containsKey(pid);
  }

  /** Whether the event could have come now, for logs of one process each that have no times. */
  boolean isDue(Event event) {
    UnixProcess process = processes.get(event.pid());
    if (process == null || event.failed()) {
      return process != null;
    }
    if (event.name().equals("wait4")) {
      return event.value() <= 0 || ended.contains((int) event.value());
    }
    Stat pipe =
        event.name().matches("readv?|writev?") && !ended.contains(event.pid())
            ? statIfFree(process, event.fd(0))
            : null;
    if (pipe == null || pipe.type() != FileType.FIFO) {
      return true;
    }
    // The end of a pipe's data is due only when nothing else is.
    return event.name().startsWith("read")
        ? event.value() > 0 && inPipe(pipe) >= event.value()
        : inPipe(pipe) == 0 || inPipe(pipe) + event.value() <= PIPE_CAPACITY;
  }

  private @Nullable Stat statIfFree(UnixProcess process, int fd) {
    return script.isWaiting(process)
        ? null
        : Evidence.lstat(process, fd, PathName.EMPTY).orElse(null);
  }

  /** A process that still waits here, though it went on in the log, catches up once it can. */
  void offer(Event event) throws ScriptException {
    heldBack.computeIfAbsent(event.pid(), pid -> new ArrayDeque<>()).add(event);
    for (boolean hasPlayed = true; hasPlayed; ) {
      hasPlayed = false;
      for (Deque<Event> events : List.copyOf(heldBack.values())) {
        UnixProcess process = processes.get(events.element().pid());
        // A child may have to wait for the fork of a parent that is held back.
        while (!events.isEmpty()
            && (process == null ? heldBack.size() == 1 : script.resume(process))) {
          play(events.remove());
          hasPlayed = true;
        }
        heldBack.values().removeIf(Deque::isEmpty);
      }
    }
  }

  void finish() throws ScriptException {
    for (Deque<Event> events : heldBack.values()) {
      for (Event event : events) {
        play(event);
      }
    }
  }

  private void play(Event event) throws ScriptException {
    try {
      UnixProcess process = processOf(event);
      if (event.name().equals(Event.EXITED) || event.name().equals("exit_group")) {
        exit(event, process);
      } else if (!script.resume(process)) {
        throw new Turn.LeftOut("made by a process that waits for ever in the replay");
      } else if (event.failed() && !Vocabulary.canRepeat(event.error())) {
        throw new Turn.LeftOut("that failed with " + event.error());
      } else {
        dispatch(new Turn(event, process, this));
      }
    } catch (Turn.LeftOut kind) {
      leftOut.merge(String.valueOf(kind.getMessage()), 1, Integer::sum);
    } catch (Syntax.Damaged | IllegalArgumentException e) {
      throw new ScriptException(
          event.file(), event.line(), 1, event.name() + ": " + e.getMessage());
    }
  }

  private UnixProcess processOf(Event event) {
    UnixProcess process = processes.get(event.pid());
    if (process == null) {
      throw new Syntax.Damaged(
          "the log does not show how process "
              + event.pid()
              + " was started; let strace trace clone, fork and vfork too");
    }
    return process;
  }

  private void exit(Event event, UnixProcess process) {
    boolean wasAlive = ended.add(event.pid());
    List<Integer> threads =
        processes.keySet().stream().filter(pid -> process.equals(processes.get(pid))).toList();
    if (wasAlive && (event.name().equals("exit_group") || ended.containsAll(threads))) {
      ended.addAll(threads);
      script.resume(process);
      script.end(process);
    }
  }

  private void dispatch(Turn turn) {
    String name = turn.event.name();
    if (ended.contains(turn.event.pid())) {
      throw new Turn.LeftOut("of threads whose process had ended");
    }
    switch (name) {
      case "open", "openat", "openat2", "creat" -> DescriptorEvents.open(turn);
      case "close" -> DescriptorEvents.close(turn);
      case "close_range" -> DescriptorEvents.closeRange(turn);
      case "dup", "dup2", "dup3" -> DescriptorEvents.dup(turn);
      case "pipe", "pipe2" -> DescriptorEvents.pipe(turn);
      case "fcntl" -> DescriptorEvents.fcntl(turn);
      case "ioctl" -> DescriptorEvents.ioctl(turn);
      case "flock" -> DescriptorEvents.flock(turn);
      case "read", "readv", "pread64", "preadv", "preadv2" -> DataEvents.read(turn);
      case "write", "writev", "pwrite64", "pwritev", "pwritev2" -> DataEvents.write(turn);
      case "copy_file_range", "sendfile", "splice" -> DataEvents.copy(turn);
      case "lseek" -> DataEvents.lseek(turn);
      case "ftruncate" -> DataEvents.ftruncate(turn);
      case "fallocate" -> DataEvents.fallocate(turn);
      case "fsync", "fdatasync", "sync", "syncfs" -> DataEvents.sync(turn);
      case "getdents", "getdents64" -> DataEvents.getdents(turn);
      case "mmap" -> DataEvents.mmap(turn);
      case "stat", "lstat", "fstat", "fstatat", "newfstatat", "statx" -> PathEvents.stat(turn);
      case "access", "faccessat", "faccessat2" -> PathEvents.access(turn);
      case "readlink", "readlinkat" -> PathEvents.readlink(turn);
      case "mkdir", "mkdirat" -> PathEvents.mkdir(turn);
      case "mknod", "mknodat" -> PathEvents.mknod(turn);
      case "symlink", "symlinkat" -> PathEvents.symlink(turn);
      case "unlink", "unlinkat", "rmdir" -> PathEvents.remove(turn);
      case "rename", "renameat", "renameat2", "link", "linkat" -> PathEvents.twoPaths(turn);
      case "chdir", "fchdir" -> PathEvents.chdir(turn);
      case "truncate" -> PathEvents.truncate(turn);
      case "umask" ->
          turn.add(
              Turn.call(name, turn.event.text(0)),
              replayed -> new Result.Success(Mode.of((int) turn.event.value())));
      case "fork", "vfork", "clone", "clone3" -> fork(turn);
      case "execve" -> execve(turn);
      default -> {
        if (!name.matches(".*(chmod|chown|utimens|xattr).*")) {
          throw new Turn.LeftOut(name);
        }
        PathEvents.setStatus(turn);
      }
    }
    hasBegun = true;
  }

  private void fork(Turn turn) {
    Event event = turn.event;
    if (event.failed()) {
      throw new Turn.LeftOut("forks that failed");
    }
    ended.remove((int) event.value());
    processes.put(
        (int) event.value(),
        event.mentions("CLONE_FILES")
            ? turn.process
            : (UnixProcess) ((Result.Success) turn.extra(Call.of("fork"))).value());
  }

  /** It matters for close-on-exec, so an empty file stands for the program. */
  private void execve(Turn turn) {
    if (turn.event.failed() || !hasBegun) {
      hasBegun = true;
      throw new Turn.LeftOut("execve, of the program itself or in a search of the PATH");
    }
    PathName program = turn.event.path(0);
    evidence.exists(turn.process, AT_FDCWD, program, null, /* follows= */ true);
    Evidence.stat(turn.process, AT_FDCWD, program, AtFlags.NONE).ifPresent(evidence::isExecutable);
    turn.add(Call.of("execve", program));
  }
}
