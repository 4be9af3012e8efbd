package dev.inodium.grader.model;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOSYS;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_END;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.inodium.conformance.Backend;
import dev.inodium.vfs.AbstractModel;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;
import dev.inodium.vfs.Whence;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The calls that {@code java.nio.file} can express, made on any provider. An exception that names
 * no cause becomes EIO, which the grader takes for any error.
 */
public final class ProviderModel extends AbstractModel {
  /** The backend of a provider, which makes a fresh file system for each script. */
  record Source(Supplier<FileSystem> fileSystems) implements Backend {
    @Override
    public UnixSystem boot(SystemConfig config) {
      return new ProviderModel(fileSystems.get());
    }
  }

  private interface Operation<T> {
    T run() throws IOException;
  }

  private static final Map<Class<?>, Errno> NAMED_CAUSES =
      Map.of(
          NoSuchFileException.class,
          ENOENT,
          java.nio.file.FileAlreadyExistsException.class,
          EEXIST,
          java.nio.file.DirectoryNotEmptyException.class,
          ENOTEMPTY,
          java.nio.file.NotDirectoryException.class,
          ENOTDIR,
          java.nio.file.NotLinkException.class,
          EINVAL,
          AccessDeniedException.class,
          EACCES,
          java.nio.file.FileSystemLoopException.class,
          ELOOP);

  private final FileSystem files;
  private final Map<Integer, SeekableByteChannel> channels = new HashMap<>();
  private final Map<Object, Long> inodes = new HashMap<>();
  private Path here;

  /** The scripts would write to the root directory, so the machine's own file system is refused. */
  public ProviderModel(FileSystem files) {
    if (files.equals(FileSystems.getDefault())) {
      throw new IllegalArgumentException(
          "the default file system cannot be graded; use serve --backend host");
    }
    this.files = files;
    this.here = files.getPath("/");
  }

  private static <T> T attempt(Operation<T> operation) throws ErrnoException {
    try {
      return operation.run();
    } catch (ErrnoException e) {
      throw e;
    } catch (IOException e) {
      String reason = String.valueOf(e.getMessage());
      throw NAMED_CAUSES
          .getOrDefault(
              e.getClass(),
              Stream.of(Errno.values())
                  .filter(errno -> reason.contains(errno.message()))
                  .findFirst()
                  .orElse(EIO))
          .because(reason);
    } catch (NonReadableChannelException | NonWritableChannelException e) {
      throw EBADF.because("");
    } catch (IllegalArgumentException e) {
      throw EINVAL.because("");
    } catch (UnsupportedOperationException e) {
      throw ENOSYS.because("");
    }
  }

  private Path path(PathName name) {
    return here.resolve(name.toString());
  }

  private SeekableByteChannel channel(int fd) throws ErrnoException {
    return Optional.ofNullable(channels.get(fd)).orElseThrow(() -> EBADF.because(""));
  }

  @Override
  public int open(PathName name, OpenFlags flags, Mode mode) throws ErrnoException {
    Set<OpenOption> options =
        new HashSet<>(flags.readable() ? Set.of(StandardOpenOption.READ) : Set.of());
    if (flags.writable()) {
      options.add(StandardOpenOption.WRITE);
    }
    Map.of(
            O_APPEND,
            StandardOpenOption.APPEND,
            O_TRUNC,
            StandardOpenOption.TRUNCATE_EXISTING,
            O_CREAT,
            StandardOpenOption.CREATE,
            O_EXCL,
            StandardOpenOption.CREATE_NEW)
        .forEach(
            (flag, option) -> {
              if (flags.has(flag)) {
                options.add(option);
              }
            });
    int fd =
        IntStream.iterate(3, next -> next + 1)
            .filter(next -> !channels.containsKey(next))
            .findFirst()
            .orElseThrow();
    channels.put(fd, attempt(() -> Files.newByteChannel(path(name), options)));
    return fd;
  }

  @Override
  public void close(int fd) throws ErrnoException {
    attempt(
        () -> {
          channel(fd).close();
          return channels.keySet().remove(fd);
        });
  }

  @Override
  public Bytes read(int fd, int count) throws ErrnoException {
    ByteBuffer buffer = ByteBuffer.allocate(Math.min(count, MAX_READ));
    attempt(() -> channel(fd).read(buffer));
    return Bytes.readFrom(buffer.flip());
  }

  @Override
  public int write(int fd, Bytes data) throws ErrnoException {
    return attempt(() -> channel(fd).write(ByteBuffer.wrap(data.toByteArray())));
  }

  @Override
  public Bytes pread(int fd, int count, long offset) throws ErrnoException {
    return at(fd, offset, () -> read(fd, count));
  }

  @Override
  public int pwrite(int fd, Bytes data, long offset) throws ErrnoException {
    return at(fd, offset, () -> write(fd, data));
  }

