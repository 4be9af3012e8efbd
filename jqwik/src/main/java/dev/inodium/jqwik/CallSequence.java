package dev.inodium.jqwik;

import dev.inodium.generator.session.Emulator;
import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Calls of one or more processes on a fresh system, as an immutable value. It prints as a script
 * with the emulator's results, which {@link #parse} and the command {@code inodium} read.
 */
public final class CallSequence {
  private final List<Step> steps;

  CallSequence(List<Step> steps) {
    this.steps = List.copyOf(steps);
  }

  /**
   * Generates sequences about every topic, as {@code @ForAll} does. Most of their calls succeed.
   */
  public static CallArbitrary arbitrary() {
    return CallArbitrary.USUAL;
  }

  /**
   * The calls of a script. Its results are ignored.
   *
   * @throws IllegalArgumentException if it has a mistake
   */
  public static CallSequence parse(String script) {
    try {
      return new CallSequence(
          Script.parse("script", script).statements().stream()
              .map(Script.Statement::step)
              .toList());
    } catch (ScriptException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** The calls, each with its process. */
  public List<Step> steps() {
    return steps;
  }

  /**
   * Makes the calls on a fresh emulator, and checks the belief after each.
   *
   * @throws AssertionError if it does not hold, with the script up to there
   */
  public void check(Belief belief) throws IOException {
    check(Emulator::boot, belief);
  }

  /**
   * The same on any backend, which must have {@code tick} and {@code dump}. A call of a process
   * that is waiting or missing there is passed over.
   *
   * @param boot starts a system, as {@code backend::boot} does; it is closed afterwards
   */
  public void check(Function<SystemConfig, ? extends UnixSystem> boot, Belief belief)
      throws IOException {
    StringBuilder script = new StringBuilder();
    try (Session session = new Session(boot.apply(Session.configOf(steps)))) {
      Observer observer = new Observer(session.system());
      observer.tick();
      SortedMap<String, Stat> before = observer.look();
      for (Step step : steps) {
        if (session.objection(step).isPresent()) {
          continue;
        }
        observer.tick();
        Result result = perform(session, step, script);
        SortedMap<String, Stat> after = observer.look();
        Optional<UnixProcess> caller =
            session.process(step.pid()).filter(process -> !(result instanceof Result.Blocked));
        require(belief, new Transition(step, result, before, after, caller), script);
        before = after;
      }
    }
  }

  private static Result perform(Session session, Step step, StringBuilder script) {
    // With values in place of variables, since the script does not show where they were set.
    Step plain = new Step(step.pid(), session.variables().resolve(step));
    PrintedResult printed = session.perform(step);
    script.append(plain).append(" = ").append(printed.text()).append('\n');
    return printed.result();
  }

  private static void require(Belief belief, Transition transition, CharSequence script)
      throws IOException {
    AssertionError cause = null;
    try {
      if (belief.holdsFor(transition)) {
        return;
      }
    } catch (AssertionError e) {
      cause = e;
    }
    String reason =
        transition.result() instanceof Result.Failure failure && !failure.reason().isEmpty()
            ? "# " + failure.reason() + "\n"
            : "";
    throw new AssertionError(
        "the belief does not hold for the last call of\n\n" + script + reason, cause);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CallSequence that && steps.equals(that.steps);
  }

  @Override
  public int hashCode() {
    return steps.hashCode();
  }

  /** The script of the calls that the emulator can make, with its results. */
  @Override
  public String toString() {
    StringBuilder script = new StringBuilder();
    try (Session session = new Session(Emulator.boot(Session.configOf(steps)))) {
      for (Step step : steps) {
        if (session.objection(step).isEmpty()) {
          perform(session, step, script);
        }
      }
    }
    return script.toString();
  }
}
