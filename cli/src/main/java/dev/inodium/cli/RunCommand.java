package dev.inodium.cli;

import static java.util.Objects.requireNonNull;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code inodium run}. */
@Command(
    name = "run",
    description = "Run scripts, and print each call with its result. The output is a script too.",
    footer = {
      "",
      "Examples:",
      "  inodium run docs/examples/first-steps.vfs",
      "  echo 'mkdir(\"/a/b\", 0755)' | inodium run -",
      "  inodium run --backend host lab.vfs > recorded.vfs",
      ""
    })
final class RunCommand implements Callable<Integer> {
  private final Streams streams;

  @Mixin private BackendOption backendOption = new BackendOption();
  @Mixin private FileSystemOption fileSystem = new FileSystemOption();
  @Mixin private ScriptFiles files = new ScriptFiles();

  RunCommand(Streams streams) {
    this.streams = streams;
  }

  static void listCallsInHelp(@Nullable CommandLine run) {
    requireNonNull(run)
        .getHelpSectionMap()
        .put(
            "calls",
            help ->
                Call.usages().values().stream()
                    .collect(Collectors.joining("\n  ", "Calls:\n  ", "\n")));
    run.setHelpSectionKeys(
        Stream.concat(run.getHelpSectionKeys().stream(), Stream.of("calls")).toList());
  }

  @Override
  public Integer call() throws BadInput, ScriptException {
    List<Script> scripts = files.read(streams);
    try (Backend backend = backendOption.start(fileSystem, scripts, streams);
        Progress progress = new Progress(streams)) {
      for (int i = 0; i < scripts.size() && !streams.out().checkError(); i++) {
        int done = i;
        progress.clear();
        if (files.areSeveral()) {
          streams.print("==> " + scripts.get(i).name() + " <==");
        }
        ScriptRunner.run(backend, scripts.get(i), streams::print);
        progress.show(() -> "running: " + done + " of " + Words.count(scripts.size(), "script"));
      }
    }
    return Main.OK;
  }
}
