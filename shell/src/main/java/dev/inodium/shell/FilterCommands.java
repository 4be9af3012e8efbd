package dev.inodium.shell;

import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.libc.FileStream;
import dev.inodium.libc.Libc;
import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.io.ByteArrayOutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The commands that move bytes: echo, cat, tee, head and tail. */
final class FilterCommands {
  private static final int CHUNK = 64 * 1024;
  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\\\(?:([abefnrtv\\\\])|(?:0([0-7]{0,3})|([1-7][0-7]{0,2}))|x(\\p{XDigit}{1,2})|c.*)",
          Pattern.DOTALL);
  private static final Pattern COUNT = Pattern.compile("([-+]?)(\\d{1,18})(?:([kKMG])(i?B)?)?");

  /** Reads one input of a command. */
  private interface Reader {
    void read(int fd, String name) throws ErrnoException;
  }

  /** Takes a piece of a file. */
  interface Sink {
    void accept(Bytes data) throws ErrnoException;
  }

  /** The argument of -c or -n. */
  private record Count(String sign, long amount, boolean ofLines) {}

  private FilterCommands() {}

  static void echo(CommandRun program) {
    List<String> words = program.operands;
    boolean newline = true;
    boolean escapes = false;
    while (!words.isEmpty() && words.get(0).matches("-[neE]+")) {
      String letters = words.remove(0);
      newline &= !letters.contains("n");
      escapes =
          letters.matches("-n+") ? escapes : letters.lastIndexOf('e') > letters.lastIndexOf('E');
    }
    String text = String.join(" ", words) + (newline ? "\n" : "");
    program.print(
        !escapes
            ? text
            : ESCAPE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(unescape(found))));
  }

  private static String unescape(java.util.regex.MatchResult found) {
    if (found.group(1) != null) {
      return String.valueOf(
          "\007\b\033\f\n\r\t\013\\".charAt("abefnrtv\\".indexOf(found.group(1))));
    }
    for (int group = 2; group <= 4; group++) {
      if (found.group(group) != null) {
        return String.valueOf(
            (char) (Integer.parseInt("0" + found.group(group), group == 4 ? 16 : 8) & 0xff));
      }
    }
    return "";
  }

  /** Passes on each piece as it is read, to the end. */
  static void pump(UnixProcess process, int fd, Sink sink) throws ErrnoException {
    for (Bytes data = process.read(fd, CHUNK); !data.isEmpty(); data = process.read(fd, CHUNK)) {
      sink.accept(data);
    }
  }

  private static void eachInput(
      CommandRun program,
      UnaryOperator<String> cannotOpen,
      UnaryOperator<String> cannotRead,
      Reader reader) {
    for (String operand : program.operandsOr("-")) {
      program.attempt(
          cannotOpen.apply(operand),
          operand,
          name -> {
            int fd =
                name.equals("-")
                    ? 0
                    : program.process.open(ByteStrings.toPath(name), O_RDONLY, Mode.of(0));
            program.attempt(cannotRead.apply(name), name, unused -> reader.read(fd, name));
            if (!name.equals("-")) {
              program.process.close(fd);
            }
          });
    }
  }

  static void cat(CommandRun program) throws ErrnoException {
    Stat output = program.process.fstat(1);
    program.libc.setbuf(program.libc.stdout(), false);
    eachInput(
        program,
        CommandRun::shown,
        CommandRun::shown,
        (fd, name) -> {
          Stat input = program.process.fstat(fd);
          if (input.type() == FileType.REGULAR
              && input.isSameFile(output)
              && program.process.lseek(fd, 0, SEEK_CUR) < input.size()) {
            program.fail(CommandRun.shown(name) + ": input file is output file");
          } else {
            pump(program.process, fd, program::print);
          }
        });
  }

  static void tee(CommandRun program) throws ErrnoException {
    Libc libc = program.libc;
    Map<FileStream, String> outputs = new LinkedHashMap<>(Map.of(libc.stdout(), "standard output"));
    for (String operand : program.operands) {
      program.attempt(
          CommandRun.shown(operand),
          operand,
          name ->
              outputs.put(
                  libc.fopen(ByteStrings.toPath(name), program.has('a') ? "a" : "w"), name));
    }
    for (FileStream output : outputs.keySet()) {
      libc.setbuf(output, false);
    }
    Sink toAll =
        data ->
            outputs
                .entrySet()
                .removeIf(
                    output ->
                        !program.attempt(
                            CommandRun.shown(output.getValue()),
                            "",
                            unused -> CommandRun.writeAll(libc, data, output.getKey())));
    try {
      pump(program.process, 0, toAll);
    } catch (ErrnoException e) {
      program.fail("read error", e);
    }
  }

  static void head(CommandRun program) {
    Count count = count(program);
    eachPart(
        program,
        (fd, name) -> {
          if (count.sign().equals("-")) {
            Bytes all = readAll(program, fd);
            program.print(all.slice(0, startOfLast(all, count)));
            return;
          }
          // Reading no more than is wanted leaves the rest to whoever shares the description.
          for (long left = count.amount(); left > 0; ) {
            Bytes data =
                program.process.read(fd, count.ofLines() ? CHUNK : (int) Math.min(CHUNK, left));
            int wanted = endOfFirst(data, left, count.ofLines());
            program.print(data.slice(0, wanted));
            left =
                data.isEmpty()
                    ? 0
                    : left
                        - (count.ofLines()
                            ? ByteStrings.of(data).chars().filter(c -> c == '\n').count()
                            : wanted);
            if (wanted < data.length()) {
              Call.of("lseek", fd, (long) wanted - data.length(), SEEK_CUR).invoke(program.process);
            }
          }
        });
  }

  static void tail(CommandRun program) {
    Count count = count(program);
    eachPart(
        program,
        (fd, name) -> {
          Stat stat = program.process.fstat(fd);
          if (stat.type() == FileType.REGULAR && !count.ofLines() && !count.sign().equals("+")) {
            program.process.lseek(
                fd,
                Math.max(program.process.lseek(fd, 0, SEEK_CUR), stat.size() - count.amount()),
                SEEK_SET);
          }
          Bytes all = readAll(program, fd);
          program.print(
              all.slice(
                  count.sign().equals("+")
                      ? endOfFirst(all, Math.max(0, count.amount() - 1), count.ofLines())
                      : startOfLast(all, count),
                  all.length()));
        });
  }

  private static void eachPart(CommandRun program, Reader reader) {
    AtomicBoolean later = new AtomicBoolean();
    eachInput(
        program,
        name -> "cannot open " + CommandRun.quoted(name) + " for reading",
        name -> "error reading " + CommandRun.quoted(name),
        (fd, name) -> {
          if (program.operands.size() > 1) {
            program.print(
                (later.getAndSet(true) ? "\n" : "")
                    + "==> "
                    + (name.equals("-") ? "standard input" : name)
                    + " <==\n");
          }
          reader.read(fd, name);
        });
  }

  private static Count count(CommandRun program) {
    String written = program.value('c').or(() -> program.value('n')).orElse("10");
    Matcher count = COUNT.matcher(written);
    if (!count.matches()) {
      throw new CommandRun.Failure(
          "invalid number of "
              + (program.has('c') ? "bytes" : "lines")
              + ": "
              + CommandRun.quoted(written));
    }
    int power =
        count.group(3) == null ? 0 : 1 + "KMG".indexOf(count.group(3).toUpperCase(Locale.ROOT));
    long unit = (long) Math.pow("B".equals(count.group(4)) ? 1000 : 1024, power);
    return new Count(
        count.group(1),
        Math.min(Long.parseLong(count.group(2)), Long.MAX_VALUE / unit) * unit,
        !program.has('c'));
  }

  private static Bytes readAll(CommandRun program, int fd) throws ErrnoException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    pump(program.process, fd, data -> all.writeBytes(data.toByteArray()));
    return Bytes.copyOf(all.toByteArray());
  }

  private static int endOfFirst(Bytes data, long amount, boolean ofLines) {
    int end = 0;
    for (long left = amount; left > 0 && end < data.length(); end++) {
      left -= !ofLines || data.byteAt(end) == '\n' ? 1 : 0;
    }
    return end;
  }

  private static int startOfLast(Bytes data, Count count) {
    int start = data.length();
    for (long left = count.amount(); left > 0 && start > 0; start--) {
      left -= !count.ofLines() || (start > 1 && data.byteAt(start - 2) == '\n') ? 1 : 0;
    }
    return start;
  }
}
