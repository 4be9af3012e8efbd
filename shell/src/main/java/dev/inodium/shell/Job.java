package dev.inodium.shell;

import static dev.inodium.vfs.Errno.EPIPE;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.Step;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The running of one command line. It records each call, lets other processes run while one waits,
 * and shows what is written to the screen.
 */
final class Job implements Interceptor {
  private static final int MOST_CALLS = 200_000;
  private static final long MOST_TEXT = 64 << 20;

  /** What SIGPIPE does to a command that writes to a pipe without readers. */
  static final class BrokenPipe extends RuntimeException {
    static final int STATUS = 128 + 13;
    private static final long serialVersionUID = 1;

    BrokenPipe() {
      super("broken pipe", null, false, false);
    }
  }

  final RecordedKernel machine;
  final PipelineScheduler turns = new PipelineScheduler();
  private final Screen screen;
  private final @Nullable Supplier<Bytes> keyboard;
  private final long textAtStart;
  private int calls;

  /** The keyboard gives a line, or nothing at Ctrl-D. Without one, nobody is watching. */
  Job(RecordedKernel machine, Screen screen, @Nullable Supplier<Bytes> keyboard) {
    this.machine = machine;
    this.screen = screen;
    this.keyboard = keyboard;
    textAtStart = machine.textSize();
  }

  UnixProcess process(int pid) {
    return around(machine.unrecorded(pid), machine.kernel());
  }

  boolean isWatched(int pid, int fd) {
    return keyboard != null && machine.isScreen(pid, fd);
  }

  void complain(String message) {
    screen.complain(message);
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    turns.check();
    if (++calls > MOST_CALLS || machine.textSize() - textAtStart > MOST_TEXT) {
      throw new LineRefused(
          "the line passes the limit of "
              + MOST_CALLS
              + " calls or "
              + (MOST_TEXT >> 20)
              + " MiB of script; end an endless stream with head -c");
    }
    int pid = process.pid();
    if (keyboard != null
        && call.name().equals("read")
        && machine.isConsole(pid, call.argument(0, Integer.class))) {
      // A script has no keyboard, so only what is done with the line is recorded.
      screen.flush(false);
      Bytes line = keyboard.get();
      return new Result.Success(
          line.slice(0, Math.min(line.length(), call.argument(1, Integer.class))));
    }
    Step step = new Step(pid, call);
    Result result = machine.perform(step, step.toString()).result();
    if (result instanceof Result.Blocked) {
      result = turns.await(() -> machine.poll(pid));
    }
    if (result instanceof Result.Failure failure && failure.errno() == EPIPE) {
      throw new BrokenPipe();
    }
    showIfWritten(machine, screen, step, result);
    return result;
  }

  static void showIfWritten(RecordedKernel machine, Screen screen, Step step, Result result) {
    Call call = step.call();
    if (call.name().equals("write")
        && result instanceof Result.Success
        && machine.isScreen(step.pid(), call.argument(0, Integer.class))) {
      screen.show(call.argument(1, Bytes.class), call.argument(0, Integer.class) == 2);
    }
  }
}
