package dev.inodium.cli;

import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.fuse.mount.FuseUnavailable;
import dev.inodium.fuse.run.CannotRun;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.notation.ScriptException;
import java.nio.file.FileSystemException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point, and the one place where failures become messages and exit statuses. */
@Command(
    name = "inodium",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    description = "The file-system half of a Unix kernel, in memory, held against real Linux.",
    footer = {
      "",
      "Examples:",
      "  inodium run docs/examples/first-steps.vfs",
      "  echo 'rmdir(\"/\")' | inodium diff -",
      "  inodium fuzz --time 10s",
      "",
      "Exit status: 0 if all is well, 1 for a mismatch or disagreement, and 2 for bad",
      "usage, bad input, or work that this machine cannot do."
    })
public final class Main {
  static final int OK = 0;
  static final int MISMATCH = 1;
  static final int CANNOT_RUN = 2;

  /** EX_SOFTWARE of sysexits.h. */
  private static final int BUG = 70;

  private Main() {}

  /** Runs the command and exits. */
  public static void main(String[] arguments) {
    System.exit(run(Streams.standard(), arguments));
  }

  static int run(Streams streams, String... arguments) {
    CommandLine command =
        new CommandLine(new Main())
            .addSubcommand(new RunCommand(streams))
            .addSubcommand(new CheckCommand(streams))
            .addSubcommand(new DiffCommand(streams))
            .addSubcommand(new FuzzCommand(streams))
            .addSubcommand(new ExampleCommand(streams))
            .addSubcommand(new ShellCommand(streams))
            .addSubcommand(new ExplainCommand(streams))
            .addSubcommand(new ImportCommand(streams))
            .addSubcommand(new CrashCommand(streams))
            .addSubcommand(new CommandLine(new ExecCommand(streams)).setStopAtPositional(true))
            .addSubcommand(new CommandLine(new SweepCommand(streams)).setStopAtPositional(true))
            .addSubcommand(new MountCommand(streams))
            .addSubcommand(new GradeCommand(streams))
            .addSubcommand(new ServeCommand(streams))
            .addSubcommand(new CommandLine.HelpCommand());
    RunCommand.listCallsInHelp(command.getSubcommands().get("run"));
    command
        .setOut(streams.out())
        .setErr(streams.err())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((mistake, given) -> badUsage(streams, mistake))
        .setExecutionExceptionHandler((failure, where, parsed) -> failed(streams, failure));
    try {
      if (arguments.length == 0) {
        command.usage(streams.err());
        return CANNOT_RUN;
      }
      int status = command.execute(arguments);
      if (streams.out().checkError()) {
        streams.tell("inodium: cannot write to standard output");
        return CANNOT_RUN;
      }
      return status;
    } catch (OutOfMemoryError e) {
      streams.tell(
          "inodium: out of memory; give fewer scripts at once, or more heap with"
              + " INODIUM_JAVA_OPTS=-Xmx4g");
      return CANNOT_RUN;
    } finally {
      streams.out().flush();
      streams.err().flush();
    }
  }

  private static int badUsage(Streams streams, ParameterException mistake) {
    streams.tell("inodium: " + mistake.getMessage());
    if (!UnmatchedArgumentException.printSuggestions(mistake, streams.err())
        && mistake.getCommandLine().getParent() == null) {
      streams.tell(
          "The commands are "
              + String.join(", ", mistake.getCommandLine().getSubcommands().keySet())
              + ".");
    }
    streams.tell("Try '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return CANNOT_RUN;
  }

  private static int failed(Streams streams, Exception failure) {
    if (failure instanceof BadInput || failure instanceof ScriptException) {
      streams.tell(String.valueOf(failure.getMessage()));
    } else if (failure instanceof HostUnavailableException
        || failure instanceof FuseUnavailable
        || failure instanceof CannotRun) {
      streams.tell("inodium: " + failure.getMessage());
    } else if (failure instanceof FileSystemException onFile) {
      streams.tell("inodium: cannot use " + onFile.getFile() + ": " + Words.cause(onFile));
    } else {
      streams.tell("inodium: this is a bug in Inodium; please report it with what follows");
      failure.printStackTrace(streams.err());
      return BUG;
    }
    return CANNOT_RUN;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "inodium "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
