package dev.inodium.nio.provider;

import static dev.inodium.vfs.Access.F_OK;
import static dev.inodium.vfs.Access.R_OK;
import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.Access.X_OK;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.nio.attribute.BasicStatus;
import dev.inodium.nio.attribute.Modes;
import dev.inodium.nio.attribute.NamedAttributes;
import dev.inodium.nio.attribute.Views;
import dev.inodium.nio.channel.Opener;
import dev.inodium.nio.directory.DirectoryReader;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.QuietMiss;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.Uris;
import dev.inodium.vfs.Access;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotLinkException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** The provider of the {@code inodium} scheme. It has no state, so all its instances are alike. */
public final class InodiumProvider extends FileSystemProvider {
  static final InodiumProvider INSTANCE = new InodiumProvider();

  /** For {@link java.util.ServiceLoader}. */
  public InodiumProvider() {}

  @Override
  public String getScheme() {
    return Uris.SCHEME;
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> environment) throws IOException {
    String name = Uris.authority(uri);
    if (Uris.path(uri).componentCount() > 0) {
      throw new IllegalArgumentException(
          "the URI of a file system has no path, but " + uri + " has");
    }
    InodiumFileSystem created = create(environment);
    if (!Registry.claim(name, created)) {
      created.close();
      throw new FileSystemAlreadyExistsException(name);
    }
    return created;
  }

  private static InodiumFileSystem create(Map<String, ?> environment) {
    if (environment.isEmpty()) {
      return Login.onNewKernel();
    }
    if (environment.size() == 1 && environment.get("kernel") instanceof Kernel kernel) {
      return Login.setUp(kernel, Login.DEFAULT_ID, Login.DEFAULT_ID);
    }
    if (environment.size() == 1 && environment.get("process") instanceof UnixProcess process) {
      return Login.viewOf(process);
    }
    throw new IllegalArgumentException(
        "the environment may hold a Kernel as \"kernel\" or a UnixProcess as \"process\", not "
            + environment);
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    return Registry.get(uri);
  }

  @Override
  public Path getPath(URI uri) {
    return Registry.get(uri).path(Uris.path(uri));
  }

  @Override
  public InputStream newInputStream(Path path, OpenOption... options) throws IOException {
    return opener(path).input(InodiumPath.of(path), options);
  }

  @Override
  public OutputStream newOutputStream(Path path, OpenOption... options) throws IOException {
    return opener(path).output(InodiumPath.of(path), options);
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return opener(path).byteChannel(AT_FDCWD, InodiumPath.of(path), options, attributes);
  }

