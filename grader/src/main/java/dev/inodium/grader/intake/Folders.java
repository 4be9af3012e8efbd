package dev.inodium.grader.intake;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lists what students have handed in, less hidden files and what macOS and Windows add. */
final class Folders {
  static final int DEEPEST = 12;

  private static final int MOST_LISTED = 20;

  private Folders() {}

  static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }

  static List<Path> named(List<Path> files, String pattern) {
    return files.stream().filter(file -> nameOf(file).matches(pattern)).toList();
  }

  static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return named(
          entries.sorted().toList(), "(?s)(?!\\.|(__MACOSX|Thumbs\\.db|desktop\\.ini)$).*");
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  static List<Path> foldersIn(Path folder) throws IOException {
    return entries(folder).stream().filter(Files::isDirectory).toList();
  }

  /** Passes over a subfolder that cannot be read, so that one student's cannot stop a class. */
  static List<Path> files(Path folder, int depth) throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path entry : entries(folder)) {
      if (Files.isRegularFile(entry)) {
        found.add(entry);
      } else if (depth > 1
          && Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
          && Files.isReadable(entry)) {
        found.addAll(files(entry, depth - 1));
      }
    }
    return found;
  }

  static String listing(Path root, List<Path> files) {
    return listing(files.stream().map(file -> root.relativize(file).toString()).toList());
  }

  /** Such as "a.c, docs/b.pdf and 3 more". */
  static String listing(List<String> names) {
    return names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
        + (names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "");
  }
}
