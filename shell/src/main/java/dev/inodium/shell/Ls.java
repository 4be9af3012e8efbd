package dev.inodium.shell;

import static dev.inodium.shell.CommandRun.quoted;
import static dev.inodium.vfs.Errno.ENOENT;
import static java.util.Objects.requireNonNull;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** ls, as coreutils has it in the C locale and UTC. */
final class Ls {
  private static final long HALF_A_YEAR = 31_556_952 / 2;
  private static final int SCREEN_WIDTH = 80;

  /** A name to list. Without a status if the options need none, or if it cannot be had. */
  private record Item(String name, String path, @Nullable Stat stat) {
    long key(ToLongFunction<Stat> field) {
      return stat == null ? 0 : field.applyAsLong(stat);
    }

    String cell(Function<Stat, Object> field) {
      return stat == null ? "?" : field.apply(stat).toString();
    }

    boolean is(Predicate<Stat> test) {
      return stat != null && test.test(stat);
    }
  }

  private final CommandRun program;
  private final boolean longForm;
  private final boolean watched;
  private final Deque<Stat> ancestors = new ArrayDeque<>();
  private boolean printed;

  private Ls(CommandRun program) {
    this.program = program;
    longForm = program.has('l') || program.has('n');
    watched = program.job.isWatched(program.process.pid(), 1);
  }

  static void run(CommandRun program) {
    new Ls(program).list();
  }

  private void list() {
    List<Item> items = new ArrayList<>();
    boolean followsToDirectories = !longForm && !program.has('d') && !program.has('F');
    for (String operand : program.operandsOr(".")) {
      program.attempt(
          "cannot access " + quoted(operand),
          operand,
          path -> {
            Stat stat = program.stat(path, program.has('L'));
            items.add(
                new Item(
                    path,
                    path,
                    followsToDirectories && FileLookup.isLink(stat)
                        ? directoryBehind(path).orElse(stat)
                        : stat));
          });
    }
    sort(items);
    Predicate<Item> entered = item -> !program.has('d') && item.is(FileLookup::isDirectory);
    // The directories count for the widths, though they are listed later.
    show(items, entered.negate());
    items.stream()
        .filter(entered)
        .forEach(item -> directory(item, program.operands.size() > 1 || program.has('R')));
  }

