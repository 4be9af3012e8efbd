package dev.inodium.shell;

import static dev.inodium.shell.CommandRun.quoted;

import dev.inodium.libc.Libc;
import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** find, with the tests that an exercise is likely to want. */
final class Find {
  private static final int MOST_WORDS = 1000;

  private record Found(String path, FileType type) {}

  private record Ancestor(String path, Stat stat) {}

  private final CommandRun program;
  private final Deque<String> words;
  private final Deque<Ancestor> ancestors = new ArrayDeque<>();

  /** The last path whose status could not be had, which is said once. */
  private @Nullable String unreachable;

  private boolean follows;
  private boolean depthFirst;
  private boolean acts;
  private boolean pruned;
  private long minDepth;
  private long maxDepth = Long.MAX_VALUE;

  private Find(CommandRun program) {
    this.program = program;
    words = new ArrayDeque<>(program.operands);
  }

  static void run(CommandRun program) throws ErrnoException {
    new Find(program).find();
  }

  private void find() throws ErrnoException {
    follows = !take("-P") && take("-L");
    List<String> starts = new ArrayList<>();
    while (!words.isEmpty() && !words.element().matches("(?s)-.+|[!(]")) {
      starts.add(words.remove());
    }
    if (words.size() > MOST_WORDS) {
      throw new CommandRun.Failure("an expression has at most " + MOST_WORDS + " words");
    }
    Predicate<Found> test = words.isEmpty() ? found -> true : either();
    if (!words.isEmpty()) {
      throw program.misuse("you have too many ')'");
    }
    for (String start : starts.isEmpty() ? List.of(".") : starts) {
      visit(start, FileType.DIRECTORY, acts ? test : test.and(this::print));
    }
  }

  /** The type that the directory records spares a status, unless there may be something below. */
  private void visit(String path, FileType recorded, Predicate<Found> test) {
    unreachable = null;
    Optional<Stat> stat = Optional.empty();
    if (recorded == FileType.DIRECTORY || (follows && recorded == FileType.SYMLINK)) {
      try {
        stat = Optional.of(stat(path));
      } catch (ErrnoException e) {
        failOnStatus(path, e);
        // A name that a directory listed is worth testing without its status.
        if (ancestors.isEmpty() || e.errno() == Errno.ELOOP) {
          return;
        }
      }
      if (stat.isPresent() && isLoop(path, stat.get())) {
        return;
      }
    }
    Found found = new Found(path, stat.map(Stat::type).orElse(recorded));
    boolean deepEnough = ancestors.size() >= minDepth;
    pruned = false;
    if (!depthFirst && deepEnough) {
      evaluate(test, found);
    }
    if (stat.filter(FileLookup::isDirectory).isPresent()
        && ancestors.size() < maxDepth
        && !pruned) {
      ancestors.push(new Ancestor(path, stat.orElseThrow()));
      program.attempt(
          quoted(path),
          path,
          directory ->
              FileLookup.entries(program.libc, directory)
                  .forEach((name, type) -> visit(FileLookup.join(directory, name), type, test)));
      ancestors.pop();
    }
    if (depthFirst && deepEnough) {
      evaluate(test, found);
    }
  }

  /** Under -L, only a link that leads nowhere stands for itself. */
  private Stat stat(String path) throws ErrnoException {
    Optional<Stat> behind = follows ? CopyCommands.existing(program, path, true) : Optional.empty();
    return behind.isPresent() ? behind.get() : program.stat(path, false);
  }

  private Optional<Stat> status(String path) {
    try {
      return Optional.of(stat(path));
    } catch (ErrnoException e) {
      failOnStatus(path, e);
      return Optional.empty();
    }
  }

  private void failOnStatus(String path, ErrnoException cause) {
    if (!path.equals(unreachable)) {
      program.fail(quoted(path), cause);
    }
    unreachable = path;
  }

  private Predicate<Found> onStatus(Predicate<Stat> test) {
    return found -> status(found.path()).filter(test).isPresent();
  }

  private boolean isLoop(String path, Stat stat) {
    Optional<Ancestor> same =
        ancestors.stream().filter(above -> above.stat().isSameFile(stat)).findFirst();
    same.ifPresent(
        above ->
            program.fail(
                "File system loop detected; "
                    + quoted(path)
                    + " is part of the same file system loop as "
                    + quoted(above.path())
                    + "."));
    return same.isPresent();
  }

  /** Only what the expression does counts. */
  private static void evaluate(Predicate<Found> test, Found found) {
    boolean unused = test.test(found);
  }