  /** Does something at an offset, and then goes back. */
  private <T> T at(int fd, long offset, Operation<T> operation) throws ErrnoException {
    return attempt(
        () -> {
          long before = channel(fd).position();
          channel(fd).position(offset);
          try {
            return operation.run();
          } finally {
            channel(fd).position(before);
          }
        });
  }

  @Override
  public long lseek(int fd, long offset, Whence whence) throws ErrnoException {
    return attempt(
        () -> {
          long target =
              offset
                  + (whence == SEEK_END
                      ? channel(fd).size()
                      : whence == SEEK_CUR ? channel(fd).position() : 0);
          channel(fd).position(target);
          return target;
        });
  }

  /** A channel only shrinks, so growing is a write of the last zero. */
  @Override
  public void ftruncate(int fd, long length) throws ErrnoException {
    at(
        fd,
        Math.max(0, length - 1),
        () -> length > channel(fd).size() ? write(fd, "\0") : channel(fd).truncate(length));
  }

  @Override
  public void truncate(PathName name, long length) throws ErrnoException {
    int fd = open(name, O_WRONLY, Mode.of(0));
    try {
      ftruncate(fd, length);
    } finally {
      close(fd);
    }
  }

  @Override
  public Stat fstat(int fd) throws ErrnoException {
    return Stat.of(FileType.REGULAR, 0, Mode.of(0), 0, 0, 0, attempt(() -> channel(fd).size()));
  }

  @Override
  public Stat stat(PathName name) throws ErrnoException {
    return attempt(() -> status(path(name)));
  }

  @Override
  public Stat lstat(PathName name) throws ErrnoException {
    return attempt(() -> status(path(name), NOFOLLOW_LINKS));
  }

  private Stat status(Path path, LinkOption... options) throws IOException {
    BasicFileAttributes basic = Files.readAttributes(path, BasicFileAttributes.class, options);
    int links =
        files.supportedFileAttributeViews().contains("unix")
            ? ((Number) Files.getAttribute(path, "unix:nlink", options)).intValue()
            : 0;
    long ino =
        inodes.computeIfAbsent(
            Objects.requireNonNullElse(basic.fileKey(), path), key -> inodes.size() + 1L);
    return Stat.of(
        basic.isDirectory()
            ? FileType.DIRECTORY
            : basic.isSymbolicLink() ? FileType.SYMLINK : FileType.REGULAR,
        ino,
        Mode.of(0),
        links,
        0,
        0,
        basic.size());
  }

  @Override
  public void mkdir(PathName name, Mode mode) throws ErrnoException {
    attempt(() -> Files.createDirectory(path(name)));
  }

  @Override
  public void unlink(PathName name) throws ErrnoException {
    delete(name, false);
  }

  @Override
  public void rmdir(PathName name) throws ErrnoException {
    delete(name, true);
  }

  private void delete(PathName name, boolean directory) throws ErrnoException {
    if ((lstat(name).type() == FileType.DIRECTORY) != directory) {
      throw (directory ? ENOTDIR : EISDIR).because("");
    }
    attempt(() -> Files.deleteIfExists(path(name)));
  }

  @Override
  public void link(PathName existing, PathName name) throws ErrnoException {
    attempt(() -> Files.createLink(path(name), path(existing)));
  }

  @Override
  public void symlink(PathName target, PathName name) throws ErrnoException {
    attempt(() -> Files.createSymbolicLink(path(name), files.getPath(target.toString())));
  }

  @Override
  public Bytes readlink(PathName name) throws ErrnoException {
    return Bytes.of(attempt(() -> Files.readSymbolicLink(path(name))).toString());
  }

  /** ATOMIC_MOVE is how a Java program asks for rename(2). */
  @Override
  public void rename(PathName from, PathName to) throws ErrnoException {
    attempt(
        () ->
            Files.move(
                path(from),
                path(to),
                StandardCopyOption.ATOMIC_MOVE,
                StandardCopyOption.REPLACE_EXISTING));
  }

  @Override
  public List<Bytes> listdir(PathName name) throws ErrnoException {
    return attempt(
        () -> {
          try (Stream<Path> entries = Files.list(path(name))) {
            return entries
                .map(entry -> Bytes.of(String.valueOf(entry.getFileName())))
                .sorted()
                .toList();
          }
        });
  }

  @Override
  public void chdir(PathName name) throws ErrnoException {
    if (stat(name).type() != FileType.DIRECTORY) {
      throw ENOTDIR.because("");
    }
    here = attempt(() -> path(name).toRealPath());
  }

  @Override
  public Bytes getcwd() {
    return Bytes.of(here.toString());
  }

  @Override
  public void close() {
    try {
      files.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
