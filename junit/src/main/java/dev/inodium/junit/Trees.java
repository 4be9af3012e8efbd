package dev.inodium.junit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.inodium.vfs.Bytes;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies and prints whole trees, on any file systems. Symbolic links below the top are never
 * followed.
 */
public final class Trees {
  private Trees() {}

  /**
   * Copies what is in one directory into another, with modes, symbolic links, hard links and times,
   * but not owners. The target is created if it is missing, and then gets the source's mode and
   * times. Nothing is overwritten.
   *
   * @throws java.nio.file.FileAlreadyExistsException if a file is in the way
   * @throws FileSystemException at a pipe, socket or device, at a name that is not valid text, or
   *     if the target lies inside the source
   */
  public static void copy(Path fromDirectory, Path toDirectory) throws IOException {
    new TreeCopy().run(fromDirectory, toDirectory);
  }

  /**
   * A line for each file, sorted, with its type and mode, and its size or target. A directory that
   * cannot be read says so.
   */
  public static String print(Path top) throws IOException {
    return print(top, Integer.MAX_VALUE);
  }

  static String print(Path top, int mostLines) throws IOException {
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
    OptionalInt mode = mode(file);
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

  static BasicFileAttributes status(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
  }

  static List<Path> entries(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.sorted().toList();
    }
  }

  /** As many of the twelve bits as the file system has. */
  static OptionalInt mode(Path file) throws IOException {
    if (hasAllBits(file)) {
      return OptionalInt.of((Integer) Files.getAttribute(file, "unix:mode") & 07777);
    }
    return has(file, "posix")
        ? OptionalInt.of(Files.getPosixFilePermissions(file).stream().mapToInt(Trees::bit).sum())
        : OptionalInt.empty();
  }

  static void setMode(Path file, int mode) throws IOException {
    if (hasAllBits(file)) {
      Files.setAttribute(file, "unix:mode", mode);
    } else if (has(file, "posix")) {
      Files.setPosixFilePermissions(
          file,
          Stream.of(PosixFilePermission.values())
              .filter(right -> (mode & bit(right)) != 0)
              .collect(Collectors.toSet()));
    }
  }

  /** Other providers have a unix view, but cannot set a mode through it. */
  private static boolean hasAllBits(Path file) {
    return has(file, "unix")
        && Set.of("file", "inodium").contains(file.getFileSystem().provider().getScheme());
  }

  private static boolean has(Path file, String view) {
    return file.getFileSystem().supportedFileAttributeViews().contains(view);
  }

  @SuppressWarnings("EnumOrdinal") // The constants are in the order of the bits.
  private static int bit(PosixFilePermission right) {
    return 0400 >> right.ordinal();
  }
}
