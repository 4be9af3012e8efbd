package dev.inodium.kernel.tools.trace;

import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.ESRCH;

import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Interceptor;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Records each call under the kernel's lock, so that the order on paper is the order in which they
 * took effect.
 */
public final class TraceRecorder implements Interceptor {
  private sealed interface Line {}

  private record Note(String text) implements Line {}

  private record Made(Step step, Call answered, Result result) implements Line {}

  /** A call that some thread is in. */
  private static final class InFlight {
    final Step step;

    /** Where its {@code <blocked>} stands, or -1. */
    int blockedAt = -1;

    InFlight(Step step) {
      this.step = step;
    }
  }

  private final Internals internals;
  private final SystemConfig config;
  private final List<VolumeImage> origin;
  private final List<Line> lines = new ArrayList<>();
  private final Map<Thread, InFlight> inFlight = new HashMap<>();
  private final Map<Integer, Call> suspended = new HashMap<>();

  public TraceRecorder(Internals internals, SystemConfig config, List<VolumeImage> origin) {
    this.internals = internals;
    this.config = config;
    this.origin = origin;
    if (!config.suspendsCalls()) {
      internals.waits().onWait(this::beginsToWait);
    }
  }

  @Override
  public Result intercept(UnixProcess process, Call call) {
    return internals.locked(() -> record(process, new Step(process.pid(), call)));
  }

  private Result record(UnixProcess process, Step step) {
    // In a script a blocked process makes no other call, so its other threads' waits are written
    // when they end.
    inFlight.values().stream()
        .filter(other -> other.step.pid() == step.pid())
        .forEach(this::unblock);
    InFlight mine = new InFlight(step);
    inFlight.put(Thread.currentThread(), mine);
    Result result;
    try {
      result = step.call().invoke(process);
    } finally {
      inFlight.remove(Thread.currentThread());
    }
    Call answered = Objects.requireNonNullElse(suspended.remove(step.pid()), step.call());
    if (result instanceof Result.Failure failure
        && (failure.errno() == EINTR || failure.errno() == ESRCH)) {
      // No script can interrupt a call, or make one in a process that has ended.
      unblock(mine);
      lines.add(new Note(step + " = -1 " + failure.errno()));
    } else {
      lines.add(
          new Made(
              mine.blockedAt < 0 ? step : new Step(step.pid(), Call.of("resume")),
              answered,
              result));
    }
    if (result instanceof Result.Blocked) {
      suspended.put(step.pid(), answered);
    }
    return result;
  }

  private void beginsToWait() {
    InFlight mine = inFlight.get(Thread.currentThread());
    if (mine != null) {
      mine.blockedAt = lines.size();
      lines.add(new Made(mine.step, mine.step.call(), Result.BLOCKED));
    }
  }

  private void unblock(InFlight call) {
    if (call.blockedAt >= 0) {
      lines.set(call.blockedAt, new Note(call.step + " begins to wait"));
    }
    call.blockedAt = -1;
  }

  public void note(String text) {
    internals.locked(() -> lines.addAll(text.lines().map(Note::new).toList()));
  }

  public String script() {
    StringBuilder script = new StringBuilder();
    SystemConfig boot =
        origin.isEmpty()
            ? config
            : config.withStandardLayout(false).withRoot(RebuildScript.writable(config.root()));
    script.append(Call.of("boot", boot)).append(" = 0\n");
    List<Call> rebuilding = RebuildScript.callsFor(origin);
    rebuilding.forEach(call -> script.append(call).append('\n'));
    script.append(rebuilding.isEmpty() ? "" : "# That is the starting state.\n");
    ResultPrinter printer = new ResultPrinter();
    for (Line line : internals.locked(() -> List.copyOf(lines))) {
      if (line instanceof Made made) {
        // Free space depends on the JVM's heap where no capacity is set.
        boolean varies =
            made.result() instanceof Result.Success success && success.value() instanceof StatVfs;
        script
            .append(made.step())
            .append(varies ? "" : " = " + printer.print(made.answered(), made.result()))
            .append('\n');
      } else if (line instanceof Note note) {
        script.append("# ").append(note.text()).append('\n');
      }
    }
    return script.toString();
  }
}
