package dev.inodium.nio.differential;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.PatternSyntaxException;

/** A file system in which one program runs, and what the program has open in it. */
final class World implements Closeable {
  /** Stands for the working directory in an absolute path. */
  static final String BOX = "$BOX";

  private static final Duration RECENT = Duration.ofHours(20);

  final FileSystem fs;
  final Layout layout;

  /**
   * Whether to compare also what no specification promises: messages, owners and the sizes of
   * directories.
   */
  final boolean strict;

  final FileChannel[] channels = new FileChannel[3];
  final AsynchronousFileChannel[] asynchronous = new AsynchronousFileChannel[3];
  final InputStream[] inputs = new InputStream[3];
  final OutputStream[] outputs = new OutputStream[3];
  final FileLock[] locks = new FileLock[3];
  final Map<Integer, SecureDirectoryStream<Path>> directories = new HashMap<>();
  final Watching watching;

  /** What was opened on the small mount, where touching a mapping may kill the JVM. */
  final Set<Object> cramped = new HashSet<>();

  /** Which file each channel is open on. */
  final Map<FileChannel, Object> files = new HashMap<>();

  /** What operations of other modules keep, by its class. */
  final Map<Class<?>, Object> more = new HashMap<>();

  private final List<Closeable> open = new ArrayList<>();
  private FileSystem foreign;

  World(FileSystem fs, Layout layout, boolean strict) {
    this.fs = fs;
    this.layout = layout;
    this.strict = strict;
    this.watching = new Watching(this);
  }

  Path path(String text) {
    return fs.getPath(text.replace(BOX, layout.box()));
  }

  Path path(Dice dice) {
    return path(dice.path());
  }

  /** A path of another provider. */
  Path foreign(Dice dice) throws IOException {
    if (foreign == null) {
      foreign =
          keep(
              Jimfs.newFileSystem(
                  Configuration.unix().toBuilder().setAttributeViews("posix").build()));
      Files.writeString(foreign.getPath("file"), "foreign");
      Files.createDirectory(foreign.getPath("directory"));
    }
    return foreign.getPath(dice.pick("file", "directory", "new"));
  }

  <T extends Closeable> T keep(T resource) {
    open.add(resource);
    return resource;
  }

  void openChannel(int slot, Path path, Set<OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    Optional<Object> before = identity(path);
    channels[slot] = keep(FileChannel.open(path, options, attributes));
    files.put(channels[slot], before.or(() -> identity(path)).orElseGet(Object::new));
  }

  static Optional<Object> identity(Path path) {
    try {
      Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
      return Optional.of(key != null ? key : path.toRealPath());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  void layOut() throws IOException {
    Files.createDirectories(path("a/a"));
    Files.writeString(path("b"), "hello world");
    Files.writeString(path("a/b"), "x".repeat(5000));
    Files.createSymbolicLink(path("c"), path("a"));
    for (int slot = 0; slot < 3; slot++) {
      Path file = path(slot == 1 ? "a/b" : "b");
      Set<OpenOption> options = slot == 2 ? Set.of(READ) : Set.of(READ, WRITE);
      openChannel(slot, file, options);
      asynchronous[slot] = keep(AsynchronousFileChannel.open(file, options, null));
      inputs[slot] = keep(Files.newInputStream(file));
      outputs[slot] = keep(Files.newOutputStream(file, slot == 2 ? APPEND : WRITE));
    }
  }

  String outcome(Callable<Object> action) {
    try {
      return show(action.call());
    } catch (Exception e) {
      return show(e);
    } finally {
      Thread.interrupted();
    }
  }

  String show(Object value) {
    if (value instanceof Throwable thrown) {
      return thrown.getClass().getSimpleName() + (strict ? details(thrown) : "");
    }
    if (value instanceof byte[] bytes) {
      return bytes.length + " bytes #" + Arrays.hashCode(bytes);
    }
    if (value instanceof ByteBuffer buffer) {
      return "at " + buffer.position() + " #" + buffer.duplicate().clear().hashCode();
    }
    if (value instanceof FileTime time) {
      return Duration.between(time.toInstant(), Instant.now()).abs().compareTo(RECENT) < 0
          ? "recent"
          : time.toString();
    }
    if (value instanceof UserPrincipal principal) {
      return strict
          ? (principal instanceof GroupPrincipal ? "group " : "user ") + principal.hashCode()
          : "someone";
    }
    if (value instanceof BasicFileAttributes file) {
      return showAttributes(file);
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + "=" + show(entry.getValue()))
          .sorted()
          .toList()
          .toString();
    }
    if (value instanceof Set<?> set) {
      return set.stream().map(this::show).sorted().toList().toString();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(this::show).toList().toString();
    }
    return String.valueOf(value);
  }

  private String details(Throwable thrown) {
    if (thrown instanceof FileSystemException e) {
      return Arrays.asList(e.getFile(), e.getOtherFile(), e.getReason()).toString();
    }
    if (thrown instanceof PatternSyntaxException e) {
      return e.getPattern().contains("[[^/]&&") ? " in the expression" : " " + e.getMessage();
    }
    if (thrown instanceof IOException || thrown instanceof InvalidPathException) {
      return " " + thrown.getMessage();
    }
    return thrown.getCause() == null ? "" : " from " + show(thrown.getCause());
  }

  private String showAttributes(BasicFileAttributes file) {
    List<Object> parts =
        new ArrayList<>(
            List.of(
                file.isDirectory(),
                file.isRegularFile(),
                file.isSymbolicLink(),
                file.isOther(),
                file.lastModifiedTime()));
    if (strict || file.isRegularFile()) {
      parts.add(file.size());
    }
    if (strict) {
      parts.addAll(List.of(file.lastAccessTime(), file.creationTime()));
    }
    return show(parts);
  }

  /** Closes everything, and describes each file while removing it. */
  List<String> dismantle() throws IOException {
    List<String> lines = new ArrayList<>(List.of("events = " + outcome(watching::events)));
    closeAll();
    for (String mount : List.of("box", "other", "small", "shared")) {
      Path root = path(BOX).resolveSibling(mount);
      if (Files.exists(root)) {
        empty(root, lines);
      }
    }
    return lines;
  }

  private void empty(Path directory, List<String> lines) throws IOException {
    outcome(
        () ->
            Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxrwxrwx")));
    for (Path file : NameOperations.list(directory)) {
      if (layout.isFixture(file)) {
        continue;
      }
      lines.add(
          file
              + ": "
              + outcome(() -> Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS))
              + (strict
                  ? outcome(
                      () -> Files.readAttributes(file, "unix:mode,nlink,uid,gid", NOFOLLOW_LINKS))
                  : ""));
      if (Files.isSymbolicLink(file)) {
        lines.add("-> " + Files.readSymbolicLink(file));
      } else if (Files.isDirectory(file)) {
        empty(file, lines);
      } else {
        outcome(
            () ->
                Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------")));
        lines.add(
            outcome(() -> Files.readAllBytes(file))
                + (strict ? outcome(() -> Files.readAttributes(file, "user:*")) : ""));
      }
      Files.delete(file);
    }
  }

  private void closeAll() throws IOException {
    watching.close();
    for (Closeable resource : open) {
      resource.close();
    }
    open.clear();
  }

  @Override
  public void close() throws IOException {
    closeAll();
    if (fs == FileSystems.getDefault()) {
      layout.restoreMountPoints();
    } else {
      fs.close();
    }
  }
}
