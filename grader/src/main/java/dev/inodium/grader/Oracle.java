package dev.inodium.grader;

import static java.util.Objects.requireNonNull;

import dev.inodium.conformance.Backend;
import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The emulator in the course of one script, which says what each step should give. */
final class Oracle implements AutoCloseable {
  private final Session session = new Session(Backend.emulator().boot(SystemConfig.SCRIPT));
  private final Map<Integer, UnixProcess> processes =
      new HashMap<>(Map.of(1, session.system().init()));
  private final Map<Integer, String> latestCalls = new HashMap<>();

  /** In the state that the script leaves. */
  static Oracle after(List<Expected> script) {
    Oracle oracle = new Oracle();
    script.forEach(expected -> oracle.make(expected.step()));
    return oracle;
  }

  /** Whether the step's process exists, and waits just if the step resumes. */
  boolean canMake(Step step) {
    return session.objection(step).isEmpty();
  }

  Expected make(Step step) {
    PrintedResult printed = session.perform(step);
    if (printed.result() instanceof Result.Success success
        && success.value() instanceof UnixProcess child) {
      processes.put(child.pid(), child);
    }
    if (!step.call().name().equals("resume")) {
      latestCalls.put(step.pid(), step.call().name());
    }
    return new Expected(
        step,
        requireNonNull(latestCalls.get(step.pid())),
        printed.text(),
        Answer.ofText(printed.text()).orElseThrow(),
        printed.result() instanceof Result.Failure failure ? failure.reason() : "");
  }

  UnixProcess process(int pid) {
    return requireNonNull(processes.get(pid));
  }

  Collection<UnixProcess> processes() {
    return processes.values();
  }

  /** The result of stat, lstat or fstat, unless that fails. */
  static Optional<Stat> status(UnixProcess process, String call, Object file) {
    return Call.of(call, file).invoke(process) instanceof Result.Success found
        ? Optional.of((Stat) found.value())
        : Optional.empty();
  }

  @Override
  public void close() {
    session.close();
  }
}
