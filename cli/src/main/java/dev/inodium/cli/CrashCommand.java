package dev.inodium.cli;

import dev.inodium.conformance.crash.PowerCut;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.shell.text.Words;
import dev.inodium.strace.StraceImport;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code inodium crash}. */
@Command(
    name = "crash",
    description = {
      "With a FILE, print each distinct tree that power loss after a script's last call can leave,"
          + " one a line, in the form of dump().",
      "With --check and a COMMAND, record the program once through FUSE, and run the check in each"
          + " tree that a crash at any moment could leave. Each line that the program prints is an"
          + " acknowledgement."
    },
    footer = {
      "",
      "Examples:",
      "  inodium crash docs/examples/unsafe-save.vfs",
      "  inodium crash --model ext4 docs/examples/unsafe-save.vfs",
      "  inodium crash --from in --check 'grep -qx -e old -e new f' -- sed -i s/old/new/ f"
    })
final class CrashCommand implements Callable<Integer> {
  private static final int MOST_STATES = 1_000_000;

  private enum Model {
    POSIX(CrashModel.POSIX),
    EXT4(CrashModel.EXT4),
    KILL(CrashModel.PROCESS_KILL),
    PROCESS_KILL(CrashModel.PROCESS_KILL);

    final CrashModel crashes;

    Model(CrashModel crashes) {
      this.crashes = crashes;
    }
  }

  private final Streams streams;

  @Option(
      names = "--model",
      paramLabel = "posix|ext4|kill",
      description =
          "Promise only what was synced (the default), behave as ext4 with its default options, or"
              + " only kill the program.")
  private Model model = Model.POSIX;

  @Option(
      names = "--max-states",
      paramLabel = "N",
      description =
          "With more states than this, take a sample and say so. The default is 20000 for a script,"
              + " and 1000 between two syncs of a program.")
  private @Nullable Integer bound;

  @Option(names = "--seed", paramLabel = "N", description = "Decides the sample. The default is 0.")
  private long seed;

  @Mixin private ProgramChecks checks = new ProgramChecks();

  @Option(
      names = "--fault",
      paramLabel = "RULE",
      converter = FaultRule.Converter.class,
      description =
          "Make the program's calls go wrong, as for exec. It may then exit with any status.")
  private List<FaultRule> rules = new ArrayList<>();

  @Option(
      names = "--tear-size",
      paramLabel = "512|4096",
      description = "The unit in which a program's writes tear. The default is 512.")
  private @Nullable Integer tearSize;

  @Option(
      names = "--replay",
      paramLabel = "TOKEN",
      description = "Check only the state that a failure names.")
  private @Nullable String token;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE | -- COMMAND",
      hideParamSyntax = true,
      description =
          "A script or an strace log, or - for standard input; its starting state counts as"
              + " durable. Or a program and its arguments.")
  private List<String> arguments = List.of();

  CrashCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, ScriptException, IOException, InterruptedException {
    if (bound != null && (bound < 1 || bound > MOST_STATES)) {
      throw new BadInput("inodium: --max-states is from 1 to " + MOST_STATES + ", not " + bound);
    }
    if (checks.hasCheck()) {
      return checks.explore(
          arguments,
          streams,
          program -> program.crash(model.crashes, !rules.isEmpty(), this::apply));
    }
    if (arguments.size() > 1
        || checks.areGiven()
        || !rules.isEmpty()
        || tearSize != null
        || token != null
        || model.crashes == CrashModel.PROCESS_KILL) {
      throw new BadInput(
          "inodium: to explore a program, give --check 'SHELL COMMAND' too; a script takes only"
              + " --model posix|ext4, --max-states and --seed");
    }
    return printTrees(
        ScriptFiles.read(arguments.get(0), streams), Objects.requireNonNullElse(bound, 20_000));
  }

  private void apply(CrashExplorer<?> explorer) {
    checks.apply(explorer.seed(seed).faults(faults -> rules.forEach(rule -> rule.addTo(faults))));
    if (bound != null) {
      explorer.maxStates(bound);
    }
    if (tearSize != null) {
      explorer.tearSize(tearSize);
    }
    if (token != null) {
      explorer.replay(token);
    }
  }

  private int printTrees(Script script, int bound) throws BadInput, ScriptException {
    for (Script.Line line : script.lines()) {
      if (line instanceof Script.Remark remark && remark.text().startsWith(StraceImport.INEXACT)) {
        throw new BadInput(
            script.name()
                + ": crash needs the bytes that were really written, but "
                + remark.text().substring(StraceImport.INEXACT.length()));
      }
    }
    PowerCut cut;
    try {
      cut = PowerCut.after(script, model.crashes, bound, seed);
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
