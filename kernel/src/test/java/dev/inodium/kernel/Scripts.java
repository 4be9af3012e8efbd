package dev.inodium.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.HashMap;
import java.util.Map;

/** Checks a script's results on the emulator, and the kernel's health after it. */
public final class Scripts {
  private Scripts() {}

  public static void check(String text) {
    Script script;
    try {
      script = Script.parse("test", text);
    } catch (ScriptException e) {
      throw new AssertionError(text, e);
    }
    try (Kernel kernel = Kernel.builder().config(script.config()).build()) {
      Map<Integer, UnixProcess> processes = new HashMap<>(Map.of(1, kernel.init()));
      ResultPrinter printer = new ResultPrinter();
      for (Script.Statement statement : script.statements()) {
        Result result = statement.step().call().invoke(processes.get(statement.step().pid()));
        if (result instanceof Result.Success success
            && success.value() instanceof UnixProcess child) {
          processes.put(child.pid(), child);
        }
        assertThat(printer.print(statement.step().call(), result))
            .as("line %d: %s", statement.number(), statement.text())
            .matches(
                actual -> statement.expected().map(actual::equals).orElse(!actual.startsWith("-1")),
                statement.expected().orElse("a success"));
        assertThat(kernel.fsck()).isEmpty();
      }
    }
  }
}
