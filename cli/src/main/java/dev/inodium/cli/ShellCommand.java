package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.shell.Shell;
import dev.inodium.shell.text.Words;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code inodium shell}. */
@Command(
    name = "shell",
    description = "Try calls and everyday commands on the emulator, and look at its tables.",
    footer = {
      "",
      "Examples:",
      "  inodium shell",
      "  echo 'trace echo hello > /tmp/f' | inodium shell",
      "  inodium shell --empty < docs/examples/locks.vfs",
      "",
      "Type 'help' in the shell for its commands. The exit status is that of the last",
      "command, or 2 if a piped line could not be carried out."
    })
final class ShellCommand implements Callable<Integer> {
  private final Streams streams;

  @Option(
      names = "--empty",
      description = "Start with an empty root, as scripts do, instead of with /dev, /etc and /tmp.")
  private boolean empty;

  ShellCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput {
    Shell shell = new Shell(streams.out(), streams.err(), empty);
    try {
      if (!isInteractive()) {
        return shell.read(streams.in());
      }
      try (Terminal terminal =
          TerminalBuilder.builder().system(true).dumb(true).encoding(UTF_8).build()) {
        return shell.interact(terminal);
      }
    } catch (IOException e) {
      throw new BadInput("inodium: cannot read standard input: " + Words.cause(e));
    }
  }

  private boolean isInteractive() {
    return streams.in().equals(System.in) && Streams.isTerminal(0);
  }
}
