package dev.inodium.jqwik;

import dev.inodium.nio.testkit.Modes;
import dev.inodium.nio.testkit.SpecialFiles;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files under a directory, as an immutable value. It prints as the Java that builds it, and the
 * same chain of calls works on the JUnit extension's {@code Fixture}.
 *
 * <p>Paths are relative, with single slashes and without {@code .} or {@code ..}. The methods that
 * add a file add missing parents too, and throw {@link IllegalArgumentException} for a bad path or
 * one that is taken. Modes are 0644 and 0755 unless they are set. Owners and times are no part of
 * it.
 */
public final class FileTree {
  private static final FileTree EMPTY = new FileTree(new TreeMap<>(), new TreeMap<>());

  /** Each file under the first of its names. */
  final NavigableMap<String, Inode> files;

  /** The other names, each with the first. */
  final NavigableMap<String, String> hardLinks;

  /** Takes the maps over. A hard link may point at any name that is in {@code files}. */
  FileTree(NavigableMap<String, Inode> files, NavigableMap<String, String> links) {
    Map<String, String> first = new HashMap<>();
    links.forEach(
        (name, file) ->
            first.merge(
                file,
                name.compareTo(file) < 0 ? name : file,
                BinaryOperator.minBy(Comparator.naturalOrder())));
    this.hardLinks = new TreeMap<>();
    links.forEach((name, file) -> hardLinks.put(name, first.get(file)));
    first.forEach(
        (file, name) -> {
          hardLinks.put(file, name);
          hardLinks.remove(name);
          files.put(name, files.remove(file));
        });
    this.files = files;
  }

  /** The tree without files. */
  public static FileTree empty() {
    return EMPTY;
  }

  /** Generates trees with every {@link TreeFeature}, as {@code @ForAll} does. */
  public static TreeArbitrary arbitrary() {
    return TreeArbitrary.USUAL;
  }

  /**
   * The tree that is under a directory of any file system, to compare with another. Links are not
   * followed.
   *
   * @throws IOException if something cannot be read, is a device or a socket, or has over 16 MiB
   *     that are not all zeros
   */
  public static FileTree read(Path directory) throws IOException {
    return TreeReader.read(directory);
  }

  /** With a file of this text in UTF-8. */
  public FileTree file(String path, String text) {
    return with(path, Inode.of(FileType.REGULAR, Bytes.of(text)));
  }

  /** With a file of these bytes. */
  public FileTree file(String path, byte[] contents) {
    return with(path, Inode.of(FileType.REGULAR, Bytes.copyOf(contents)));
  }

  /** With a file of so many zeros, which is a hole up to its last byte. */
  public FileTree sparseFile(String path, long size) {
    SpecialFiles.requireSparseSize(size);
    return with(path, Inode.ofZeros(size));
  }

  /** With a directory, which may be there already. */
  public FileTree directory(String path) {
    return isDirectory(path) ? this : with(path, Inode.of(FileType.DIRECTORY, Bytes.EMPTY));
  }

  /** With a symbolic link. The target is stored as given, and need not exist. */
  public FileTree symlink(String path, String target) {
    if (target.isEmpty() || target.contains("\0")) {
      throw new IllegalArgumentException("the target of " + path + " is empty or has a NUL");
    }
    return with(path, Inode.of(FileType.SYMLINK, Bytes.of(target)));
  }

  /** With a FIFO. */
  public FileTree fifo(String path) {
    return with(path, Inode.of(FileType.FIFO, Bytes.EMPTY));
  }

  /** With another name for a regular file. */
  public FileTree hardLink(String path, String existing) {
    if (inode(existing).type() != FileType.REGULAR) {
      throw new IllegalArgumentException(existing + " is not a regular file");
    }
    NavigableMap<String, String> links = new TreeMap<>(hardLinks);
    links.put(path, firstName(existing));
    return new FileTree(withParentsOf(path), links);
  }

  /** With another mode for a file that is no symbolic link, written in octal as {@code 0644}. */
  public FileTree mode(String path, int mode) {
    Modes.check(path, mode);
    if (inode(path).type() == FileType.SYMLINK) {
      throw new IllegalArgumentException(
          path + " is a symbolic link, which has no mode of its own");
    }
    NavigableMap<String, Inode> changed = new TreeMap<>(files);
    changed.put(firstName(path), inode(path).withMode(mode));
    return new FileTree(changed, hardLinks);
  }

  /** Every name, sorted, so that a directory comes before what is in it. */
  public List<String> paths() {
    return Stream.concat(files.keySet().stream(), hardLinks.keySet().stream()).sorted().toList();
  }

  /** The type of the file at one of the {@link #paths}. */
  public FileType typeOf(String path) {
    return inode(path).type();
  }

  /** The bytes in all regular files, counting each once however many names it has. */
  public long totalSize() {
    return files.values().stream()
        .filter(file -> file.type() == FileType.REGULAR)
        .mapToLong(Inode::size)
        .sum();
  }

  /**
   * Creates the files in a directory of any file system, and the directory if it is missing.
   * Nothing is overwritten. On the default file system a FIFO is made by the program {@code
   * mkfifo}.
   *
   * @return the directory
   */
  public Path layOut(Path directory) throws IOException {
    Files.createDirectories(directory);
    Layout.on(directory).create(this);
    return directory;
  }

  /**
   * Creates the files through a process of any backend, in a directory that exists. Nothing is
   * overwritten.
   */
  public void layOut(UnixProcess process, String directory) throws IOException {
    Layout.through(process, directory).create(this);
  }

  private FileTree with(String path, Inode file) {
    NavigableMap<String, Inode> more = withParentsOf(path);
    more.put(path, file);
    return new FileTree(more, hardLinks);
  }

  private NavigableMap<String, Inode> withParentsOf(String path) {
    if (Stream.of(path.split("/", -1))
        .anyMatch(name -> name.matches("\\.{0,2}") || name.contains("\0"))) {
      throw new IllegalArgumentException(
          JavaText.of(path) + " is not a plain relative path, such as \"a/b\"");
    }
    requireFree(path);
    NavigableMap<String, Inode> more = new TreeMap<>(files);
    for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      String parent = path.substring(0, slash);
      if (!isDirectory(parent)) {
        requireFree(parent);
        more.put(parent, Inode.of(FileType.DIRECTORY, Bytes.EMPTY));
      }
    }
    return more;
  }

  private void requireFree(String path) {
    if (files.containsKey(firstName(path))) {
      throw new IllegalArgumentException("the tree has a file " + JavaText.of(path) + " already");
    }
  }

  private boolean isDirectory(String path) {
    return files.containsKey(path) && typeOf(path) == FileType.DIRECTORY;
  }

  private String firstName(String path) {
    return hardLinks.getOrDefault(path, path);
  }

  private Inode inode(String path) {
    Inode file = files.get(firstName(path));
    if (file == null) {
      throw new IllegalArgumentException("the tree has no file " + JavaText.of(path));
    }
    return file;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FileTree that
        && files.equals(that.files)
        && hardLinks.equals(that.hardLinks);
  }

  @Override
  public int hashCode() {
    return Objects.hash(files, hardLinks);
  }

  /** The Java expression that builds this tree. */
  @Override
  public String toString() {
    return JavaText.of(this);
  }
}
