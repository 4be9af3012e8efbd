package dev.inodium.strace;

import static dev.inodium.vfs.MountFlags.MS_DEV;
import static dev.inodium.vfs.MountFlags.MS_NOATIME;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Step;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A script being written, whose calls are made on a kernel as they come. */
final class Transcript implements AutoCloseable {
  private static final SystemConfig CONFIG =
      SystemConfig.SCRIPT.withRoot(SystemConfig.SCRIPT.root().withFlags(MS_DEV.or(MS_NOATIME)));

  private final Kernel kernel = Kernel.builder().config(CONFIG).build();
  private final ResultPrinter printer = new ResultPrinter();
  private final StringBuilder text = new StringBuilder(Call.of("boot", CONFIG) + " = 0\n");

  /** For each process that waits in a call, that call and how to print its result. */
  private final Map<UnixProcess, Waiting> waiting = new HashMap<>();

  private int differences;

  private record Waiting(Call call, Expectation expected) {}

  /** Gives the result that the log has, from the replay's where the log lacks a part of it. */
  interface Expectation {
    /** Null if the log's result cannot be written in a script. */
    @Nullable Result given(Result replayed);
  }

  UnixProcess init() {
    return kernel.init();
  }

  int differences() {
    return differences;
  }

  void comment(String words) {
    text.append("# ").append(words).append('\n');
  }

  /** A call that is no part of the log, and so has the result that it gets. */
  Result add(UnixProcess process, Call call) {
    return add(process, call, replayed -> replayed);
  }

  Result add(UnixProcess process, Call call, Expectation expected) {
    Result result = call.invoke(process);
    write(process, call, call, result, expected);
    return result;
  }

  boolean isWaiting(UnixProcess process) {
    return waiting.containsKey(process);
  }

  void end(UnixProcess process) {
    waiting.remove(process);
    add(process, Call.of("exit"));
  }

  /** Lets a process that waits go on, and returns whether it can now make a call. */
  boolean resume(UnixProcess process) {
    Waiting wait = waiting.get(process);
    if (wait == null) {
      return true;
    }
    Call resume = Call.of("resume");
    Result result = resume.invoke(process);
    if (result instanceof Result.Blocked) {
      return false;
    }
    waiting.remove(process);
    write(process, resume, wait.call, result, wait.expected);
    return true;
  }

  private void write(
      UnixProcess process, Call written, Call answered, Result result, Expectation expected) {
    text.append(new Step(process.pid(), written));
    Result recorded = result instanceof Result.Blocked ? result : expected.given(result);
    if (result instanceof Result.Blocked) {
      waiting.put(process, new Waiting(answered, expected));
    }
    // A script numbers inodes as it meets them, whether or not it says what to expect.
    String replayed = printer.print(answered, result);
    if (recorded != null) {
      String logged = recorded.equals(result) ? replayed : printer.print(answered, recorded);
      text.append(" = ").append(logged);
      differences += logged.equals(replayed) ? 0 : 1;
    }
    text.append('\n');
  }

  String text() {
    return text.toString();
  }

  @Override
  public void close() {
    kernel.close();
  }
}
