package dev.inodium.junit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.inodium.nio.testkit.Modes;
import dev.inodium.nio.testkit.TreePrinter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;

/** One run of {@link Trees#copy}. */
final class TreeCopy {
  /** The first copy of each inode, to which its other names are linked. */
  private final Map<Object, Path> copies = new HashMap<>();

  void run(Path from, Path to) throws IOException {
    Path source = from.toRealPath();
    if (!Files.isDirectory(source)) {
      throw new NotDirectoryException(from.toString());
    }
    Path existing = to.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    if (existing.getFileSystem().provider().equals(source.getFileSystem().provider())) {
      for (Path above = existing.toRealPath(); above != null; above = above.getParent()) {
        if (Files.isSameFile(above, source)) {
          throw new FileSystemException(
              from.toString(), to.toString(), "cannot copy a directory into itself");
        }
      }
    }
    copyDirectory(source, TreePrinter.status(source), to, Files.isDirectory(to));
  }

  private void copyDirectory(Path from, BasicFileAttributes status, Path to, boolean exists)
      throws IOException {
    if (!exists) {
      Files.createDirectories(to);
    }
    for (Path entry : TreePrinter.entries(from)) {
      copy(entry, to.resolve(text(entry, requireNonNull(entry.getFileName()))));
    }
    if (!exists) {
      finish(from, status, to);
    }
  }

  private void copy(Path from, Path to) throws IOException {
    BasicFileAttributes status = TreePrinter.status(from);
    if (status.isOther()) {
      throw new FileSystemException(from.toString(), null, "cannot copy a pipe, socket or device");
    }
    if (status.isDirectory()) {
      if (Files.isSymbolicLink(to)) {
        throw new FileAlreadyExistsException(to.toString());
      }
      copyDirectory(from, status, to, Files.isDirectory(to));
      return;
    }
    Path first = status.fileKey() == null ? null : copies.putIfAbsent(status.fileKey(), to);
    if (first != null) {
      Files.createLink(to, first);
      return;
    }
    if (status.isSymbolicLink()) {
      Files.createSymbolicLink(
          to, to.getFileSystem().getPath(text(from, Files.readSymbolicLink(from))));
    } else {
      try (InputStream contents = Files.newInputStream(from)) {
        Files.copy(contents, to);
      }
    }
    finish(from, status, to);
  }

  /** The mode comes last, since it may forbid the rest. */
  private static void finish(Path from, BasicFileAttributes status, Path to) throws IOException {
    Files.getFileAttributeView(to, BasicFileAttributeView.class, NOFOLLOW_LINKS)
        .setTimes(status.lastModifiedTime(), status.lastAccessTime(), null);
    OptionalInt mode = status.isSymbolicLink() ? OptionalInt.empty() : Modes.of(from);
    if (mode.isPresent()) {
      Modes.set(to, mode.getAsInt());
    }
  }

  /**
   * A name passes between providers only as a string, which would change bytes that are not text.
   */
  private static String text(Path file, Path name) throws IOException {
    String text = name.toString();
    if (text.indexOf(0xfffd) >= 0 && !decodesExactly(name)) {
      throw new FileSystemException(
          file.toString(), null, "cannot copy a name that is not valid text");
    }
    return text;
  }

  private static boolean decodesExactly(Path name) {
    try {
      return name.equals(name.getFileSystem().getPath(name.toString()));
    } catch (InvalidPathException e) {
      return false;
    }
  }
}
