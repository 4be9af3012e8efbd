package dev.inodium.cli;

import dev.inodium.fuse.run.Runner;
import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code inodium exec}. */
@Command(
    name = "exec",
    description =
        "Run a program in a fresh working directory in memory, through FUSE. Its streams and exit"
            + " status are passed through. This is no sandbox: all other paths are real.",
    footer = {
      "",
      "Examples:",
      "  inodium exec --capacity 1M -- dd if=/dev/zero of=big bs=64K count=20",
      "  inodium exec --from src --fault 'write *.o nth 2 ENOSPC' -- make",
      "  inodium exec --trace git.vfs --to result -- git init"
    })
final class ExecCommand implements Callable<Integer> {
  private final Streams streams;

  @Mixin private StartingFiles files = new StartingFiles();

  @Option(
      names = "--to",
      paramLabel = "DIR",
      description = "Afterwards, copy the files to this new or empty directory.")
  private @Nullable Path to;

  @Option(
      names = "--fault",
      paramLabel = "RULE",
      converter = FaultRule.Converter.class,
      description =
          "Make calls go wrong: CALL [GLOB] [nth N|from N] [probability P], then ERRNO, evict"
              + " ERRNO, short BYTES or skip. A rule that never fires is an error.")
  private List<FaultRule> rules = new ArrayList<>();

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Write the calls as a script for check, explain and crash.")
  private @Nullable Path traceFile;

  @Parameters(
      arity = "1..*",
      paramLabel = "COMMAND",
      description = "The program and its arguments.")
  private List<String> command = List.of();

  ExecCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, IOException, InterruptedException {
    files.requireOutside(to);
    files.requireOutside(traceFile);
    try (Runner runner = new Runner()) {
      Kernel.Builder builder = files.copy(runner).builder();
      // Both are tried before the run, whose result would otherwise be lost.
      if (to != null) {
        Runner.requireUnused(to);
      }
      Trace trace = new Trace();
      if (traceFile != null) {
        Files.write(traceFile, new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        builder.trace(trace);
      }
      Faults faults = new Faults();
      rules.forEach(rule -> rule.addTo(faults));
      try (Kernel kernel = (rules.isEmpty() ? builder : builder.faults(faults)).build()) {
        int status =
            runner.exec(
                kernel,
                files.locate(command),
                !rules.isEmpty(),
                remark -> streams.tell("inodium: " + remark));
        if (traceFile != null) {
          Files.writeString(traceFile, trace.script());
        }
        if (to != null) {
          runner.copyOut(kernel.snapshot(), to);
        }
        return status;
      } catch (AssertionError neverFired) {
        throw new BadInput("inodium: " + neverFired.getMessage());
      }
    }
  }
}
