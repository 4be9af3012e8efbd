package dev.inodium.shell;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.shell.explain.Escaping;
import dev.inodium.shell.text.PipedLines;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes one line after another: a call, a command, or a request to the shell itself. */
public final class Shell {
  /** What the shell itself answers, with the help for each. */
  static final SortedMap<String, String> REQUESTS =
      new TreeMap<>(
          Map.of(
              "calls", "calls             the calls that the last line made",
              "help",
                  "help [NAME]       this list, or how a call or command is written; 'help calls'"
                      + " lists the calls",
              "save",
                  "save [-f] FILE    write every call so far as a script, outside the emulator; -"
                      + " prints it",
              "tables",
                  "tables [-a]       descriptors, open file descriptions, and the open (or all)"
                      + " inodes",
              "trace", "trace LINE        run the line, and then show its calls",
              "undo", "undo [N]          take back the last line, or the last N",
              "why", "why               why the last line's failed calls failed"));

  private static final Pattern CALL =
      Pattern.compile(
          "\\s*(\\[|==>|\\w+\\s*\\(|//(\\s|$)|/\\*\\s|(\\w+\\s+){0,3}\\w+\\s*=\\s*\\w+\\s*\\(|(int|char|long|struct|\\w+_t)\\s.*;)");
  private static final int MISUNDERSTOOD = 2;

  /** A line that made calls, and the state before it. */
  private record Entry(String text, int firstCall, ShellState login) {}

  private final Screen screen;
  private final List<Entry> history = new ArrayList<>();
  private final Set<Path> saved = new HashSet<>();
  private RecordedKernel machine;
  private ShellState login = ShellState.FIRST;
  private @Nullable Supplier<Bytes> keyboard;
  private int lineNumber;
  private boolean ended;
  private boolean misunderstood;

  /**
   * A shell on a fresh kernel, which has the standard layout unless it is to start empty as scripts
   * do.
   */
  public Shell(PrintWriter out, PrintWriter err, boolean empty) {
    screen = new Screen(out, err);
    machine = new RecordedKernel(SystemConfig.SCRIPT.withStandardLayout(!empty));
  }

  /** Takes lines from a file or pipe, without prompts, and returns the exit status. */
  public int read(InputStream in) throws IOException {
    PipedLines lines = new PipedLines(in);
    for (String line = lines.next(); line != null; line = ended ? null : lines.next()) {
      accept(line);
    }
    return misunderstood ? MISUNDERSTOOD : login.status();
  }

  /** Talks to a person at the terminal, and returns the exit status. */
  public int interact(org.jline.terminal.Terminal terminal) {
    Prompt prompt = new Prompt(terminal, new Completion(() -> machine.tables(), () -> login.pid()));
    keyboard = prompt::readInput;
    screen.print("Inodium. Type a command such as ls -l, a call such as dup(1), or help.");
    screen.flush(true);
    for (String line = prompt.read(prompt());
        line != null || login.outer() != null;
        line = prompt.read(prompt())) {
      // Ctrl-D leaves a shell that su started.
      accept(line == null ? "exit" : line);
      if (ended || (line == null && login.status() == MISUNDERSTOOD)) {
        break;
      }
    }
    return login.status();
  }

  private String prompt() {
    try {
      UnixProcess process = machine.unrecorded(login.pid());
      return "inodium:"
          + Escaping.readable(process.getcwd())
          + (process.getresuid().effective() == 0 ? "# " : "$ ");
    } catch (ErrnoException | IllegalStateException e) {
      return "inodium> ";
    }
  }

  private void accept(String line) {
    lineNumber++;
    try {
      dispatch(line.replaceFirst("^\ufeff", ""));
    } catch (LineRefused e) {
      reject(place() + ": " + e.getMessage());
    } catch (ScriptException e) {
      reject(keyboard == null ? String.valueOf(e.getMessage()) : "inodium: " + e.problem());
    }
    ended |= !screen.flush(keyboard != null);
  }

  private String place() {
    return keyboard == null ? "<stdin>:" + lineNumber : "inodium";
  }

  private void reject(String message) {
    screen.complain(message);
    misunderstood = true;
    login = login.withStatus(MISUNDERSTOOD);
  }