  @Override
  public FileChannel newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return opener(path).fileChannel(InodiumPath.of(path), options, attributes);
  }

  @Override
  public AsynchronousFileChannel newAsynchronousFileChannel(
      Path path,
      Set<? extends OpenOption> options,
      @Nullable ExecutorService executor,
      FileAttribute<?>... attributes)
      throws IOException {
    return opener(path).asynchronousChannel(InodiumPath.of(path), options, executor, attributes);
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path path, DirectoryStream.Filter<? super Path> filter) throws IOException {
    return DirectoryReader.open(opener(path), InodiumPath.of(path), filter);
  }

  @Override
  public void createDirectory(Path path, FileAttribute<?>... attributes) throws IOException {
    InodiumPath directory = InodiumPath.of(path);
    try {
      directory
          .process()
          .mkdir(directory.forCall(), Modes.initial(0777, directory.name(), attributes));
    } catch (ErrnoException e) {
      throw e.errno() == EISDIR
          ? new FileAlreadyExistsException(path.toString())
          : Errors.of(e, path);
    }
  }

  @Override
  public void createSymbolicLink(Path path, Path target, FileAttribute<?>... attributes)
      throws IOException {
    InodiumPath link = InodiumPath.of(path);
    PathName text = InodiumPath.of(target).name();
    if (!List.of(attributes).isEmpty()) {
      throw new UnsupportedOperationException("a symbolic link cannot have initial attributes");
    }
    try {
      link.process().symlink(text, link.forCall());
    } catch (ErrnoException e) {
      throw Errors.of(e, link);
    }
  }

  @Override
  public void createLink(Path path, Path existingPath) throws IOException {
    InodiumPath link = InodiumPath.of(path);
    InodiumPath existing = InodiumPath.of(existingPath);
    try {
      Moves.requireOneView(link, existing);
      Restart.run(() -> link.process().link(Moves.forCallBy(link, existing), link.forCall()));
    } catch (ErrnoException e) {
      throw Errors.of(e, link, existing);
    }
  }

  @Override
  public Path readSymbolicLink(Path path) throws IOException {
    InodiumPath link = InodiumPath.of(path);
    try {
      return link.getFileSystem().path(PathName.of(link.process().readlink(link.forCall())));
    } catch (ErrnoException e) {
      throw e.errno() == EINVAL ? new NotLinkException(link.toString()) : Errors.of(e, link);
    }
  }

  @Override
  public void delete(Path path) throws IOException {
    delete(InodiumPath.of(path), true);
  }

  @Override
  public boolean deleteIfExists(Path path) throws IOException {
    return delete(InodiumPath.of(path), false);
  }

  private static boolean delete(InodiumPath path, boolean mustExist) throws IOException {
    try {
      Stat status = path.statIfExists(false);
      if (status != null) {
        Moves.remove(path, status);
      } else if (mustExist) {
        throw new NoSuchFileException(path.toString());
      }
      return status != null;
    } catch (ErrnoException e) {
      if (mustExist || e.errno() != ENOENT) {
        throw Errors.of(e, path);
      }
      return false;
    }
  }

  @Override
  public void copy(Path source, Path target, CopyOption... options) throws IOException {
    Moves.copy(InodiumPath.of(source), InodiumPath.of(target), options);
  }

  @Override
  public void move(Path source, Path target, CopyOption... options) throws IOException {
    Moves.move(InodiumPath.of(source), InodiumPath.of(target), options);
  }

  @Override
  public boolean isSameFile(Path path, Path other) throws IOException {
    InodiumPath first = InodiumPath.of(path);
    return first.equals(other)
        || (requireNonNull(other) instanceof InodiumPath second
            && first.getFileSystem().sharesFilesWith(second.getFileSystem())
            && stat(first).isSameFile(stat(second)));
  }

  private static Stat stat(InodiumPath path) throws IOException {
    try {
      return path.stat(true);
    } catch (ErrnoException e) {
      throw Errors.of(e, path);
    }
  }

  @Override
  public boolean isHidden(Path path) {
    Path name = InodiumPath.of(path).getFileName();
    return name != null && name.toString().startsWith(".");
  }

  @Override
  public FileStore getFileStore(Path path) throws IOException {
    return Store.of(InodiumPath.of(path));
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    Access rights = F_OK;
    for (AccessMode mode : modes) {
      rights =
          rights.or(
              switch (mode) {
                case READ -> R_OK;
                case WRITE -> W_OK;
                case EXECUTE -> X_OK;
              });
    }
    try {
      // Before Java 20 this is all of Files.exists, so one exception must do.
      if (modes.length > 0) {
        InodiumPath.of(path).access(rights);
      } else if (InodiumPath.of(path).statIfExists(true) == null) {
        throw QuietMiss.of(path.toString());
      }
    } catch (ErrnoException e) {
      throw Errors.ofLookup(e, path);
    }
  }

  /** Overrides the method of Java 20 and later, and needs no exception for a missing file. */
  public boolean exists(Path path, LinkOption... options) {
    InodiumPath file = InodiumPath.of(path);
    return InodiumPath.follows(options)
        ? file.process().exists(file.forCall())
        : Restart.attempt(() -> file.stat(false));
  }

  /** Overrides the method of Java 20 and later. */
  public <A extends BasicFileAttributes> @Nullable A readAttributesIfExists(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    InodiumPath file = InodiumPath.of(path);
    try {
      if (type == BasicFileAttributes.class && InodiumPath.follows(options)) {
        Stat stat = file.statIfExists(true);
        return stat == null ? null : type.cast(new BasicStatus(file.process(), stat));
      }
      return readAttributes(path, type, options);
    } catch (NoSuchFileException e) {
      return null;
    } catch (ErrnoException e) {
      throw Errors.of(e, path);
    }
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    return Views.of(InodiumPath.of(path), type, InodiumPath.follows(options));
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    return Views.read(InodiumPath.of(path), type, InodiumPath.follows(options));
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String names, LinkOption... options)
      throws IOException {
    return new NamedAttributes(InodiumPath.of(path), names, InodiumPath.follows(options)).read();
  }

  @Override
  public void setAttribute(Path path, String name, Object value, LinkOption... options)
      throws IOException {
    new NamedAttributes(InodiumPath.of(path), name, InodiumPath.follows(options)).set(value);
  }

  private static Opener opener(Path path) {
    return InodiumFileSystem.openerOf(InodiumPath.of(path));
  }
}
