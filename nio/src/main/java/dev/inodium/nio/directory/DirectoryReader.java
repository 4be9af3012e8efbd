package dev.inodium.nio.directory;

import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.Errno.EXDEV;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static java.util.Objects.requireNonNull;

import dev.inodium.nio.channel.Opener;
import dev.inodium.nio.descriptor.Descriptor;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.View;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.ClosedDirectoryStreamException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** An open directory. */
public final class DirectoryReader implements SecureDirectoryStream<Path> {
  /** As glibc's, which decides how soon a change shows in a listing that has begun. */
  private static final int BUFFER_SIZE = 32 * 1024;

  /** Calls relative to the directory's descriptor. */
  interface Use<T> {
    T of(UnixProcess process, int dirfd) throws IOException;
  }

  private interface Opening {
    int with(OpenFlags flags) throws ErrnoException;
  }

  private final Opener opener;
  private final InodiumPath directory;
  private final Descriptor descriptor;
  private final Filter<? super Path> filter;
  private final AtomicBoolean iterated = new AtomicBoolean();

  private DirectoryReader(
      Opener opener, InodiumPath directory, Descriptor descriptor, Filter<? super Path> filter) {
    this.opener = opener;
    this.directory = directory;
    this.descriptor = descriptor;
    this.filter = filter;
  }

  public static DirectoryReader open(
      Opener opener, InodiumPath directory, Filter<? super Path> filter) throws IOException {
    requireNonNull(filter);
    return open(opener, directory, filter, directory, flags -> directory.open(flags, Mode.of(0)));
  }

  private static DirectoryReader open(
      Opener opener,
      InodiumPath directory,
      Filter<? super Path> filter,
      InodiumPath asGiven,
      Opening opening)
      throws IOException {
    UnixProcess process = directory.process();
    try {
      Descriptor descriptor =
          new Descriptor(
              process, directory.getFileSystem().resources(), openDirectory(process, opening));
      return descriptor.ownedBy(new DirectoryReader(opener, directory, descriptor, filter));
    } catch (ErrnoException e) {
      throw e.errno() == ENOTDIR
          ? new NotDirectoryException(asGiven.toString())
          : Errors.of(e, asGiven);
    }
  }

  private static int openDirectory(UnixProcess process, Opening opening) throws ErrnoException {
    try {
      return opening.with(O_DIRECTORY);
    } catch (ErrnoException e) {
      if (e.errno() == ENOTDIR) {
        // The JDK opens first and looks at the type afterwards, so an error in opening wins.
        process.close(opening.with(O_RDONLY));
      }
      throw e;
    }
  }

  View view() {
    return directory.getFileSystem();
  }

  /** Makes calls while the directory is open, and blames an errno on the given path. */
  <T> T use(@Nullable Path blamed, Use<T> use) throws IOException {
    if (!descriptor.enter()) {
      throw new ClosedDirectoryStreamException();
    }
    try {
      return use.of(descriptor.process(), descriptor.number());
    } catch (ErrnoException e) {
      throw Errors.of(e, blamed);
    } finally {
      descriptor.leave();
    }
  }

  @Override
  public Iterator<Path> iterator() {
    if (!descriptor.isOpen()) {
      throw new IllegalStateException("Directory stream is closed");
    }
    if (iterated.getAndSet(true)) {
      throw new IllegalStateException("Iterator already obtained");
    }
    return new Entries();
  }

  @Override
  public SecureDirectoryStream<Path> newDirectoryStream(Path path, LinkOption... options)
      throws IOException {
    InodiumPath name = InodiumPath.of(path);
    OpenFlags follow = InodiumPath.follows(options) ? O_RDONLY : O_NOFOLLOW;
    InodiumPath child = directory.getFileSystem().path(directory.resolve(name).name());
    return use(
        name,
        (process, dirfd) ->
            open(
                opener,
                child,
                entry -> true,
                name,
                flags ->
                    Restart.get(
                        () ->
                            process.openat(
                                dirfd, name.forCallAt(), flags.or(follow), Mode.of(0)))));
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    InodiumPath name = InodiumPath.of(path);
    return use(name, (process, dirfd) -> opener.byteChannel(dirfd, name, options, attributes));
  }

  @Override
  public void deleteFile(Path path) throws IOException {
    delete(InodiumPath.of(path), AtFlags.NONE);
  }

  @Override
  public void deleteDirectory(Path path) throws IOException {
    delete(InodiumPath.of(path), AT_REMOVEDIR);
  }

  private void delete(InodiumPath name, AtFlags flags) throws IOException {
    use(
        name,
        (process, dirfd) -> {
          try {
            process.unlinkat(dirfd, name.forCallAt(), flags);
            return 0;
          } catch (ErrnoException e) {
            throw flags.has(AT_REMOVEDIR) && Errors.isNotEmpty(e)
                ? new DirectoryNotEmptyException(null)
                : e;
          }
        });
  }

  @Override
  public void move(Path fromPath, SecureDirectoryStream<Path> toDirectory, Path toPath)
      throws IOException {
    InodiumPath from = InodiumPath.of(fromPath);
    InodiumPath to = InodiumPath.of(toPath);
    if (!(requireNonNull(toDirectory) instanceof DirectoryReader other)) {
      throw new ProviderMismatchException();
    }
    use(
        from,
        (process, dirfd) ->
            other.use(
                to,
                (otherProcess, otherDirfd) -> {
                  try {
                    if (!process.equals(otherProcess)) {
                      throw EXDEV.because("the directories are open in different processes");
                    }
                    process.renameat(dirfd, from.forCallAt(), otherDirfd, to.forCallAt());
                    return 0;
                  } catch (ErrnoException e) {
                    throw Errors.ofAtomicMove(e, from, to);
                  }
                }));
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(Class<V> type) {
    return EntryView.of(type, this, null, false);
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    return EntryView.of(type, this, InodiumPath.of(path), InodiumPath.follows(options));
  }

  @Override
  public void close() throws IOException {
    try {
      descriptor.close();
    } catch (ErrnoException e) {
      throw Errors.plain(e);
    }
  }

  private final class Entries implements Iterator<Path> {
    private Iterator<DirEntry> batch = Collections.emptyIterator();
    private @Nullable Path next;
    private boolean ended;

    @Override
    public boolean hasNext() {
      try {
        while (next == null && !ended) {
          advance();
        }
      } catch (IOException e) {
        throw new DirectoryIteratorException(e);
      }
      return next != null;
    }

    @Override
    public Path next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      Path result = requireNonNull(next);
      next = null;
      return result;
    }

    private void advance() throws IOException {
      if (!batch.hasNext()) {
        batch = readBatch().iterator();
      }
      ended = !batch.hasNext() || !descriptor.isOpen();
      if (!ended) {
        DirEntry entry = batch.next();
        Path path = entry.isDots() ? null : view().present(directory.child(entry.name()));
        next = path != null && filter.accept(path) ? path : null;
      }
    }

    private List<DirEntry> readBatch() throws IOException {
      if (!descriptor.enter()) {
        return List.of();
      }
      try {
        return descriptor.process().getdents(descriptor.number(), BUFFER_SIZE);
      } catch (ErrnoException e) {
        // To readdir(3), a directory that has been removed is at its end.
        if (e.errno() == ENOENT) {
          return List.of();
        }
        throw Errors.of(e, directory);
      } finally {
        descriptor.leave();
      }
    }
  }
}
