package dev.inodium.strace;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.notation.ScriptException;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes a script of one strace log, or of the several that {@code strace -ff} writes. */
public final class StraceImport {
  /** Begins a comment of the script that says why its files are not quite the program's. */
  public static final String INEXACT = "# Inexact: ";

  /** So many bytes are enough for {@link #likelihood}. */
  public static final int ENOUGH = 16 << 10;

  private static final int MOST_PASSES = 8;

  private static final Pattern ONLY_IN_LOGS =
      Pattern.compile(
          "(\\[pid +\\d+] +)?(\\d[\\d:.]*(<[^>]*>)? +)+(\\[[ \\w?]+]"
              + " +)*([a-z_0-9]+\\(|<\\.\\.\\.|\\+\\+\\+|---).*|(\\[[ \\w?]+] +)*execve\\(\".*\","
              + " \\[.*|strace: Process .*");
  private static final Pattern USUAL_IN_LOGS =
      Pattern.compile(
          "(?m)^\\+\\+\\+ |^[^#\\n"
              + "]*(/etc/ld\\.so|\\{st_mode=|<unfinished |, 0x\\p{XDigit}{8}|\"\\.\\.\\.,"
              + " \\d|^p?read(64)?\\(\\d+, \")");

  /** Whether a file is a log. */
  public enum Likelihood {
    CERTAIN,
    /** If it is no script. */
    PROBABLE,
    UNLIKELY
  }

  private final LogReader reader = new LogReader();
  private final List<List<Event>> logs = new ArrayList<>();

  /** Goes by the first bytes of the file. */
  public static Likelihood likelihood(byte[] start) throws IOException {
    try (Reader in = LogReader.decoded(new ByteArrayInputStream(start))) {
      List<String> lines =
          new BufferedReader(in)
              .lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty())
              .map(line -> line.substring(0, Math.min(400, line.length())))
              .toList();
      return !lines.isEmpty() && ONLY_IN_LOGS.matcher(lines.get(0)).matches()
          ? Likelihood.CERTAIN
          : USUAL_IN_LOGS.matcher(String.join("\n", lines)).find()
              ? Likelihood.PROBABLE
              : Likelihood.UNLIKELY;
    }
  }

  /** Reads a log. {@code pid} is that of its lines that have none, or 0 if it is the only log. */
  public void add(String name, InputStream in, int pid) throws IOException, ScriptException {
    logs.add(reader.read(name, in, pid));
  }

  /** The script, with strace's results, and with comments on what was left out and made up. */
  public String script(String name) throws ScriptException {
    List<Event> all = logs.stream().flatMap(List::stream).toList();
    if (all.stream().allMatch(event -> event.name().equals(Event.EXITED))) {
      throw new ScriptException(name, 1, 1, "the log has no call on a file");
    }
    Set<Integer> children =
        all.stream()
            .filter(event -> event.isFork() && !event.failed())
            .map(event -> (int) event.value())
            .collect(Collectors.toSet());
    // On standard error, the first process has a pid only while it is not alone.
    int first =
        all.stream()
            .map(Event::pid)
            .filter(
                pid ->
                    pid != 0
                        && ((pid == all.get(0).pid() && logs.size() == 1)
                            || !children.contains(pid)))
            .findFirst()
            .orElse(0);
    List<List<Event>> named =
        logs.stream()
            .map(
                log ->
                    log.stream().map(event -> event.pid() == 0 ? event.by(first) : event).toList())
            .toList();
    Beginning beginning = Beginning.of(first, all, reader.workingDirectory);

    Outline outline = new Outline();
    if (beginning.uid() != 0) {
      // Only root could make it when it is first needed.
      outline.add(
          outline.add(outline.root, Bytes.of("dev"), FileType.DIRECTORY),
          Bytes.of("null"),
          FileType.CHARACTER_DEVICE);
    }
    for (int pass = 1; ; pass++) {
      outline.hasChanged = false;
      try (Transcript script = new Transcript()) {
        Replay replay = new Replay(script, outline, beginning);
        play(named, replay);
        replay.finish();
        if (!outline.hasChanged || pass == MOST_PASSES) {
          return heading(replay, outline, beginning) + script.text();
        }
      }
    }
  }

  /** Of several logs, the one goes next that can and is earliest, or else has been going. */
  private static void play(List<List<Event>> logs, Replay replay) throws ScriptException {
    List<Deque<Event>> left =
        logs.stream()
            .filter(log -> !log.isEmpty())
            .map(ArrayDeque::new)
            .collect(Collectors.toCollection(ArrayList::new));
    while (!left.isEmpty()) {
      Deque<Event> next =
          left.size() == 1
              ? left.get(0)
              : left.stream()
                  .filter(log -> replay.isDue(log.element()))
                  .min(Comparator.comparingDouble(log -> log.element().time()))
                  .or(
                      () ->
                          left.stream()
                              .filter(
                                  log ->
                                      replay.knows(log.element().pid())
                                          && !log.element().name().equals("wait4"))
                              .findFirst())
                  .orElse(left.get(0));
      replay.offer(next.remove());
      if (next.isEmpty()) {
        left.removeIf(Deque::isEmpty);
      }
    }
  }

  private String heading(Replay replay, Outline outline, Beginning beginning) {
    List<String> lines =
        new ArrayList<>(
            List.of("# Imported from an strace log. The results are those of the log."));
    lines.add(
        "# Made up: the files and directories that are built first ("
            + outline.count()
            + "), with as much of their contents as the log shows"
            + (reader.workingDirectory == null ? "; the name of the working directory" : "")
            + (beginning.uid() == 0 ? "." : "; their owner, and modes that deny what was denied."));
    lines.add(
        "# Of a status, only the type, the mode and the size are the log's. Listings are not"
            + " compared.");
    if (!reader.leftOut.isEmpty()) {
      lines.add(
          "# Left out, as not about files or not in scripts: "
              + reader.leftOut.entrySet().stream()
                  .map(calls -> calls.getValue() + " " + calls.getKey())
                  .collect(Collectors.joining(", ")));
    }
    replay.leftOut.forEach(
        (kind, count) ->
            lines.add("# Left out: " + count + (count == 1 ? " call, " : " calls, ") + kind));
    if (replay.hasPadded) {
      lines.add("# Strings that strace cut short are padded with dots.");
    }
    if (replay.longestCut > 0) {
      lines.add(
          INEXACT + "strace cut writes to files short; run it again with -s " + replay.longestCut);
    }
    replay.losses.forEach(loss -> lines.add(INEXACT + loss));
    if (replay.script.differences() > 0) {
      lines.add(
          "# "
              + replay.script.differences()
              + " of the results differ on the emulator; inodium check shows the first.");
    }
    return String.join("\n", lines) + "\n";
  }
}
