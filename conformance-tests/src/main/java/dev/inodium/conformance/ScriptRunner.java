package dev.inodium.conformance;

import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Runs whole scripts. */
public final class ScriptRunner {
  /** A call whose result is not the one written after it. */
  public record Mismatch(Script.Statement statement, String expected, Outcome actual) {}

  private ScriptRunner() {}

  /**
   * Runs a script on a fresh system, and gives each line of the output, which is the script with
   * its results.
   */
  public static void run(Backend backend, Script script, Consumer<String> output)
      throws ScriptException {
    try (Session session = start(backend, script)) {
      for (Script.Line line : script.lines()) {
        if (line instanceof Script.Statement statement) {
          output.accept(statement.text() + " = " + perform(session, script, statement).text());
        } else if (line instanceof Script.Remark remark) {
          output.accept(remark.text());
        }
      }
    }
  }

  /**
   * Runs a script on a fresh system, and gives its mismatches. A call without a written result
   * cannot be one.
   */
  public static List<Mismatch> check(Backend backend, Script script) throws ScriptException {
    List<Mismatch> mismatches = new ArrayList<>();
    try (Session session = start(backend, script)) {
      for (Script.Statement statement : script.statements()) {
        // After a wrong result the script may no longer make sense, which is not the script's
        // fault.
        if (!mismatches.isEmpty() && session.objection(statement.step()).isPresent()) {
          break;
        }
        Outcome actual = perform(session, script, statement);
        statement
            .expected()
            .filter(expected -> !expected.equals(actual.text()))
            .ifPresent(expected -> mismatches.add(new Mismatch(statement, expected, actual)));
      }
    }
    return mismatches;
  }

  /** Makes one statement of a script, blaming its line if it cannot be made. */
  public static Outcome perform(Session session, Script script, Script.Statement statement)
      throws ScriptException {
    try {
      return session.perform(statement.step());
    } catch (IllegalArgumentException e) {
      throw blame(script, statement, e);
    }
  }

  /** Starts a system as the script asks, blaming its {@code boot} if that cannot be done. */
  public static Session start(Backend backend, Script script) throws ScriptException {
    try {
      return new Session(backend.boot(script.config()));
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
