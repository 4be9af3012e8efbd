package dev.inodium.strace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.ScriptException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads logs line by line, and keeps the calls that are about files and processes. */
final class LogReader {
  static final int MOST_CALLS = 300_000;
  static final int MOST_CHARACTERS = 64 << 20;

  /**
   * The pid, the times of {@code -t} and {@code -r}, the number of {@code -n} and the address of
   * {@code -i}.
   */
  private static final Pattern PREFIX =
      Pattern.compile(
          "\\s*(?:\\[pid +(?<bracketed>\\d{1,9})(?:<[^>]*>)?] +|(?<bare>\\d{1,9})(?:<[^>]*>)?"
              + " +)?(?:(?<clock>\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?|\\d{10}(?:\\.\\d+)?)"
              + " +)?(?:\\(?\\+? *\\d+\\.\\d+\\)? +)?(?:\\[[ 0-9a-f?]+] +)*");

  private static final Pattern CALL = Pattern.compile("([a-z_][a-z_0-9]*|\\?\\?\\?)\\(");
  private static final Pattern RESUMED = Pattern.compile("<\\.\\.\\. \\S+ resumed> ?");
  private static final Pattern UNFINISHED =
      Pattern.compile(" ?<(?:unfinished|detached|pid changed to \\d+) \\.\\.\\.>$");
  private static final Pattern RESULT =
      Pattern.compile(" *= +(\\?|0x\\p{XDigit}+|-?\\d+)(?: (E[A-Z0-9_]+))?");
  private static final Pattern NOTICE =
      Pattern.compile("(/[\\w/]*/)?strace: Process \\d+ (attached|detached).*$");
  private static final Pattern WORKING_DIRECTORY = Pattern.compile("\\(AT_FDCWD<([^>]*)>");

  /** Signals, stack traces, dumps of data, and the table of {@code -C}. */
  private static final Pattern NO_CALL =
      Pattern.compile(
          "(---|>|\\||\\* \\d+ bytes|\\[ Process|\\S*strace: |% time|\\d*\\.?\\d+ +[\\d.]* *\\w+("
              + " +\\w+)*$|$).*");

  /** A call that is unfinished, and the place that is kept for it among the events. */
  private record Begun(String text, int place) {}

  final Map<String, Integer> leftOut = new TreeMap<>();

  /** Where the first process started, if the log shows it. */
  @Nullable PathName workingDirectory;

  private final Map<Integer, Begun> begun = new HashMap<>();
  private List<@Nullable Event> events = new ArrayList<>();
  private boolean hasChangedDirectory;
  private long characters;
  private int calls;

  /** The events in the order in which they took effect. {@code pid} is for lines that have none. */
  List<Event> read(String name, InputStream in, int pid) throws IOException, ScriptException {
    events = new ArrayList<>();
    begun.clear();
    BufferedReader lines = new BufferedReader(decoded(in));
    String start = "";
    int number = 0;
    for (String line = lines.readLine(); line != null; ) {
      String following = lines.readLine();
      number++;
      // On standard error, strace's own notices can come in the middle of a line.
      Matcher notice = NOTICE.matcher(line);
      if (line.contains("strace: Process ") && notice.find()) {
        start += line.substring(0, notice.start());
      } else {
        try {
          accept(name, number, start + line, pid);
        } catch (Syntax.Damaged e) {
          String hint =
              following == null
                  ? "; if strace was cut off there, delete that last line"
                  : "; if the program's own output is mixed in, run strace with -o LOG";
          throw new ScriptException(name, number, 1, e.getMessage() + hint);
        }
        start = "";
      }
      if (calls > MOST_CALLS || characters > MOST_CHARACTERS) {
        throw new ScriptException(
            name,
            number,
            1,
            "the log passes the limit of "
                + MOST_CALLS
                + " calls on files, or "
                + (MOST_CHARACTERS >> 20)
                + " MiB of them; trace a shorter run");
      }
      line = following;
    }
    return events.stream().flatMap(Stream::ofNullable).toList();
  }

  /** strace writes ASCII, which a shell or an editor may have saved otherwise. */
  static Reader decoded(InputStream raw) throws IOException {
    InputStream in = new BufferedInputStream(raw);
    in.mark(3);
    String first = HexFormat.of().formatHex(in.readNBytes(3));
    in.reset();
    in.skipNBytes(first.equals("efbbbf") ? 3 : 0);
    Charset charset =
        first.matches("(fffe|feff).*")
            ? StandardCharsets.UTF_16
            : first.matches("..00.*")
                ? StandardCharsets.UTF_16LE
                : first.startsWith("00") ? StandardCharsets.UTF_16BE : ISO_8859_1;
    return new InputStreamReader(in, charset);
  }

