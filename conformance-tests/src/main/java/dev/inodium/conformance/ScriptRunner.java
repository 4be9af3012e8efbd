package dev.inodium.conformance;

import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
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
    try (Session session = Session.start(backend::boot, script)) {
      for (Script.Line line : script.lines()) {
        if (line instanceof Script.Statement statement) {
          output.accept(statement.text() + " = " + session.perform(script, statement).text());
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
    try (Session session = Session.start(backend::boot, script)) {
      for (Script.Statement statement : script.statements()) {
        PrintedResult printed;
        try {
          printed = session.perform(script, statement);
        } catch (ScriptException e) {
          if (mismatches.isEmpty()) {
            throw e;
          }
          // After a wrong result the script may no longer make sense, which is not its fault.
          break;
        }
        Outcome actual = new Outcome(printed.result(), printed.text());
        statement
            .expected()
            .filter(expected -> !statement.accepts(actual.result(), actual.text()))
            .ifPresent(expected -> mismatches.add(new Mismatch(statement, expected, actual)));
      }
    }
    return mismatches;
  }
}
