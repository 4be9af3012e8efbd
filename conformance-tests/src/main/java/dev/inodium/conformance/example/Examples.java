package dev.inodium.conformance.example;

import static dev.inodium.vfs.MountFlags.MS_MANDLOCK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.generator.session.Emulator;
import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The table of examples. It holds only calls: results and reasons come from running them. */
public final class Examples {
  static final String RESOURCE = "examples.txt";

  /** Apart, so that the search can run before there is a table. */
  private static final class Loaded {
    static final Examples TABLE = read();
  }

  /** By call and outcome, the text of each example, smallest first. */
  private final Map<String, Map<String, List<String>>> table = new HashMap<>();

  private Examples(String text) {
    for (String entry : text.split("(?m)^==> ", -1)) {
      int end = entry.indexOf(" <==");
      if (end >= 0) {
        String[] words = entry.substring(0, end).split(" ", 2);
        table
            .computeIfAbsent(words[0], call -> new TreeMap<>())
            .computeIfAbsent(words[1], outcome -> new ArrayList<>())
            .add(entry.substring(entry.indexOf('\n') + 1));
      }
    }
  }

  /** The table that comes with this module. */
  public static Examples load() {
    return Loaded.TABLE;
  }

  private static Examples read() {
    try (InputStream in = requireNonNull(Examples.class.getResourceAsStream(RESOURCE), RESOURCE)) {
      return new Examples(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The errors that a script can make the call give, sorted by name. */
  public List<Errno> errorsOf(String call) {
    return table.getOrDefault(call, Map.of()).keySet().stream()
        .filter(outcome -> !outcome.equals(Ending.SUCCESS))
        .map(Errno::valueOf)
        .toList();
  }

  /** A script for each rule by which the call gives the error, smallest first. */
  public List<String> failing(String call, Errno errno) {
    return scripts(call, errno.name());
  }

  /** The smallest script in which the call succeeds. */
  public String succeeding(String call) {
    return scripts(call, Ending.SUCCESS).get(0);
  }

  private List<String> scripts(String call, String outcome) {
    return table.getOrDefault(call, Map.of()).getOrDefault(outcome, List.of()).stream()
        .map(Examples::withResults)
        .toList();
  }

  private static String withResults(String calls) {
    List<Step> steps;
    try {
      steps =
          Script.parse(RESOURCE, calls).statements().stream().map(Script.Statement::step).toList();
    } catch (ScriptException e) {
      throw new IllegalStateException(e);
    }
    StringBuilder script =
        new StringBuilder(
            runsOnHost(steps) ? "" : "# The host backend cannot start in this state.\n");
    try (Session session = new Session(Emulator.boot(Session.configOf(steps)))) {
      for (int i = 0; i < steps.size(); i++) {
        PrintedResult printed = session.perform(steps.get(i));
        if (i == steps.size() - 1 && printed.result() instanceof Result.Failure failure) {
          script
              .append("# ")
              .append(failure.errno().message())
              .append(": ")
              .append(failure.reason())
              .append(".\n");
        }
        script.append(steps.get(i)).append(" = ").append(printed.text()).append('\n');
      }
    }
    return script.toString();
  }

  /** Whether the real kernel has all that the script's {@code boot} asks for. */
  public static boolean runsOnHost(List<Step> steps) {
    SystemConfig config = Session.configOf(steps);
    return config.root().maxLinks() == 0
        && !config.root().flags().has(MS_MANDLOCK)
        && config.protections().equals(Protections.DEFAULT);
  }

  /** The line that begins one of several scripts in a file. */
  public static String heading(String title) {
    return "==> " + title + " <==";
  }
}
