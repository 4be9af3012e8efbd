package dev.inodium.cli;

import dev.inodium.conformance.Backend;
import dev.inodium.grader.protocol.Server;
import dev.inodium.shell.text.PipedLines;
import dev.inodium.shell.text.Words;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code inodium serve}. */
@Command(
    name = "serve",
    description =
        "Speak the line protocol: read a call, and print its result alone. reset() starts afresh.",
    footer = {
      "",
      "Examples:",
      "  printf 'reset()\\nrmdir(\"/\")\\n' | inodium serve",
      "  echo '{\"call\":\"dup\",\"args\":{\"fd\":0}}' | inodium serve --json"
    })
final class ServeCommand implements Callable<Integer> {
  private final Streams streams;

  @Mixin private BackendOption backendOption = new BackendOption();

  @Option(names = "--json", description = "Use the JSON form of the protocol.")
  private boolean json;

  ServeCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput {
    try (Backend backend = backendOption.start(streams);
        Server server = new Server(backend, json)) {
      PipedLines lines = new PipedLines(streams.in());
      // Asking for errors also flushes.
      for (String line = lines.next();
          line != null;
          line = streams.out().checkError() ? null : lines.next()) {
        if (!PipedLines.isReadable(line)) {
          throw new BadInput(
              "inodium: the input is not valid Unicode; send UTF-8, with \\xNN for other bytes");
        }
        server.answer(line.replaceFirst("^\ufeff", "")).ifPresent(streams::print);
      }
      return server.sawBadLine() ? Main.CANNOT_RUN : Main.OK;
    } catch (IOException e) {
      throw new BadInput("inodium: cannot read standard input: " + Words.cause(e));
    }
  }
}
