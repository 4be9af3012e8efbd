package dev.inodium.cli;

import dev.inodium.fuse.run.ProgramExplorer;
import dev.inodium.fuse.run.Runner;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Explorer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options with which {@code crash} and {@code sweep} explore a program, and their verdict. */
final class ProgramChecks {
  private static final int MOST_JOBS = 256;
  private static final String TO_SAVE = " To get it as a directory, add --save DIR.";

  /** The explorers speak to Java programmers. This is what the command has in place of each. */
  private static final Map<String, String> IN_THE_COMMAND = new LinkedHashMap<>();

  static {
    IN_THE_COMMAND.put(
        "To check this state alone, add \\.replay\\(\"(.*)\"\\)",
        "To check this state alone, add --replay '$1'." + TO_SAVE);
    IN_THE_COMMAND.put(
        "Saved, for recheck\\(\\.\\.\\.\\), in (.*)",
        "Saved as the directory $1/files, and as the script $1/state.vfs");
    IN_THE_COMMAND.put("saveFailuresIn\\(\\.\\.\\.\\) and recheck\\(\\.\\.\\.\\)", "--save DIR");
    IN_THE_COMMAND.put(" ?A usual cause is static state[^\\n]*", "");
    IN_THE_COMMAND.put("\\. The usual cause is a Path[^;\\n]*", "");
    IN_THE_COMMAND.put("\\bworkload threw ", "command ended with ");
    IN_THE_COMMAND.put("\\b([Tt]he|this) workload\\b", "$1 command");
    IN_THE_COMMAND.put("\\bthe invariant\\b", "the check");
    IN_THE_COMMAND.put("\\[pid \\d+] |java\\.lang\\.AssertionError: ", "");
  }

  @Mixin private StartingFiles files = new StartingFiles();

  @Option(
      names = "--check",
      paramLabel = "'SHELL COMMAND'",
      description =
          "Run in each resulting tree; it must exit with 0. The lines that the command had printed"
              + " are its standard input.")
  private @Nullable String check;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Try this many cases at once. The default is 1.")
  private int jobs = 1;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      converter = FuzzCommand.Time.class,
      description =
          "Begin no further case after this long, such as 30s or 5m. The likeliest come first.")
  private @Nullable Duration budget;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Try only the Ith of N shares of the cases.")
  private @Nullable String shard;

  @Option(
      names = "--keep-going",
      description = "Go on after a failure, and report one for each cause.")
  private boolean keepsGoing;

  @Option(
      names = "--save",
      paramLabel = "DIR",
      description = "Save each failing tree in a new folder of this directory.")
  private @Nullable Path saves;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = FuzzCommand.Time.class,
      description = "A check, or a run of a sweep, fails after this long. The default is 60s.")
  private Duration timeout = Duration.ofSeconds(60);

  boolean hasCheck() {
    return check != null;
  }

  boolean areGiven() {
    return files.areGiven()
        || jobs != 1
        || budget != null
        || shard != null
        || keepsGoing
        || saves != null;
  }

  void apply(Explorer<?> explorer) {
    explorer.parallel(jobs);
    if (budget != null) {
      explorer.timeBudget(budget);
    }
    if (shard != null) {
      String[] parts = shard.split("/", -1);
      explorer.shard(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
    }
    if (keepsGoing) {
      explorer.keepGoing();
    }
    if (saves != null) {
      explorer.saveFailuresIn(saves);
    }
  }

  /** Prints the verdict, and returns the exit status. */
  int explore(
      List<String> command, Streams streams, Function<ProgramExplorer, Exploration> exploration)
      throws BadInput, IOException, InterruptedException {
    if (check == null || check.isBlank()) {
      throw new BadInput(
          "inodium: --check is needed: a shell command that exits with 0 if the files are in"
              + " order");
    }
    if (jobs < 1 || jobs > MOST_JOBS) {
      throw new BadInput("inodium: --jobs is from 1 to " + MOST_JOBS + ", not " + jobs);
    }
    if (shard != null && !shard.matches("\\d{1,6}/\\d{1,6}")) {
      throw new BadInput("inodium: --shard is written as 2/5, not " + shard);
    }
    files.requireOutside(saves);
    try (Runner runner = new Runner()) {
      Exploration explored =
          exploration.apply(
              new ProgramExplorer(
                  runner, files.copy(runner), files.locate(command), check, timeout));
      streams.print(
          inTheCommand(
              (explored.isExhaustive() ? "No failure: it " : "No failure, but no proof: it ")
                  + explored));
      return Main.OK;
    } catch (AssertionError failure) {
      if (String.valueOf(failure.getMessage()).startsWith("a fault was never injected")) {
        throw new BadInput("inodium: " + failure.getMessage());
      }
      String report = inTheCommand(String.valueOf(failure.getMessage()));
      streams.print(saves == null ? report : report.replace(TO_SAVE, ""));
      return Main.MISMATCH;
    } catch (IllegalArgumentException refused) {
      throw new BadInput("inodium: " + inTheCommand(String.valueOf(refused.getMessage())));
    }
  }

  private static String inTheCommand(String words) {
    String text = words;
    for (Map.Entry<String, String> phrase : IN_THE_COMMAND.entrySet()) {
      text = text.replaceAll(phrase.getKey(), phrase.getValue());
    }
    return text;
  }
}
