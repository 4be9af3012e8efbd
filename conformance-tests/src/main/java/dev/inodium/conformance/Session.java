package dev.inodium.conformance;

import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.Step;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Makes the steps of one script on one system, keeping track of its processes and of which are
 * blocked.
 */
public final class Session implements AutoCloseable {
  private final UnixSystem system;
  private final ResultPrinter printer = new ResultPrinter();
  private final Map<Integer, UnixProcess> processes = new HashMap<>();
  private final Map<Integer, Call> blocked = new HashMap<>();

  /** Takes over a system that has just started. */
  public Session(UnixSystem system) {
    this.system = system;
    processes.put(1, system.init());
  }

  /** The system. */
  public UnixSystem system() {
    return system;
  }

  /** Why the step cannot be made now, if it cannot. */
  public Optional<String> objection(Step step) {
    int pid = step.pid();
    Call waiting = blocked.get(pid);
    boolean resumes = step.call().name().equals("resume");
    if (!processes.containsKey(pid)) {
      return Optional.of("there is no process " + pid + "; it has exited, or its fork() failed");
    }
    if (waiting != null && !resumes) {
      return Optional.of(
          "process "
              + pid
              + " is blocked in "
              + waiting.name()
              + " and can only resume(); let another process unblock it first");
    }
    return waiting == null && resumes
        ? Optional.of(
            "process " + pid + " is not blocked, so there is nothing to resume(); remove the line")
        : Optional.empty();
  }

  /**
   * Makes the step.
   *
   * @throws IllegalArgumentException if there is an {@link #objection}, or the result passes a
   *     limit of the notation
   */
  public Outcome perform(Step step) {
    objection(step)
        .ifPresent(
            objection -> {
              throw new IllegalArgumentException(objection);
            });
    Result result = step.call().invoke(requireNonNull(processes.get(step.pid())));
    Call call = Objects.requireNonNullElse(blocked.remove(step.pid()), step.call());
    if (result instanceof Result.Blocked) {
      blocked.put(step.pid(), call);
    } else if (result instanceof Result.Success success) {
      if (success.value() instanceof UnixProcess child) {
        processes.put(child.pid(), child);
      }
      if (call.name().equals("exit")) {
        processes.remove(step.pid());
      }
      if (success.value() instanceof Bytes data
          && data.length() == Script.MAX_BYTES
          && call.argument(1, Integer.class) > Script.MAX_BYTES) {
        throw new IllegalArgumentException(
            "the result reaches the limit of " + Script.MAX_BYTES + " bytes; read less at a time");
      }
    }
    return new Outcome(result, printer.print(call, result));
  }

  /** Closes the system. */
  @Override
  public void close() {
    system.close();
  }
}