  private boolean take(String... choices) {
    return !words.isEmpty() && List.of(choices).contains(words.element()) && words.poll() != null;
  }

  private Predicate<Found> either() throws ErrnoException {
    Predicate<Found> test = both();
    return take("-o", "-or") ? test.or(either()) : test;
  }

  private Predicate<Found> both() throws ErrnoException {
    Predicate<Found> test = primary();
    return take("-a", "-and") || (!words.isEmpty() && !words.element().matches("-or?|\\)"))
        ? test.and(both())
        : test;
  }

  private Predicate<Found> primary() throws ErrnoException {
    if (words.isEmpty()) {
      throw program.misuse("the expression ends too soon");
    }
    String word = words.remove();
    acts |= word.equals("-print") || word.equals("-delete");
    depthFirst |= word.equals("-depth") || word.equals("-delete");
    return switch (word) {
      case "!", "-not" -> primary().negate();
      case "(" -> {
        Predicate<Found> inner = either();
        if (!take(")")) {
          throw program.misuse("a ')' is missing");
        }
        yield inner;
      }
      case "-print" -> this::print;
      case "-delete" ->
          found ->
              found.path().equals(".")
                  || program.attempt(
                      "cannot delete " + quoted(found.path()),
                      found.path(),
                      path -> program.libc.remove(ByteStrings.toPath(path)));
      case "-prune" ->
          found -> {
            pruned = true;
            return true;
          };
      case "-depth" -> found -> true;
      case "-empty" -> this::isEmpty;
      case "-name",
          "-path",
          "-type",
          "-links",
          "-inum",
          "-perm",
          "-user",
          "-maxdepth",
          "-mindepth" -> {
        if (words.isEmpty()) {
          throw new CommandRun.Failure("missing argument to `" + word + "'");
        }
        yield test(word, words.remove());
      }
      default ->
          throw program.misuse(
              word.startsWith("-")
                  ? "unknown predicate `" + word + "'"
                  : "paths must precede expression: `" + word + "'");
    };
  }

  private Predicate<Found> test(String word, String argument) throws ErrnoException {
    CommandRun.Failure invalid =
        new CommandRun.Failure("invalid argument `" + argument + "' to `" + word + "'");
    switch (word) {
      case "-name" -> {
        return found -> Glob.matches(argument, Libc.basename(found.path()));
      }
      case "-path" -> {
        return found -> Glob.matches(argument, found.path());
      }
      case "-type" -> {
        if (!argument.matches("[fdlpcbs](,[fdlpcbs]){0,6}")) {
          throw invalid;
        }
        return found ->
            argument.indexOf(FileLookup.letter(found.type())) >= 0
                && !(found.type() == FileType.DIRECTORY && found.path().equals(unreachable));
      }
      case "-user" -> {
        int uid = AttributeCommands.user(program, argument).orElseThrow(() -> invalid).uid();
        return onStatus(stat -> stat.uid() == uid);
      }
      case "-perm" -> {
        Mode bits =
            Mode.of(
                ModeChange.parse(argument.replaceFirst("^[-/]", ""))
                    .filter(change -> !argument.matches("\\+\\d.*"))
                    .orElseThrow(() -> invalid)
                    .apply(0, false, 0));
        return onStatus(
            stat ->
                argument.startsWith("-")
                    ? stat.mode().has(bits)
                    : argument.startsWith("/")
                        ? bits.isEmpty() || !stat.mode().and(bits).isEmpty()
                        : stat.mode().equals(bits));
      }
      default -> {
        if (!argument.matches(word.endsWith("depth") ? "\\d{1,18}" : "[-+]?\\d{1,18}")) {
          throw invalid;
        }
        long number = Math.abs(Long.parseLong(argument));
        maxDepth = word.equals("-maxdepth") ? number : maxDepth;
        minDepth = word.equals("-mindepth") ? number : minDepth;
        int order = argument.startsWith("+") ? 1 : argument.startsWith("-") ? -1 : 0;
        return word.endsWith("depth")
            ? found -> true
            : onStatus(
                stat ->
                    Long.signum((word.equals("-links") ? stat.nlink() : stat.ino()) - number)
                        == order);
      }
    }
  }

  private boolean print(Found found) {
    program.print(found.path() + "\n");
    return true;
  }

  private boolean isEmpty(Found found) {
    try {
      return found.type() == FileType.DIRECTORY
          ? FileLookup.names(program.libc, found.path()).isEmpty()
          : found.type() == FileType.REGULAR && program.stat(found.path(), true).size() == 0;
    } catch (ErrnoException e) {
      program.fail(quoted(found.path()), e);
      return false;
    }
  }
}