  private Optional<Stat> directoryBehind(String link) throws ErrnoException {
    try {
      return Optional.of(program.stat(link, true)).filter(FileLookup::isDirectory);
    } catch (ErrnoException e) {
      if (e.errno() != ENOENT) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private void directory(Item directory, boolean headed) {
    String path = directory.path();
    if (directory.is(stat -> ancestors.stream().anyMatch(stat::isSameFile))) {
      program.fail(CommandRun.shown(path) + ": not listing already-listed directory");
      return;
    }
    Map<String, FileType> names = new LinkedHashMap<>();
    if (program.has('a')) {
      Stream.of(".", "..").forEach(dots -> names.put(dots, FileType.DIRECTORY));
    }
    int before = program.status;
    if (!program.attempt(
        "cannot open directory " + quoted(path),
        path,
        name -> names.putAll(FileLookup.entries(program.libc, name)))) {
      program.status = ancestors.isEmpty() ? program.status : Math.max(before, 1);
      return;
    }
    if (headed) {
      program.print((printed ? "\n" : "") + path + ":\n");
      printed = true;
    }
    List<Item> items = new ArrayList<>();
    names.forEach(
        (name, type) -> {
          if (!name.startsWith(".") || program.has('a') || program.has('A')) {
            items.add(item(path, name, type));
          }
        });
    sort(items);
    if (longForm) {
      program.print(
          "total "
              + (items.stream().mapToLong(item -> item.key(Stat::blocks)).sum() + 1) / 2
              + "\n");
    }
    show(items, item -> true);
    if (program.has('R')) {
      ancestors.push(requireNonNull(directory.stat()));
      items.stream()
          .filter(item -> item.is(FileLookup::isDirectory) && !item.name().matches("\\.\\.?"))
          .forEach(item -> directory(item, true));
      ancestors.pop();
    }
  }

  private Item item(String directory, String name, FileType type) {
    String path = FileLookup.join(directory, name);
    boolean needsStatus =
        longForm
            || "FiSt".chars().anyMatch(option -> program.has((char) option))
            || (program.has('R') && (type == FileType.DIRECTORY || program.has('L')));
    try {
      return new Item(name, path, needsStatus ? program.stat(path, program.has('L')) : null);
    } catch (ErrnoException e) {
      int before = program.status;
      program.fail("cannot access " + quoted(directory.equals(".") ? name : path), e);
      program.status = Math.max(before, 1);
      return new Item(name, path, null);
    }
  }

  private void sort(List<Item> items) {
    Comparator<Item> order =
        program.has('S')
            ? Comparator.comparingLong(item -> item.key(Stat::size))
            : program.has('t')
                ? Comparator.<Item>comparingLong(item -> item.key(stat -> stat.mtime().sec()))
                    .thenComparingLong(item -> item.key(stat -> stat.mtime().nsec()))
                : Comparator.comparingInt(item -> 0);
    order = order.reversed().thenComparing(Item::name);
    items.sort(program.has('r') ? order.reversed() : order);
  }

  private void show(List<Item> items, Predicate<Item> wanted) {
    List<List<String>> columns = new ArrayList<>();
    if (program.has('i')) {
      columns.add(column(items, item -> item.cell(Stat::ino), item -> false));
    }
    if (longForm) {
      columns.add(
          column(
              items,
              item -> item.stat() == null ? "??????????" : item.cell(FileLookup::modeText),
              item -> true));
      columns.add(column(items, item -> item.cell(Stat::nlink), item -> false));
      columns.add(owners(items, Stat::uid, program::userName));
      columns.add(owners(items, Stat::gid, program::groupName));
      int minorWidth =
          items.stream()
              .mapToInt(item -> item.cell(stat -> stat.rdev().minor()).length())
              .max()
              .orElse(0);
      columns.add(
          column(
              items,
              item ->
                  item.cell(
                      stat ->
                          stat.type().isDevice()
                              ? program.libc.sprintf(
                                  "%d, %*d", stat.rdev().major(), minorWidth, stat.rdev().minor())
                              : String.valueOf(stat.size())),
              item -> false));
      columns.add(
          items.stream().map(item -> program.libc.sprintf("%12s", item.cell(this::time))).toList());
    }
    List<String> lines =
        IntStream.range(0, items.size())
            .filter(i -> wanted.test(items.get(i)))
            .mapToObj(
                i ->
                    columns.stream()
                            .map(column -> column.get(i) + " ")
                            .collect(Collectors.joining())
                        + name(items.get(i)))
            .toList();
    (watched && !longForm && !program.has('1') ? sideBySide(lines) : lines)
        .forEach(line -> program.print(line + "\n"));
    printed |= !lines.isEmpty();
  }

  private List<String> owners(
      List<Item> items, ToIntFunction<Stat> id, IntFunction<Optional<String>> names) {
    Function<Stat, Optional<String>> name =
        stat -> program.has('n') ? Optional.empty() : names.apply(id.applyAsInt(stat));
    return column(
        items,
        item ->
            item.cell(
                stat -> name.apply(stat).orElse(Integer.toUnsignedString(id.applyAsInt(stat)))),
        item -> !item.is(stat -> name.apply(stat).isEmpty()));
  }

  private static List<String> column(
      List<Item> items, Function<Item, String> text, Predicate<Item> alignsLeft) {
    int width = items.stream().map(text).mapToInt(String::length).max().orElse(0);
    return items.stream()
        .map(
            item -> {
              String cell = text.apply(item);
              String gap = " ".repeat(width - cell.length());
              return alignsLeft.test(item) ? cell + gap : gap + cell;
            })
        .toList();
  }

  private String time(Stat stat) {
    Timespec now = Timespec.of(program.job.machine.kernel().now());
    boolean recent =
        stat.mtime().compareTo(now) <= 0 && stat.mtime().sec() > now.sec() - HALF_A_YEAR;
    return FileLookup.timeText(stat.mtime(), recent ? "MMM ppd HH:mm" : "MMM ppd  uuuu");
  }

  private String name(Item item) {
    String name = watched ? CommandRun.shown(item.name()) : item.name();
    if (!longForm || !item.is(FileLookup::isLink)) {
      return name + indicator(item.stat());
    }
    try {
      return name
          + " -> "
          + program.readlink(item.path())
          + (program.has('F') ? indicator(program.status(item.path(), true).orElse(null)) : "");
    } catch (ErrnoException e) {
      program.fail("cannot read symbolic link " + quoted(item.path()), e);
      return name;
    }
  }

  private String indicator(@Nullable Stat stat) {
    return stat == null || !program.has('F')
        ? ""
        : switch (stat.type()) {
          case DIRECTORY -> "/";
          case SYMLINK -> "@";
          case FIFO -> "|";
          case SOCKET -> "=";
          case REGULAR -> (stat.mode().bits() & 0111) != 0 ? "*" : "";
          case CHARACTER_DEVICE, BLOCK_DEVICE -> "";
        };
  }

  /** Down and then across, in as few rows as fit the screen. */
  private static List<String> sideBySide(List<String> cells) {
    for (int rows = Math.max(1, 3 * cells.size() / SCREEN_WIDTH); rows < cells.size(); rows++) {
      String[] lines = new String[rows];
      Arrays.fill(lines, "");
      int width = 0;
      for (int first = 0; first < cells.size() && width <= SCREEN_WIDTH; first += rows) {
        List<String> column = cells.subList(first, Math.min(cells.size(), first + rows));
        for (int row = 0; row < column.size(); row++) {
          lines[row] +=
              " ".repeat(width - ByteStrings.toText(lines[row]).length()) + column.get(row);
        }
        width +=
            column.stream().mapToInt(cell -> ByteStrings.toText(cell).length()).max().orElse(0) + 2;
      }
      if (width <= SCREEN_WIDTH) {
        return List.of(lines);
      }
    }
    return cells;
  }
}
