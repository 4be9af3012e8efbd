package dev.inodium.generator.session;

import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import dev.inodium.vfs.notation.Variables;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * Makes the steps of one script on one system, keeping track of its processes and of which are
 * blocked.
 */
public final class Session implements AutoCloseable {
  private final UnixSystem system;
  private final ResultPrinter printer = new ResultPrinter();
  private final Map<Integer, UnixProcess> processes = new HashMap<>();
  private final Map<Integer, Begun> blocked = new HashMap<>();
  private final Variables variables = new Variables();

  /** A step, and its call with values in place of variables. */
  private record Begun(Step step, Call call) {}

  /** Takes over a system that has just started. */
  public Session(UnixSystem system) {
    this.system = system;
    processes.put(1, system.init());
  }

  /** The state in which the steps are to start. */
  public static SystemConfig configOf(List<Step> steps) {
    boolean boots = !steps.isEmpty() && steps.get(0).call().name().equals("boot");
    return boots ? steps.get(0).call().argument(0, SystemConfig.class) : SystemConfig.SCRIPT;
  }

  /** The process, unless there is none of that number now. */
  public Optional<UnixProcess> process(int pid) {
    return Optional.ofNullable(processes.get(pid));
  }

  /** What the steps so far have set. */
  public Variables variables() {
    return variables;
  }

  /** The system. */
  public UnixSystem system() {
    return system;
  }

  /** Why the step cannot be made now, if it cannot. */
  public Optional<String> objection(Step step) {
    int pid = step.pid();
    Begun waiting = blocked.get(pid);
    boolean resumes = step.call().name().equals("resume");
    if (!processes.containsKey(pid)) {
      return Optional.of("there is no process " + pid + "; it has exited, or its fork() failed");
    }
    if (waiting != null && !resumes) {
      return Optional.of(
          "process "
              + pid
              + " is blocked in "
              + waiting.call().name()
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
   * @throws IllegalArgumentException if there is an {@link #objection}, a variable does not fit, or
   *     the result passes a limit of the notation
   */
  public PrintedResult perform(Step step) {
    objection(step)
        .ifPresent(
            objection -> {
              throw new IllegalArgumentException(objection);
            });
    Begun now = new Begun(step, variables.resolve(step));
    Result whole = now.call().invoke(requireNonNull(processes.get(step.pid())));
    Begun begun = Objects.requireNonNullElse(blocked.remove(step.pid()), now);
    Call call = begun.call();
    Result result = variables.assign(begun.step(), whole);
    if (!begun.equals(now)) {
      variables.assign(step, result);
    }
    if (result instanceof Result.Blocked) {
      blocked.put(step.pid(), begun);
    } else if (result instanceof Result.Success success) {
      if (success.value() instanceof UnixProcess child) {
        processes.put(child.pid(), child);
      }
      if (call.name().equals("exit")) {
        processes.remove(step.pid());
      }
      if (success.value() instanceof Bytes data
          && data.length() == FileCalls.MAX_READ
          && call.argument(1, Integer.class) > FileCalls.MAX_READ) {
        throw new IllegalArgumentException(
            "the result reaches the limit of "
                + FileCalls.MAX_READ
                + " bytes; read less at a time");
      }
    }
    return new PrintedResult(result, printer.print(call, result));
  }

  /** Closes the system. */
  @Override
  public void close() {
    system.close();
  }

  /** Makes one statement of a script, blaming its line if it cannot be made. */
  public PrintedResult perform(Script script, Script.Statement statement) throws ScriptException {
    try {
      return perform(statement.step());
    } catch (IllegalArgumentException e) {
      throw blame(script, statement, e);
    }
  }

  /** Starts a system as the script asks, blaming its {@code boot} if that cannot be done. */
  public static Session start(Function<SystemConfig, UnixSystem> boot, Script script)
      throws ScriptException {
    try {
      return new Session(boot.apply(script.config()));
    } catch (IllegalArgumentException e) {
      throw blame(script, script.statements().stream().findFirst().orElseThrow(() -> e), e);
    }
  }

  private static ScriptException blame(
      Script script, Script.Statement statement, IllegalArgumentException cause) {
    ScriptException mistake =
        new ScriptException(
            script.name(), statement.number(), 1, String.valueOf(cause.getMessage()));
    mistake.initCause(cause);
    return mistake;
  }
}
