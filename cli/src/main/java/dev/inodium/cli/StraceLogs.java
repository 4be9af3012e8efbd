package dev.inodium.cli;

import dev.inodium.strace.StraceImport;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds and reads strace logs. */
final class StraceLogs {
  private static final Pattern OF_ONE_PROCESS = Pattern.compile("(.+)\\.(\\d{1,9})");

  private StraceLogs() {}

  /** The files {@code NAME.PID} that {@code strace -ff -o NAME} wrote, if there is no file NAME. */
  static List<Path> partsOf(Path name) throws IOException {
    Path folder = name.toAbsolutePath().getParent();
    if (Files.exists(name) || folder == null || !Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(
              file ->
                  file.getFileName()
                      .toString()
                      .matches(Pattern.quote(name.getFileName() + ".") + "\\d{1,9}"))
          .map(file -> name.resolveSibling(file.getFileName()))
          .toList();
    }
  }

  /** The script of one log, or of the logs of each process. */
  static String read(List<Path> files) throws IOException, ScriptException, BadInput {
    StraceImport log = new StraceImport();
    SortedMap<Integer, Path> byPid = new TreeMap<>();
    for (Path file : files) {
      Matcher name = OF_ONE_PROCESS.matcher(String.valueOf(file.getFileName()));
      if (files.size() > 1
          && (!name.matches() || byPid.containsKey(Integer.valueOf(name.group(2))))) {
        throw new BadInput(
            "inodium: several logs must be those of one strace -ff, named LOG.PID, and "
                + file
                + " is not");
      }
      byPid.put(files.size() > 1 ? Integer.parseInt(name.group(2)) : 0, file);
    }
    for (Map.Entry<Integer, Path> part : byPid.entrySet()) {
      try (InputStream in = Files.newInputStream(part.getValue())) {
        log.add(part.getValue().toString(), in, part.getKey());
      }
    }
    return log.script(files.get(0).toString());
  }

  static String read(String name, InputStream in) throws IOException, ScriptException {
    StraceImport log = new StraceImport();
    log.add(name, in, 0);
    return log.script(name);
  }

  /** Reads scripts or a log, whichever it is. What is a valid script stays one. */
  static List<Script> readEither(String name, InputStream raw, Streams streams)
      throws IOException, ScriptException {
    InputStream in = new BufferedInputStream(raw);
    in.mark(StraceImport.ENOUGH);
    StraceImport.Likelihood likelihood =
        StraceImport.likelihood(in.readNBytes(StraceImport.ENOUGH));
    in.reset();
    if (likelihood == StraceImport.Likelihood.UNLIKELY) {
      return Script.readAll(name, in);
    }
    if (likelihood == StraceImport.Likelihood.CERTAIN) {
      return List.of(imported(name, read(name, in), streams));
    }
    in.mark(Integer.MAX_VALUE);
    try {
      return Script.readAll(name, in);
    } catch (ScriptException noScript) {
      in.reset();
      try {
        return List.of(imported(name, read(name, in), streams));
      } catch (ScriptException noLog) {
        // The one that read further was more likely meant.
        throw noLog.line() > noScript.line() ? noLog : noScript;
      }
    }
  }

  /**
   * Says what was made up and left out, since a verdict does not cover that. The name says that
   * line numbers are the script's, and not the log's.
   */
  static Script imported(String name, String script, Streams streams) throws ScriptException {
    streams.tell("inodium: note: " + name + " is read as an strace log");
    script
        .lines()
        .takeWhile(line -> line.startsWith("# "))
        .filter(line -> line.startsWith("# Made up") || line.startsWith("# Left out"))
        .forEach(line -> streams.tell(" " + line.substring(1)));
    return Script.parse(name + " (imported)", script);
  }
}
