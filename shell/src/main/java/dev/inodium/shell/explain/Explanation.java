package dev.inodium.shell.explain;

import dev.inodium.conformance.Backend;
import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.tools.tables.TableCapture;
import dev.inodium.kernel.tools.tables.Tables;
import dev.inodium.kernel.tools.tables.Tables.InodeRow;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a script on the emulator and takes a picture at each step. */
public final class Explanation {
  /** The most calls in a script that is explained. */
  public static final int MAX_CALLS = 2000;

  private static final Pattern INODE_NUMBER =
      Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|\\bino=(\\d+)");

  private Explanation() {}

  /** The starting state, and then a frame for each call. */
  public static List<Frame> of(Script script) throws ScriptException {
    return of(List.of(script));
  }

  /** The frames of the scripts of one file, one script after the other. */
  public static List<Frame> of(List<Script> scripts) throws ScriptException {
    List<Script.Statement> statements =
        scripts.stream().flatMap(script -> script.statements().stream()).toList();
    if (statements.size() > MAX_CALLS) {
      throw new ScriptException(
          scripts.get(0).name(),
          statements.get(MAX_CALLS).number(),
          1,
          "a page shows at most "
              + MAX_CALLS
              + " calls, and this script has "
              + statements.size()
              + "; split it");
    }
    List<Frame> frames = new ArrayList<>();
    for (Script script : scripts) {
      frames.addAll(framesOf(script));
    }
    return List.copyOf(frames);
  }

  private static String heading(Script script) {
    return script.lines().stream()
        .flatMap(
            line ->
                line instanceof Script.Remark remark ? Stream.of(remark.text()) : Stream.empty())
        .filter(text -> text.startsWith("==>"))
        .map(text -> text.replaceAll("^==> | <==$", ""))
        .collect(Collectors.joining("\n"));
  }

  private static List<Frame> framesOf(Script script) throws ScriptException {
    DiagramLabels captions = new DiagramLabels(numbersInResults(script));
    Map<Integer, String> blocked = new HashMap<>();
    List<Frame> frames = new ArrayList<>();
    try (Session session = start(script)) {
      TableCapture camera = new TableCapture((Kernel) session.system());
      Tables start = camera.take();
      Diagram before = captions.diagram(start, blocked);
      Set<Diagram.Box> scenery = captions.scenery(start);
      frames.add(
          new Frame(Optional.empty(), "", "", heading(script), "", before.abridged(scenery)));
      StringBuilder comment = new StringBuilder();
      for (Script.Line line : script.lines()) {
        if (line instanceof Script.Remark remark) {
          comment.append(
              remark.text().isEmpty()
                  ? "\n"
                  : remark.text().startsWith("==>")
                      ? ""
                      : remark.text().replaceAll("^\\s*(#+|//+|/\\*+) ?| ?\\*/$", "") + " ");
        } else if (line instanceof Script.Statement statement) {
          PrintedResult outcome = session.perform(script, statement);
          Step step = statement.step();
          if (outcome.result() instanceof Result.Blocked) {
            blocked.putIfAbsent(step.pid(), step.call().name());
          } else {
            blocked.remove(step.pid());
          }
          Tables tables = camera.take();
          Diagram after = captions.diagram(tables, blocked);
          frames.add(
              new Frame(
                  Optional.of(statement),
                  outcome.text(),
                  statement.accepts(outcome.result(), outcome.text())
                      ? ""
                      : statement.expected().orElseThrow(),
                  comment.toString().strip(),
                  why(step, outcome.result(), tables),
                  after.since(before).abridged(scenery)));
          before = after;
          comment.setLength(0);
        }
      }
    }
    return frames;
  }

  private static Session start(Script script) {
    return new Session(Backend.emulator().boot(script.config()));
  }

  /**
   * Results number inodes in the order in which they first show them. A first run learns those
   * numbers, so that the pictures use the same.
   */
  private static Map<Integer, Integer> numbersInResults(Script script) throws ScriptException {
    Map<Integer, Integer> numbers = new HashMap<>();
    try (Session session = start(script)) {
      TableCapture camera = new TableCapture((Kernel) session.system());
      camera.take();
      for (Script.Statement statement : script.statements()) {
        PrintedResult outcome = session.perform(script, statement);
        List<InodeRow> inodes = camera.take().inodes();
        Iterator<String> shown =
            INODE_NUMBER
                .matcher(outcome.text())
                .results()
                .map(found -> found.group(1))
                .filter(Objects::nonNull)
                .iterator();
        for (Stat stat : statuses(outcome.result())) {
          if (shown.hasNext()) {
            int number = Integer.parseInt(shown.next());
            // One that no picture shows, under a mount, still uses up its number.
            numbers.put(
                inodes.stream()
                    .filter(inode -> inode.stat().isSameFile(stat))
                    .map(InodeRow::id)
                    .findFirst()
                    .orElse(-number),
                number);
          }
        }
      }
    }
    return numbers;
  }

  private static List<Stat> statuses(Result result) {
    Object value = result instanceof Result.Success success ? success.value() : result;
    return value instanceof Stat stat
        ? List.of(stat)
        : value instanceof List<?> list
            ? list.stream()
                .filter(TreeEntry.class::isInstance)
                .map(entry -> ((TreeEntry) entry).stat())
                .toList()
            : List.of();
  }

  private static String why(Step step, Result result, Tables tables) {
    if (result instanceof Result.Failure failure) {
      String caller =
          tables.processes().stream()
              .filter(process -> process.pid() == step.pid())
              .map(
                  process ->
                      " Process "
                          + process.pid()
                          + " acts as uid "
                          + DiagramLabels.id(process.user().effective())
                          + ", gid "
                          + DiagramLabels.id(process.group().effective())
                          + ".")
              .findFirst()
              .orElse("");
      return failure.errno().message()
          + (failure.reason().isEmpty() ? "" : ": " + failure.reason())
          + "."
          + caller;
    }
    return result instanceof Result.Blocked
        ? "Process "
            + step.pid()
            + " has to wait for another process. resume() gives the call's result once it can"
            + " finish."
        : "";
  }
}
