package dev.inodium.shell;

import dev.inodium.kernel.tools.tables.Tables;
import dev.inodium.kernel.tools.tables.Tables.NameRow;
import dev.inodium.shell.explain.Escaping;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.LockType;
import dev.inodium.vfs.LockfCommand;
import dev.inodium.vfs.Resource;
import dev.inodium.vfs.Whence;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.script.ScriptFlags;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/**
 * Completes commands, calls, constants, options and paths. Paths come from a picture of the tree,
 * since reading a directory would change its access time.
 */
final class Completion implements Parser, Completer {
  private static final Pattern IN_CALL = Pattern.compile("\\s*(\\[[^]]*]\\s*)?(trace\\s+)?\\w+\\(");
  private static final Pattern AT_COMMAND =
      Pattern.compile("(?:^\\s*(?:trace\\s|help\\s|\\[[^]]*])?|[;|&])\\s*$");
  private static final String NEEDS_BACKSLASH = "[\\s'\"\\\\;|&<>()*?\\[$`#]";
  private static final int MOST_LINKS = 40;

  private final Supplier<Tables> tables;
  private final IntSupplier pid;

  /**
   * A line, and where the word at the cursor starts. JLine is told that it needs no quoting, since
   * that differs between calls and commands.
   */
  private record Line(String line, int cursor, int start, boolean isQuoted)
      implements CompletingParsedLine {
    @Override
    public String word() {
      return line.substring(start, cursor);
    }

    @Override
    public int wordCursor() {
      return cursor - start;
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word());
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return wordCursor();
    }

    @Override
    public int rawWordLength() {
      return wordCursor();
    }
  }

  Completion(Supplier<Tables> tables, IntSupplier pid) {
    this.tables = tables;
    this.pid = pid;
  }

  @Override
  public ParsedLine parse(String line, int cursor, ParseContext context) {
    String breaks = IN_CALL.matcher(line).lookingAt() ? " \t(,|{[=]" : " \t;|&<>]";
    int start = 0;
    char quote = 0;
    for (int i = 0; i < cursor; i++) {
      char c = line.charAt(i);
      if (c == '\\') {
        i++;
      } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
        quote = quote == 0 ? c : 0;
        start = i + 1;
      } else if (quote == 0 && breaks.indexOf(c) >= 0) {
        start = i + 1;
      }
    }
    return new Line(line, cursor, start, quote != 0);
  }

  @Override
  public boolean isEscapeChar(char c) {
    return false;
  }

  @Override
  public void complete(LineReader reader, ParsedLine parsed, List<Candidate> candidates) {
    Line line = (Line) parse(parsed.line(), parsed.cursor(), ParseContext.COMPLETE);
    String before = line.line().substring(0, line.start());
    Stream<Candidate> found;
    if (line.isQuoted()) {
      found = paths(line.word(), true);
    } else if (IN_CALL.matcher(before).lookingAt()) {
      found = constants().map(name -> candidate(name, false));
    } else if (AT_COMMAND.matcher(before).find()) {
      found =
          Stream.concat(
              Stream.concat(Command.ALL.keySet().stream(), Shell.REQUESTS.keySet().stream())
                  .map(name -> candidate(name, true)),
              Call.usages().values().stream()
                  .map(usage -> usage.substring(0, usage.indexOf('(') + 1))
                  .distinct()
                  .map(name -> candidate(name, false)));
    } else if (line.word().startsWith("-")) {
      Command command =
          Command.ALL.get(before.replaceFirst("^(.*[;|&]|\\s*trace\\s)?\\s*(\\S*).*", "$2"));
      found =
          command == null
              ? Stream.empty()
              : options(command).map(option -> candidate(option, true));
    } else {
      found = paths(Glob.unescape(line.word()), false);
    }
    found.filter(candidate -> candidate.value().startsWith(line.word())).forEach(candidates::add);
  }

  private static Candidate candidate(String value, boolean endsWord) {
    return new Candidate(value, value, null, null, null, null, endsWord);
  }

  private static Stream<String> options(Command command) {
    return command.options().equals(Command.OWN_OPTIONS)
        ? Pattern.compile("-[a-zA-Z]+")
            .matcher(command.usage())
            .results()
            .map(found -> found.group())
        : command
            .options()
            .chars()
            .filter(Character::isLetterOrDigit)
            .mapToObj(letter -> "-" + (char) letter);
  }

  private static Stream<String> constants() {
    return Stream.of(
            ScriptFlags.byName().keySet().stream(),
            Stream.<Object[]>of(
                    Whence.values(), LockType.values(), LockfCommand.values(), Resource.values())
                .flatMap(Arrays::stream)
                .map(Object::toString),
            Call.usages().keySet().stream(),
            Stream.of("AT_FDCWD", "FD_CLOEXEC", "UTIME_NOW", "UTIME_OMIT"))
        .flatMap(names -> names)
        .filter(name -> name.matches("[A-Z]+_.*"))
        .distinct();
  }

  private Stream<Candidate> paths(String word, boolean quoted) {
    Tables now = tables.get();
    String directory = word.substring(0, word.lastIndexOf('/') + 1);
    return now.processes().stream()
        .filter(process -> process.pid() == pid.getAsInt())
        .flatMap(
            process -> {
              int inode =
                  resolve(
                      now,
                      process.root().text(),
                      directory.startsWith("/")
                          ? process.root().text() + directory
                          : process.workingDirectory().text() + "/" + directory);
              return now.names().stream()
                  .filter(name -> name.directory() == inode)
                  .map(
                      name -> {
                        String last =
                            Escaping.readable(name.name())
                                + (name.type() == FileType.DIRECTORY ? "/" : "");
                        return new Candidate(
                            quoted
                                ? directory + last
                                : (directory + last).replaceAll(NEEDS_BACKSLASH, "\\\\$0"),
                            last,
                            null,
                            null,
                            null,
                            null,
                            !quoted && !last.endsWith("/"));
                      });
            });
  }

  /** The id of the inode at a path from the true root, or -1. */
  private static int resolve(Tables tables, String root, String path) {
    Deque<String> rest = new ArrayDeque<>(List.of(path.split("/", -1)));
    Deque<Integer> trail = new ArrayDeque<>(List.of(tables.names().get(0).inode()));
    for (int links = 0; !rest.isEmpty(); ) {
      String name = rest.remove();
      if (name.equals("..") && trail.size() > 1) {
        trail.pop();
      }
      if (name.matches("\\.{0,2}")) {
        continue;
      }
      Optional<NameRow> entry =
          tables.names().stream()
              .filter(
                  row -> row.directory() == trail.element() && row.name().equals(Bytes.of(name)))
              .findFirst();
      if (entry.isEmpty() || links > MOST_LINKS) {
        return -1;
      }
      int id = entry.get().inode();
      if (entry.get().type() != FileType.SYMLINK) {
        trail.push(id);
        continue;
      }
      links++;
      String target =
          tables.inodes().stream()
              .filter(inode -> inode.id() == id)
              .findFirst()
              .orElseThrow()
              .head()
              .text();
      while (target.startsWith("/") && trail.size() > 1) {
        trail.pop();
      }
      rest =
          new ArrayDeque<>(
              List.of(
                  ((target.startsWith("/") ? root : "") + target + "/" + String.join("/", rest))
                      .split("/", -1)));
    }
    return trail.element();
  }
}