  private void dispatch(String line) throws ScriptException {
    if (!PipedLines.isReadable(line)) {
      throw new LineRefused("the line is not valid Unicode; save the file as UTF-8");
    }
    String[] words = line.strip().split("\\s+", 2);
    if (words[0].equals("trace") && words.length == 2) {
      int before = machine.record().size();
      run(words[1]);
      screen.flush(true);
      callsFrom(before).forEach(made -> screen.print(made.line()));
    } else if (REQUESTS.containsKey(words[0])) {
      request(words[0], arguments(words[0], line));
      login = login.withStatus(0);
    } else {
      run(line);
    }
  }

  static LineRefused notAlone(String request) {
    return new LineRefused(
        request
            + " is a request to the shell itself, and must begin a line of its own, without pipes"
            + " or redirections");
  }

  private static List<String> arguments(String request, String line) {
    List<CommandLineParser.Pipeline> parsed = CommandLineParser.parse(ByteStrings.of(line));
    CommandLineParser.Simple first = parsed.get(0).stages().get(0);
    if (parsed.size() > 1 || parsed.get(0).stages().size() > 1 || !first.redirections().isEmpty()) {
      throw notAlone(request);
    }
    return first.words().stream()
        .skip(1)
        .map(word -> ByteStrings.toText(Glob.unescape(word.pattern())))
        .toList();
  }

  /** Runs a call or a command line, all or nothing. */
  private void run(String line) throws ScriptException {
    boolean isCall = CALL.matcher(line).lookingAt();
    Entry entry = new Entry(line.strip(), machine.record().size(), login);
    try {
      if (isCall) {
        call(line);
      } else {
        commands(line);
      }
    } catch (LineRefused e) {
      restore(entry);
      throw e;
    }
    if (machine.record().size() > entry.firstCall() || entry.text().startsWith("#")) {
      history.add(entry);
    }
    while (!machine.isAlive(login.pid()) && login.outer() != null) {
      login = login.outer();
    }
  }

  private void restore(Entry entry) {
    machine.rewind(entry.firstCall());
    login = entry.login();
  }

  private void call(String line) throws ScriptException {
    if (!(Script.parseLine("<stdin>", lineNumber, line, machine.variables())
        instanceof Script.Statement statement)) {
      return;
    }
    statement.warning().ifPresent(warning -> screen.complain(place() + ": warning: " + warning));
    Step step =
        statement.text().startsWith("[")
            ? statement.step()
            : new Step(login.pid(), statement.step().call());
    login = login.withStatus(0);
    if (step.call().name().equals("boot")) {
      if (!machine.record().isEmpty()) {
        throw new LineRefused("boot() sets the starting state; make it the first call");
      }
      try {
        machine = new RecordedKernel(step.call().argument(0, SystemConfig.class));
      } catch (IllegalArgumentException e) {
        throw new LineRefused(String.valueOf(e.getMessage()));
      }
      screen.print(statement.text() + " = 0");
      return;
    }
    RecordedKernel.Made made =
        machine.perform(
            step,
            step.equals(statement.step())
                ? statement.text()
                : "[pid " + step.pid() + "] " + statement.text());
    if (keyboard != null) {
      Job.showIfWritten(machine, screen, step, made.result());
      screen.flush(true);
    }
    screen.print(keyboard == null ? made.line() : explained(made));
  }

  private static String explained(RecordedKernel.Made made) {
    return made.line()
        + (made.result() instanceof Result.Failure failure
            ? "\n  " + failure.errno().message() + ": " + failure.reason()
            : "");
  }

  private void commands(String line) {
    List<CommandLineParser.Pipeline> list = CommandLineParser.parse(ByteStrings.of(line));
    Job job = new Job(machine, screen, keyboard);
    Interpreter interpreter = new Interpreter(job, login);
    try {
      interpreter.run(list);
    } catch (RuntimeException | Error e) {
      job.turns.abandon(e);
      throw e;
    }
    login = interpreter.login();
    ended = interpreter.hasExited();
  }

  private List<RecordedKernel.Made> callsFrom(int first) {
    return machine.record().subList(first, machine.record().size());
  }

  private List<RecordedKernel.Made> lastCalls() {
    return callsFrom(
        history.stream()
            .mapToInt(Entry::firstCall)
            .filter(first -> first < machine.record().size())
            .max()
            .orElse(0));
  }

