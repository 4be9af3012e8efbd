package dev.inodium.cli;

import static java.util.Objects.requireNonNull;

import dev.inodium.shell.text.Words;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Parameters;

/** The scripts that a command line names. */
final class ScriptFiles {
  private static final int MOST_MISTAKES_SHOWN = 20;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE|DIR",
      description =
          "A script, an strace log, a folder that is searched for *.vfs, or - for standard input.")
  private List<String> arguments = List.of();

  private boolean sawFolder;

  /** Whether each script's output needs a heading. Known after {@link #read}. */
  boolean areSeveral() {
    return sawFolder || arguments.size() > 1;
  }

  /** Reads every script before any runs, and reports the first mistake of each. */
  List<Script> read(Streams streams) throws BadInput {
    List<String> names = new ArrayList<>();
    for (String argument : arguments) {
      names.addAll(expand(argument));
    }
    List<Script> scripts = new ArrayList<>();
    List<String> mistakes = new ArrayList<>();
    try (Progress progress = new Progress(streams)) {
      for (String name : names) {
        try {
          scripts.addAll(readAll(name, streams));
        } catch (BadInput e) {
          mistakes.add(String.valueOf(e.getMessage()));
        }
        progress.show(
            () -> "reading: " + scripts.size() + " of " + Words.count(names.size(), "script"));
        if (mistakes.size() == MOST_MISTAKES_SHOWN) {
          mistakes.add(
              "inodium: stopped reading after " + Words.count(MOST_MISTAKES_SHOWN, "mistake"));
          break;
        }
      }
    }
    if (!mistakes.isEmpty()) {
      throw new BadInput(String.join("\n", mistakes));
    }
    return scripts;
  }

  /** Reads a file that must hold one script. */
  static Script read(String name, Streams streams) throws BadInput {
    List<Script> scripts = readAll(name, streams);
    if (scripts.size() > 1) {
      throw new BadInput(
          "inodium: "
              + scripts.get(0).name()
              + " holds "
              + scripts.size()
              + " scripts under headings; keep the one that you mean in a file of its own");
    }
    return scripts.get(0);
  }

  /**
   * Reads the scripts of one file, or for {@code -} of standard input, and gives their warnings.
   */
  static List<Script> readAll(String name, Streams streams) throws BadInput {
    List<Script> scripts = parse(name, streams);
    List<String> warnings =
        scripts.stream()
            .flatMap(
                script ->
                    script.statements().stream()
                        .flatMap(
                            statement ->
                                statement
                                    .warning()
                                    .map(
                                        warning ->
                                            script.name()
                                                + ":"
                                                + statement.number()
                                                + ": warning: "
                                                + warning)
                                    .stream()))
            .toList();
    warnings.stream().limit(MOST_MISTAKES_SHOWN).forEach(streams::tell);
    if (warnings.size() > MOST_MISTAKES_SHOWN) {
      streams.tell(
          scripts.get(0).name()
              + ": and "
              + Words.count(warnings.size() - MOST_MISTAKES_SHOWN, "more warning"));
    }
    return scripts;
  }

  private static List<Script> parse(String name, Streams streams) throws BadInput {
    try {
      if (name.equals("-")) {
        return StraceLogs.readEither("<stdin>", streams.in(), streams);
      }
      List<Path> parts = StraceLogs.partsOf(path(name));
      if (!parts.isEmpty()) {
        return List.of(StraceLogs.imported(name, StraceLogs.read(parts), streams));
      }
      try (InputStream file = Files.newInputStream(path(name))) {
        // As a log, a script with a mistake would pass: missing files would be made up.
        return isScript(name)
            ? Script.readAll(name, file)
            : StraceLogs.readEither(name, file, streams);
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    } catch (ScriptException e) {
      throw new BadInput(String.valueOf(e.getMessage()));
    }
  }

  private static boolean isScript(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".vfs");
  }

  private List<String> expand(String argument) throws BadInput {
    if (argument.equals("-") || !Files.isDirectory(path(argument))) {
      return List.of(argument);
    }
    sawFolder = true;
    try (Stream<Path> tree = Files.walk(path(argument), FileVisitOption.FOLLOW_LINKS)) {
      List<String> found =
          tree.filter(file -> isScript(file.toString()) && !Files.isDirectory(file))
              .map(Path::toString)
              .sorted(Comparator.comparing(Bytes::of))
              .toList();
      if (found.isEmpty()) {
        throw new BadInput("inodium: " + argument + " has no scripts; their names end in .vfs");
      }
      return found;
    } catch (IOException e) {
      throw unreadable(argument, e);
    } catch (UncheckedIOException e) {
      throw unreadable(argument, requireNonNull(e.getCause()));
    }
  }

  private static Path path(String name) throws BadInput {
    if (name.isEmpty()) {
      throw new BadInput("inodium: the name of a script is empty");
    }
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new BadInput("inodium: cannot read " + name + ": " + e.getReason());
    }
  }

  static BadInput unreadable(String name, IOException failure) {
    String file =
        failure instanceof FileSystemException onFile && onFile.getFile() != null
            ? onFile.getFile()
            : name;
    return new BadInput("inodium: cannot read " + file + ": " + Words.cause(failure));
  }
}
