package dev.inodium.junit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.inodium.nio.testkit.Modes;
import dev.inodium.nio.testkit.SpecialFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;

/**
 * Lays files out under a directory of any file system. Each method acts at once, creates missing
 * parents, and takes a path relative to that directory.
 */
public final class Fixture {
  private final Path root;

  private Fixture(Path root) {
    this.root = requireNonNull(root);
  }

  /** Begins in a directory, which need not exist yet. */
  public static Fixture in(Path directory) {
    return new Fixture(directory);
  }

  /** Writes a file in UTF-8. */
  public Fixture file(String path, String text) throws IOException {
    return file(path, text.getBytes(UTF_8));
  }

  /** Writes a file. */
  public Fixture file(String path, byte[] contents) throws IOException {
    Files.write(withParents(path), contents);
    return this;
  }

  /** Creates a file of so many zeros, which is a hole up to its last byte. */
  public Fixture sparseFile(String path, long size) throws IOException {
    SpecialFiles.makeSparse(withParents(path), size);
    return this;
  }

  /** Creates a FIFO. On the default file system this runs the program {@code mkfifo}. */
  public Fixture fifo(String path) throws IOException {
    SpecialFiles.makeFifo(withParents(path));
    return this;
  }

  /** Creates a directory. */
  public Fixture directory(String path) throws IOException {
    Files.createDirectories(root.resolve(path));
    return this;
  }

  /** Creates a symbolic link. The target is stored as given, and need not exist. */
  public Fixture symlink(String path, String target) throws IOException {
    Files.createSymbolicLink(withParents(path), root.getFileSystem().getPath(target));
    return this;
  }

  /** Gives an existing file another name. */
  public Fixture hardLink(String path, String existing) throws IOException {
    Files.createLink(withParents(path), root.resolve(existing));
    return this;
  }

  /**
   * Sets a file's mode, written in octal as {@code 0644}. One that looks like a decimal {@code 644}
   * is set as given, with a warning in the log.
   *
   * @throws IllegalArgumentException if it is not between 0 and 07777
   */
  public Fixture mode(String path, int mode) throws IOException {
    Modes.check(path, mode);
    Modes.set(root.resolve(path), mode);
    return this;
  }

  /** Sets a file's modification time. */
  public Fixture modified(String path, Instant time) throws IOException {
    Files.setLastModifiedTime(root.resolve(path), FileTime.from(time));
    return this;
  }

  private Path withParents(String path) throws IOException {
    Path file = root.resolve(path);
    Path parent = file.getParent();
    if (parent != null && !Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    return file;
  }
}
