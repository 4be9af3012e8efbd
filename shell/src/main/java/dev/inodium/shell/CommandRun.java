package dev.inodium.shell;

import dev.inodium.libc.FileStream;
import dev.inodium.libc.Libc;
import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One run of a command: its process, its arguments, its output and its exit status. */
final class CommandRun {
  /** The code of a command. */
  interface Body {
    void run(CommandRun program) throws ErrnoException;
  }

  /** What a command does to one operand. */
  interface Operation {
    void on(String operand) throws ErrnoException;
  }

  /** Ends the command, with a message. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(String message) {
      super(message, null, false, false);
    }
  }

  /** Output that cannot be written ends a command, whichever operand it is at. */
  private static final class WriteError extends RuntimeException {
    private static final long serialVersionUID = 1;

    WriteError(ErrnoException cause) {
      super("write error: " + cause.errno().message(), null, false, false);
    }
  }

  /** The option under which chmod finds a mode such as -w. */
  static final char MODE_AS_OPTION = '-';

  final Libc libc;
  final UnixProcess process;
  final Job job;
  final List<String> operands = new ArrayList<>();
  int status;
  private final Command command;
  private final Map<Character, String> options = new HashMap<>();
  private final Map<Integer, Optional<String>> users = new HashMap<>();
  private final Map<Integer, Optional<String>> groups = new HashMap<>();

  CommandRun(Job job, Libc libc, Command command) {
    this.job = job;
    this.libc = libc;
    this.process = libc.process();
    this.command = command;
  }

  /** Runs the command, and returns its exit status. */
  int run(List<String> arguments, Body body) {
    try {
      if (arguments.equals(List.of("--help")) && !command.name().equals("echo")) {
        print("usage: " + command.usage() + "\n");
      } else {
        parse(arguments);
        body.run(this);
      }
      flush();
    } catch (Failure | WriteError e) {
      fail(String.valueOf(e.getMessage()));
    } catch (ErrnoException e) {
      fail(e.errno().message());
    }
    return status;
  }