  private void accept(String file, int number, String line, int usualPid) {
    Matcher prefix = PREFIX.matcher(line);
    String rest = line.substring(prefix.lookingAt() ? prefix.end() : 0).stripTrailing();
    String written =
        prefix.group("bracketed") != null ? prefix.group("bracketed") : prefix.group("bare");
    int pid = written == null ? usualPid : Integer.parseInt(written);
    double time = seconds(prefix.group("clock"));
    Matcher resumed = RESUMED.matcher(rest);
    if (resumed.lookingAt()) {
      // On standard error a line has a pid only while there are several, and exec can change it.
      Integer owner =
          Stream.of(pid, usualPid)
              .filter(begun::containsKey)
              .findFirst()
              .orElse(
                  written == null || rest.contains("execve")
                      ? begun.keySet().stream().findFirst().orElse(null)
                      : null);
      if (owner == null) {
        throw new Syntax.Damaged("this call is resumed, but its beginning is not in the log");
      }
      Begun first = requireNonNull(begun.remove(owner));
      finish(
          file,
          number,
          pid == usualPid ? owner : pid,
          time,
          first.text + rest.substring(resumed.end()),
          first);
    } else if (rest.startsWith("+++")) {
      if (!rest.contains("superseded")) {
        keep(new Event(file, number, pid, time, Event.EXITED, List.of(), 0, ""), null);
      }
    } else if (CALL.matcher(rest).lookingAt()) {
      Matcher unfinished = UNFINISHED.matcher(rest);
      if (rest.endsWith("...>") && unfinished.find()) {
        boolean needsPlace = Vocabulary.actsAtItsStart(rest.substring(0, rest.indexOf('(')));
        begun.put(
            pid, new Begun(rest.substring(0, unfinished.start()), needsPlace ? events.size() : -1));
        if (needsPlace) {
          events.add(null);
        }
      } else {
        finish(file, number, pid, time, rest, null);
      }
    } else if (!NO_CALL.matcher(rest).matches()) {
      throw new Syntax.Damaged("this is no line of strace: " + Syntax.quoted(rest));
    }
  }

  private static double seconds(@Nullable String clock) {
    double seconds = 0;
    for (String part : clock == null ? new String[0] : clock.split(":", -1)) {
      seconds = 60 * seconds + Double.parseDouble(part);
    }
    return seconds;
  }

  private void finish(
      String file, int number, int pid, double time, String text, @Nullable Begun start) {
    String name = text.substring(0, text.indexOf('('));
    if (!Vocabulary.isWanted(name, text)) {
      if (!text.contains("= ")) {
        throw new Syntax.Damaged("the call has no result");
      }
      // A bound, since a damaged log could have any number of names.
      leftOut.merge(
          leftOut.size() < 1000 || leftOut.containsKey(name) ? name : "others", 1, Integer::sum);
      return;
    }
    Syntax.Arguments arguments = Syntax.arguments(text, name.length() + 1);
    Matcher result = RESULT.matcher(text).region(arguments.end(), text.length());
    if (!result.lookingAt()) {
      throw new Syntax.Damaged("the call has no result");
    }
    boolean hasReturned = !result.group(1).equals("?");
    if (!hasReturned && !name.startsWith("exit")) {
      // It was restarted, and comes again, or its process ended in it.
      return;
    }
    Event event =
        new Event(
            file,
            number,
            pid,
            time,
            name,
            arguments.list(),
            hasReturned ? Syntax.number(result.group(1)) : 0,
            Objects.requireNonNullElse(result.group(2), ""));
    noteDirectory(event, text);
    characters += text.length();
    keep(event, event.failed() ? null : start);
  }

  private void noteDirectory(Event event, String text) {
    if (workingDirectory == null && !hasChangedDirectory) {
      Matcher shown = WORKING_DIRECTORY.matcher(text);
      if (shown.find()) {
        workingDirectory = PathName.of(Syntax.unescape(shown.group(1)));
      } else if (event.name().equals("getcwd") && !event.failed()) {
        workingDirectory = event.path(0);
      }
    }
    hasChangedDirectory |= event.name().endsWith("chdir") && !event.failed();
  }

  private void keep(Event event, @Nullable Begun start) {
    calls++;
    if (start != null && start.place >= 0) {
      events.set(start.place, event);
    } else {
      events.add(event);
    }
  }
}
