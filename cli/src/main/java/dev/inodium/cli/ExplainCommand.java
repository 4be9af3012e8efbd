package dev.inodium.cli;

import dev.inodium.shell.explain.Explanation;
import dev.inodium.shell.explain.Page;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code inodium explain}. */
@Command(
    name = "explain",
    description = "Write a web page that steps through a script and draws the kernel's tables.",
    footer = {
      "",
      "Examples:",
      "  inodium explain docs/examples/dup-and-redirection.vfs -o page.html",
      "  echo 'mkdir(\"/a/b\", 0755)' | inodium explain - > page.html"
    })
final class ExplainCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(paramLabel = "FILE", description = "A script, or - for standard input.")
  private String file = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PAGE",
      description = "Where to write the page. The default is -, standard output.")
  private String output = "-";

  ExplainCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput, ScriptException {
    List<Script> scripts = ScriptFiles.readAll(file, streams);
    String page =
        Page.html(
            file.equals("-") ? "script" : String.valueOf(Path.of(file).getFileName()),
            Explanation.of(scripts));
    if (output.equals("-")) {
      streams.out().print(page);
      return Main.OK;
    }
    try {
      Path path = Path.of(output);
      if (output.toLowerCase(Locale.ROOT).endsWith(".vfs")
          || (!file.equals("-") && Files.exists(path) && Files.isSameFile(path, Path.of(file)))) {
        throw new BadInput(
            "inodium: "
                + output
                + " is the name of a script; give the page a name such as page.html");
      }
      Files.writeString(path, page);
    } catch (IOException e) {
      throw new BadInput("inodium: cannot write " + output + ": " + Words.cause(e));
    } catch (InvalidPathException e) {
      throw new BadInput("inodium: cannot write " + output + ": " + e.getReason());
    }
    return Main.OK;
  }
}