  /** As GNU getopt: options may follow operands, and -- ends them. */
  private void parse(List<String> arguments) {
    String letters = command.options();
    boolean ended = letters.equals(Command.OWN_OPTIONS);
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (ended || !word.matches("(?s)-.+")) {
        operands.add(word);
      } else if (command.name().equals("chmod") && word.matches("-[rwxXstugo0-7].*")) {
        options.merge(MODE_AS_OPTION, word, (first, second) -> first + "," + second);
      } else if (word.equals("--")) {
        ended = true;
      } else if (word.startsWith("--")) {
        throw misuse("unrecognized option " + quoted(word));
      } else if (letters.contains("n:") && word.matches("-\\d+")) {
        set('n', word.substring(1));
      } else {
        parseLetters(word, rest);
      }
    }
  }

  private void parseLetters(String word, Iterator<String> rest) {
    for (int i = 1; i < word.length(); i++) {
      char letter = word.charAt(i);
      if (letter == ':' || command.options().indexOf(letter) < 0) {
        throw misuse("invalid option -- '" + letter + "'");
      }
      if (command.options().contains(letter + ":")) {
        if (i + 1 == word.length() && !rest.hasNext()) {
          throw misuse("option requires an argument -- '" + letter + "'");
        }
        set(letter, i + 1 < word.length() ? word.substring(i + 1) : rest.next());
        return;
      }
      set(letter, "");
    }
  }

  private void set(char option, String value) {
    command.rivalsOf(option).chars().forEach(rival -> options.remove((char) rival));
    options.put(option, value);
  }

  boolean has(char option) {
    return options.containsKey(option);
  }

  Optional<String> value(char option) {
    return Optional.ofNullable(options.get(option));
  }

  List<String> operandsOr(String fallback) {
    return operands.isEmpty() ? List.of(fallback) : operands;
  }

  Failure misuse(String problem) {
    return new Failure(problem + "\nusage: " + command.usage());
  }

  List<String> requiredOperands() {
    if (operands.isEmpty()) {
      throw misuse("missing operand");
    }
    return operands;
  }

  /** Takes the operand that comes before the files. */
  String takeFirstOperand() {
    if (requiredOperands().size() < 2) {
      throw misuse("missing operand after " + quoted(operands.get(0)));
    }
    return operands.remove(0);
  }

  /**
   * Does it to each operand, going on past failures, which it reports as in "cannot remove 'x':
   * ...".
   */
  void each(String failure, Operation operation) {
    requiredOperands()
        .forEach(operand -> attempt(failure + " " + quoted(operand), operand, operation));
  }

  boolean attempt(String failure, String operand, Operation operation) {
    try {
      operation.on(operand);
      return true;
    } catch (ErrnoException e) {
      fail(failure, e);
      return false;
    }
  }

  void print(String octets) {
    print(ByteStrings.toBytes(octets));
  }

  void print(Bytes data) {
    try {
      writeAll(libc, data, libc.stdout());
    } catch (ErrnoException e) {
      throw new WriteError(e);
    }
  }

  void flush() {
    try {
      libc.fflush(libc.stdout());
    } catch (ErrnoException e) {
      throw new WriteError(e);
    }
  }

  void fail(String what, ErrnoException cause) {
    fail(what + ": " + cause.errno().message());
  }

  void fail(String message) {
    status = Math.max(status, command.failureStatus());
    tell(libc, command.name() + ": " + message);
  }

  /** As error(3): what standard output holds goes first. */
  static void tell(Libc libc, String message) {
    for (FileStream stream : List.of(libc.stdout(), libc.stderr())) {
      try {
        libc.fwrite(
            stream.equals(libc.stderr()) ? ByteStrings.toBytes(message + "\n") : Bytes.EMPTY,
            stream);
        libc.fflush(stream);
      } catch (ErrnoException e) {
        // There is nowhere left to say so.
      }
    }
  }

  Stat stat(String path, boolean follow) throws ErrnoException {
    return FileLookup.stat(libc, path, follow);
  }

  Optional<Stat> status(String path, boolean follow) {
    return FileLookup.status(libc, path, follow);
  }

  String readlink(String path) throws ErrnoException {
    return ByteStrings.of(process.readlink(ByteStrings.toPath(path)));
  }

  /** The mask, which can only be read by setting it. */
  int umask() throws ErrnoException {
    Mode mask = process.umask(0);
    process.umask(mask);
    return mask.bits();
  }

  Optional<String> userName(int uid) {
    return users.computeIfAbsent(
        uid,
        id -> {
          try {
            return libc.getpwuid(id).map(user -> ByteStrings.of(user.name()));
          } catch (ErrnoException e) {
            return Optional.empty();
          }
        });
  }

  Optional<String> groupName(int gid) {
    return groups.computeIfAbsent(
        gid,
        id -> {
          try {
            return libc.getgrgid(id).map(group -> ByteStrings.of(group.name()));
          } catch (ErrnoException e) {
            return Optional.empty();
          }
        });
  }

  /** A name in a message, in the quotes that would give it back to a shell. */
  static String quoted(String name) {
    if (name.contains("'") && name.matches("[^\"$`\\\\!\\p{Cntrl}]*")) {
      return '"' + name + '"';
    }
    String quoted =
        Pattern.compile("\\p{Cntrl}")
            .matcher(name.replace("'", "'\\''"))
            .replaceAll(
                control ->
                    Matcher.quoteReplacement(
                        "'$'"
                            + switch (control.group()) {
                              case "\n" -> "\\n";
                              case "\t" -> "\\t";
                              default -> String.format("\\%03o", (int) control.group().charAt(0));
                            }
                            + "''"));
    return "'" + quoted + "'";
  }

  /** As {@link #quoted}, but only if it needs quotes. */
  static String shown(String name) {
    return name.matches("[\\w./+,@%\\x80-\\xff-]+") ? name : quoted(name);
  }

  /** As fwrite, but a failure is thrown also when some of the bytes were taken. */
  static void writeAll(Libc libc, Bytes data, FileStream stream) throws ErrnoException {
    libc.clearerr(stream);
    libc.fwrite(data, stream);
    if (libc.ferror(stream)) {
      throw libc.errno().orElseThrow().because("").in("fwrite");
    }
  }
}
