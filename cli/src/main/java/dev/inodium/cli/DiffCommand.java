package dev.inodium.cli;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.generator.session.Session;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code inodium diff}. */
@Command(
    name = "diff",
    description =
        "Run scripts on the emulator and on this machine's kernel, and show the results side by"
            + " side. A ! marks a difference.",
    footer = {
      "",
      "Examples:",
      "  inodium diff docs/examples/first-steps.vfs",
      "  inodium diff --quiet --fs overlay scripts/"
    })
final class DiffCommand implements Callable<Integer> {
  /** A longer call or result overflows its column instead of widening it. */
  private static final int WIDEST_COLUMN = 72;

  private record Row(String call, String emulator, String host) {
    boolean differs() {
      return !emulator.equals(host);
    }
  }

  private final Streams streams;

  @Option(
      names = {"-q", "--quiet"},
      description = "Show only the scripts that differ.")
  private boolean quiet;

  @Mixin private FileSystemOption fileSystem = new FileSystemOption();

  @Mixin private ScriptFiles files = new ScriptFiles();

  DiffCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, ScriptException {
    List<Script> scripts = files.read(streams);
    long calls = 0;
    long differences = 0;
    Skips skips = new Skips(streams);
    try (HostBackend host = fileSystem.start(scripts, streams);
        Progress progress = new Progress(streams)) {
      for (int i = 0; i < scripts.size(); i++) {
        int done = i;
        List<Row> rows;
        try {
          rows = compare(host, scripts.get(i));
        } catch (HostUnavailableException | ScriptException e) {
          progress.clear();
          skips.add(scripts.get(i), e);
          continue;
        }
        long differing = rows.stream().filter(Row::differs).count();
        calls += rows.size();
        differences += differing;
        if (differing > 0 || !quiet) {
          progress.clear();
          print(scripts.get(i), rows);
        }
        progress.show(() -> "comparing: " + done + " of " + Words.count(scripts.size(), "script"));
      }
    }
    streams.print(
        Words.count(calls, "call")
            + ", "
            + Words.count(differences, "difference")
            + (skips.count() == 0 ? "" : ", " + Words.count(skips.count(), "script") + " skipped"));
    return skips.status(differences > 0);
  }

  private static List<Row> compare(HostBackend host, Script script) throws ScriptException {
    List<Row> rows = new ArrayList<>();
    try (Session real = Session.start(host::boot, script);
        Session emulated =
            Session.start(
                config -> Backend.emulator().boot(config.withProtections(host.protections())),
                script)) {
      for (Script.Statement statement : script.statements()) {
        // Once only one of them is blocked, there is nothing left to compare.
        if (!emulated.objection(statement.step()).equals(real.objection(statement.step()))) {
          break;
        }
        try {
          rows.add(
              new Row(
                  statement.text(),
                  emulated.perform(script, statement).text(),
                  real.perform(script, statement).text()));
        } catch (ScriptException e) {
          if (rows.stream().noneMatch(Row::differs)) {
            throw e;
          }
          // A difference has left a variable without a value on one of them.
          break;
        }
      }
    }
    return rows;
  }

  private void print(Script script, List<Row> rows) {
    if (files.areSeveral()) {
      streams.print("==> " + script.name() + " <==");
    }
    String layout =
        "%s %-" + width(rows, Row::call) + "s  %-" + width(rows, Row::emulator) + "s  %s";
    streams.print(String.format(layout, " ", "call", "emulator", "host"));
    for (Row row : rows) {
      int difference = Excerpt.firstDifference(row.emulator(), row.host());
      streams.print(
          String.format(
              layout,
              row.differs() ? "!" : " ",
              Excerpt.around(row.call(), 0),
              Excerpt.around(row.emulator(), difference),
              Excerpt.around(row.host(), difference)));
    }
  }

  private static int width(List<Row> rows, Function<Row, String> column) {
    return rows.stream()
        .map(column)
        .mapToInt(String::length)
        .filter(length -> length <= WIDEST_COLUMN)
        .reduce("emulator".length(), Math::max);
  }
}
