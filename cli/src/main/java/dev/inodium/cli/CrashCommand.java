package dev.inodium.cli;

import dev.inodium.conformance.crash.PowerCut;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code inodium crash}. */
@Command(
    name = "crash",
    description =
        "Print each distinct tree that power loss after a script's last call can leave, one a line,"
            + " in the form of dump().",
    footer = {
      "",
      "Examples:",
      "  inodium crash docs/examples/unsafe-save.vfs",
      "  inodium crash --model ext4 docs/examples/unsafe-save.vfs"
    })
final class CrashCommand implements Callable<Integer> {
  private static final int MOST_STATES = 1_000_000;

  private enum Model {
    POSIX,
    EXT4
  }

  private final Streams streams;

  @Option(
      names = "--model",
      paramLabel = "posix|ext4",
      description =
          "Promise only what was synced (the default), or behave as ext4 with its default options.")
  private Model model = Model.POSIX;

  @Option(
      names = "--max-states",
      paramLabel = "N",
      description = "With more states than this, print a sample and say so. The default is 20000.")
  private int bound = 20_000;

  @Option(names = "--seed", paramLabel = "N", description = "Decides the sample. The default is 0.")
  private long seed;

  @Parameters(
      paramLabel = "FILE",
      description = "A script, or - for standard input. Its starting state counts as durable.")
  private String file = "-";

  CrashCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, ScriptException {
    if (bound < 1 || bound > MOST_STATES) {
      throw new BadInput("inodium: --max-states is from 1 to " + MOST_STATES + ", not " + bound);
    }
    Script script = ScriptFiles.read(file, streams);
    PowerCut cut;
    try {
      cut =
          PowerCut.after(
              script, model == Model.EXT4 ? CrashModel.EXT4 : CrashModel.POSIX, bound, seed);
    } catch (IllegalArgumentException pastLimit) {
      throw new BadInput(script.name() + ": " + pastLimit.getMessage());
    }
    cut.trees().forEach(streams::print);
    streams.tell(
        "inodium: "
            + Words.count(cut.trees().size(), "distinct tree")
            + (cut.areAll()
                ? ", and no more are possible"
                : ": a sample with seed "
                    + seed
                    + ", since there are more than "
                    + Words.count(bound, "state")
                    + "; --max-states raises that"));
    return Main.OK;
  }
}
