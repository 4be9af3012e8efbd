package dev.inodium.cli;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code inodium check}. */
@Command(
    name = "check",
    description = "Run scripts, and compare each result with the one written after the call.",
    footer = {
      "",
      "Examples:",
      "  inodium check docs/examples",
      "  inodium check --backend host lab.vfs",
      "  inodium check --fs ext4 lab.vfs",
      "  echo 'rmdir(\"/\") = -1 EBUSY' | inodium check -"
    })
final class CheckCommand implements Callable<Integer> {
  /** Later mismatches of a script mostly follow from the first. */
  private static final int MOST_SHOWN = 10;

  private final Streams streams;
  private final Skips skips;

  @Mixin private BackendOption backendOption = new BackendOption();
  @Mixin private FileSystemOption fileSystem = new FileSystemOption();
  @Mixin private ScriptFiles files = new ScriptFiles();

  private int passed;
  private int failed;

  CheckCommand(Streams streams) {
    this.streams = streams;
    this.skips = new Skips(streams);
  }

  @Override
  public Integer call() throws BadInput, ScriptException {
    List<Script> scripts = files.read(streams);
    noteIdle(scripts);
    try (Backend backend = backendOption.start(fileSystem, scripts, streams);
        Progress progress = new Progress(streams)) {
      for (Script script : scripts) {
        check(backend, script, progress);
        progress.show(
            () ->
                "checking: "
                    + (passed + failed + skips.count())
                    + " of "
                    + Words.count(scripts.size(), "script")
                    + ", "
                    + failed
                    + " failed");
      }
    }
    streams.print(
        passed
            + " passed, "
            + failed
            + " failed"
            + (skips.count() == 0 ? "" : ", " + skips.count() + " skipped"));
    return skips.status(failed > 0);
  }

  /** A script without results cannot fail. */
  private void noteIdle(List<Script> scripts) {
    List<Script> idle =
        scripts.stream()
            .filter(
                script ->
                    script.statements().stream()
                        .allMatch(statement -> statement.expected().isEmpty()))
            .toList();
    if (!idle.isEmpty()) {
      streams.tell(
          "inodium: note: no call has a result to compare with"
              + (idle.size() == scripts.size()
                  ? ""
                  : " in " + Words.count(idle.size(), "script") + ", such as " + idle.get(0).name())
              + "; 'inodium run' writes them");
    }
  }

  private void check(Backend backend, Script script, Progress progress) {
    List<ScriptRunner.Mismatch> mismatches;
    try {
      mismatches = ScriptRunner.check(backend, script);
    } catch (HostUnavailableException | ScriptException e) {
      progress.clear();
      skips.add(script, e);
      return;
    }
    if (mismatches.isEmpty()) {
      passed++;
      return;
    }
    failed++;
    progress.clear();
    mismatches.stream().limit(MOST_SHOWN).forEach(mismatch -> print(script, mismatch));
    if (mismatches.size() > MOST_SHOWN) {
      streams.print(
          script.name() + ": and " + Words.count(mismatches.size() - MOST_SHOWN, "more mismatch"));
    }
  }

  private void print(Script script, ScriptRunner.Mismatch mismatch) {
    String expected = mismatch.expected();
    String actual = mismatch.actual().text();
    int difference = Excerpt.firstDifference(expected, actual);
    streams.print(
        script.name()
            + ":"
            + mismatch.statement().number()
            + ": "
            + Excerpt.around(mismatch.statement().text(), 0));
    streams.print("  expected: " + Excerpt.around(expected, difference));
    streams.print("  actual:   " + Excerpt.around(actual, difference));
    if (mismatch.actual().result() instanceof Result.Failure failure
        && !failure.reason().isEmpty()) {
      streams.print("  because " + failure.reason());
    }
  }
}
