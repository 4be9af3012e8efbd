package dev.inodium.shell;

import static java.util.Objects.requireNonNull;

import dev.inodium.conformance.Backend;
import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.tables.TableCapture;
import dev.inodium.kernel.tools.tables.Tables;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import dev.inodium.vfs.notation.Variables;
import dev.inodium.vfs.script.ScriptLimits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The kernel under the shell, and the record of every call made on it. The kernel is deterministic,
 * so going back is replaying the record up to a point.
 */
final class RecordedKernel {
  /** Half of what a script may hold, which leaves room for the comments. */
  private static final long MOST_TEXT = ScriptLimits.MAX_SIZE / 2;

  /** A call that was made, and its line in a script. */
  record Made(Step step, Result result, String line) {}

  private final SystemConfig config;
  private final List<Made> record = new ArrayList<>();
  private final Map<Integer, UnixProcess> processes = new HashMap<>();
  private long textSize;
  private Session session;
  private TableCapture camera;
  private final Optional<Stat> console;

  RecordedKernel(SystemConfig config) {
    this.config = config;
    session = boot();
    camera = new TableCapture(kernel());
    console = status(kernel().init(), 0);
  }

  private Session boot() {
    Session fresh = new Session(Backend.emulator().boot(config));
    processes.clear();
    processes.put(1, fresh.system().init());
    return fresh;
  }

  SystemConfig config() {
    return config;
  }

  Kernel kernel() {
    return (Kernel) session.system();
  }

  Variables variables() {
    return session.variables();
  }

  Tables tables() {
    return camera.take();
  }

  List<Made> record() {
    return Collections.unmodifiableList(record);
  }

  /** The process itself, whose calls are not recorded, and so must change nothing. */
  UnixProcess unrecorded(int pid) {
    return requireNonNull(processes.get(pid));
  }

  /** Refuses if the process has exited or is blocked. */
  void requireReady(int pid) {
    session
        .objection(new Step(pid, Call.of("getcwd")))
        .ifPresent(
            objection -> {
              throw new LineRefused(objection);
            });
  }

  boolean isAlive(int pid) {
    return Internals.of(kernel()).locked(() -> Internals.of(kernel()).tasks().find(pid) != null);
  }

  /**
   * Whether the descriptor is on the device that process 1 started with, which the shell treats as
   * its screen.
   */
  boolean isConsole(int pid, int fd) {
    return status(unrecorded(pid), fd)
        .filter(stat -> console.orElseThrow().isSameFile(stat))
        .isPresent();
  }

  boolean isScreen(int pid, int fd) {
    return isConsole(pid, fd)
        || status(unrecorded(pid), fd)
            .filter(
                stat ->
                    stat.type() == FileType.CHARACTER_DEVICE
                        && stat.rdev().equals(new DeviceNumber(5, 0)))
            .isPresent();
  }

  private static Optional<Stat> status(UnixProcess process, int fd) {
    try {
      return Optional.of(process.fstat(fd));
    } catch (ErrnoException e) {
      return Optional.empty();
    }
  }

  /** Makes the step and records it, under the text that it was typed as. */
  Made perform(Step step, String text) {
    PrintedResult outcome;
    try {
      outcome = replay(step);
    } catch (IllegalArgumentException e) {
      throw new LineRefused(String.valueOf(e.getMessage()));
    }
    Made made = new Made(step, outcome.result(), text + " = " + outcome.text());
    record.add(made);
    textSize += made.line().length();
    if (textSize > MOST_TEXT) {
      throw new LineRefused(
          "the record of this shell passes the limit of "
              + (MOST_TEXT >> 20)
              + " MiB; undo something, or start again");
    }
    return made;
  }

  /**
   * The result of a blocked call, if it has one by now. Asking in vain changes nothing, so it is
   * not kept.
   */
  Optional<Result> poll(int pid) {
    Step resume = new Step(pid, Call.of("resume"));
    Made made = perform(resume, resume.toString());
    if (!(made.result() instanceof Result.Blocked)) {
      return Optional.of(made.result());
    }
    textSize -= record.remove(record.size() - 1).line().length();
    return Optional.empty();
  }

  private PrintedResult replay(Step step) {
    PrintedResult outcome = session.perform(step);
    if (outcome.result() instanceof Result.Success success
        && success.value() instanceof UnixProcess child) {
      processes.put(child.pid(), child);
    }
    return outcome;
  }

  long textSize() {
    return textSize;
  }

  /** Returns to the state after so many calls. */
  void rewind(int calls) {
    if (calls == record.size()) {
      return;
    }
    while (record.size() > calls) {
      textSize -= record.remove(record.size() - 1).line().length();
    }
    session.close();
    session = boot();
    camera = new TableCapture(kernel());
    record.forEach(made -> replay(made.step()));
  }
}
