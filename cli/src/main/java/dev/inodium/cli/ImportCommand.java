package dev.inodium.cli;

import dev.inodium.vfs.notation.ScriptException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code inodium import}. */
@Command(
    name = "import",
    description =
        "Print an strace log as a script, with the files that must have existed. run, check,"
            + " explain and crash also take a log as it is.",
    footer = {
      "",
      "Examples:",
      "  strace -f -o log ./a.out && inodium import log",
      "  strace -f -o log ./a.out && inodium explain log -o page.html"
    })
final class ImportCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(
      arity = "1..*",
      paramLabel = "LOG",
      description =
          "A log, or - for standard input. For strace -ff, the name that it was given, or all its"
              + " files.")
  private List<Path> logs = List.of();

  ImportCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, ScriptException {
    try {
      List<Path> parts = logs.size() == 1 ? StraceLogs.partsOf(logs.get(0)) : logs;
      streams
          .out()
          .print(
              logs.equals(List.of(Path.of("-")))
                  ? StraceLogs.read("<stdin>", streams.in())
                  : StraceLogs.read(parts.isEmpty() ? logs : parts));
    } catch (IOException e) {
      throw ScriptFiles.unreadable(logs.get(0).toString(), e);
    }
    return Main.OK;
  }
}
