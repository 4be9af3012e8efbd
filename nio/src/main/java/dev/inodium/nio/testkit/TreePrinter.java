package dev.inodium.nio.testkit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.inodium.vfs.Bytes;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints a tree of any file system. */
public final class TreePrinter {
  private TreePrinter() {}

  public static String print(Path top, int mostLines) throws IOException {
    record Pending(Path file, String lead, String indent) {}
    StringBuilder text = new StringBuilder();
    Deque<Pending> pending = new ArrayDeque<>(List.of(new Pending(top, "", "")));
    for (int lines = 0; lines < mostLines && !pending.isEmpty(); lines++) {
      Pending next = pending.pop();
      boolean first = lines == 0;
      String name = next.lead + printable(first ? top : next.file.getFileName());
      try {
        BasicFileAttributes status =
            first ? Files.readAttributes(top, BasicFileAttributes.class) : status(next.file);
        text.append(describe(first ? top.toRealPath() : next.file, status, name));
        List<Path> entries = status.isDirectory() ? entries(next.file) : List.of();
        for (int i = entries.size() - 1; i >= 0; i--) {
          boolean last = i == entries.size() - 1;
          pending.push(
              new Pending(
                  entries.get(i),
                  next.indent + (last ? "`-- " : "|-- "),
                  next.indent + (last ? "    " : "|   ")));
        }
      } catch (FileSystemException e) {
        if (first) {
          throw e;
        }
        text.append(text.charAt(text.length() - 1) == '\n' ? "??????????  " + name : "")
            .append(" (cannot be read)");
      }
      text.append('\n');
    }
    return text + (pending.isEmpty() ? "" : "and more\n");
  }

  private static String describe(Path file, BasicFileAttributes status, String name)
      throws IOException {
    if (status.isSymbolicLink()) {
      return "lrwxrwxrwx  " + name + " -> " + printable(Files.readSymbolicLink(file));
    }
    String type = status.isDirectory() ? "d" : status.isOther() ? "?" : "-";
    String size =
        status.isRegularFile()
            ? " (" + status.size() + (status.size() == 1 ? " byte)" : " bytes)")
            : "";
    OptionalInt mode = Modes.of(file);
    return type + (mode.isPresent() ? letters(mode.getAsInt()) : "?????????") + "  " + name + size;
  }

  /** As ls writes them, with the set-id and sticky bits in the places of x. */
  private static String letters(int mode) {
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < 9; i++) {
      boolean set = (mode & (0400 >> i)) != 0;
      boolean special = i % 3 == 2 && (mode & (04000 >> (i / 3))) != 0;
      letters.append(
          special ? (set ? "sst" : "SST").charAt(i / 3) : set ? "rwx".charAt(i % 3) : '-');
    }
    return letters.toString();
  }

  /**
   * In quotes and with escapes if it has a control character, which could pass for another line.
   */
  private static String printable(@Nullable Path path) {
    String name = String.valueOf(path);
    return name.chars().anyMatch(Character::isISOControl) ? Bytes.of(name).toString() : name;
  }

  public static BasicFileAttributes status(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
  }

  public static List<Path> entries(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.sorted().toList();
    }
  }
}