  private void request(String name, List<String> arguments) {
    String given = String.join(" ", arguments);
    if (name.equals("calls") && given.isEmpty()) {
      lastCalls().forEach(made -> screen.print(made.line()));
    } else if (name.equals("why") && given.isEmpty()) {
      why();
    } else if (name.equals("tables") && given.matches("(-a)?")) {
      TableText.of(machine.tables(), !given.isEmpty()).forEach(screen::print);
    } else if (name.equals("undo") && given.matches("([1-9]\\d{0,8})?")) {
      undo(given.isEmpty() ? 1 : Integer.parseInt(given));
    } else if (name.equals("save") && isFileToSave(arguments)) {
      save(arguments.get(arguments.size() - 1), arguments.size() == 2);
    } else if (name.equals("help")) {
      help(given);
    } else {
      throw new LineRefused("usage: " + REQUESTS.get(name));
    }
  }

  /** A name that looks like an option is a mistake; ./-x names such a file. */
  private static boolean isFileToSave(List<String> arguments) {
    int file = arguments.indexOf("-f") == 0 ? 1 : 0;
    return arguments.size() == file + 1 && !arguments.get(file).matches("(?s)-.+");
  }

  private void why() {
    List<RecordedKernel.Made> failed =
        lastCalls().stream().filter(made -> made.result() instanceof Result.Failure).toList();
    screen.print(
        failed.isEmpty()
            ? "No call of the last line failed."
            : failed.stream().map(Shell::explained).collect(Collectors.joining("\n")));
  }

  private void undo(int count) {
    List<Entry> lines = history.stream().filter(entry -> !entry.text().startsWith("#")).toList();
    if (count > lines.size()) {
      throw new LineRefused(
          lines.isEmpty()
              ? "there is nothing to undo"
              : "there are only " + lines.size() + " lines to undo");
    }
    Entry earliest = lines.get(lines.size() - count);
    history.subList(history.lastIndexOf(earliest), history.size()).clear();
    restore(earliest);
    if (keyboard != null) {
      lines
          .subList(lines.size() - count, lines.size())
          .forEach(entry -> screen.print("undone: " + entry.text()));
    }
  }

  /** Every call with its result; a command is a comment above the calls that it made. */
  private String script() {
    StringBuilder script =
        new StringBuilder(
            machine.config().equals(SystemConfig.SCRIPT)
                ? ""
                : Call.of("boot", machine.config()) + " = 0\n");
    for (int i = 0; i < history.size(); i++) {
      Entry entry = history.get(i);
      if (!CALL.matcher(entry.text()).lookingAt()) {
        script
            .append(entry.text().startsWith("#") ? "" : "# $ ")
            .append(entry.text().replaceAll("\\R", " "))
            .append('\n');
      }
      machine
          .record()
          .subList(
              entry.firstCall(),
              i + 1 < history.size() ? history.get(i + 1).firstCall() : machine.record().size())
          .forEach(made -> script.append(made.line()).append('\n'));
    }
    return script.toString();
  }

  private void save(String file, boolean replaces) {
    if (file.equals("-")) {
      script().lines().forEach(screen::print);
      return;
    }
    try {
      Path path = Path.of(file).toAbsolutePath();
      if (!replaces && !saved.contains(path) && Files.exists(path)) {
        throw new LineRefused(file + " exists; 'save -f' replaces it");
      }
      Files.writeString(path, script());
      saved.add(path);
      if (keyboard != null) {
        screen.print("saved " + path);
      }
    } catch (IOException e) {
      throw new LineRefused("cannot write " + file + ": " + Words.cause(e));
    } catch (InvalidPathException e) {
      throw new LineRefused("cannot write " + file + ": " + e.getReason());
    }
  }

  private void help(String topic) {
    List<String> lines = new ArrayList<>();
    if (topic.isEmpty()) {
      lines.add("Commands, with quotes, * ? [ ], < > >> 2>&1, | ; && || and $?:");
      Command.ALL.values().forEach(command -> lines.add("  " + command.usage()));
      lines.add(
"""
Calls, as in scripts:
  open("/f", O_RDWR|O_CREAT, 0644)
  [pid 2] write(3, "text")
The shell itself:\
""");
      REQUESTS.values().forEach(request -> lines.add("  " + request));
    } else {
      Stream.ofNullable(Command.ALL.get(topic)).map(Command::usage).forEach(lines::add);
      Stream.ofNullable(REQUESTS.get(topic)).forEach(lines::add);
      Call.usages().values().stream()
          .filter(usage -> topic.equals("calls") || usage.startsWith(topic + "("))
          .forEach(lines::add);
    }
    if (lines.isEmpty()) {
      throw new LineRefused("there is no call or command " + topic + "; 'help' lists them");
    }
    lines.forEach(screen::print);
  }
}
