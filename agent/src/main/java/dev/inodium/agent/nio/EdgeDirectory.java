package dev.inodium.agent.nio;

import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.route.Entrances;
import dev.inodium.agent.route.MountPoint;
import dev.inodium.agent.route.Route;
import dev.inodium.vfs.PathName;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An open directory in a mount or above one. It lists the mount points in it. A name that leads
 * across an edge is reached by its path, since the open directory would show what a mount hides.
 */
public final class EdgeDirectory implements SecureDirectoryStream<Path> {
  private static final ThreadLocal<Boolean> OPENING = new ThreadLocal<>();

  private final Path path;

  /** The same directory, by a path that crosses no edge. */
  private final Path reached;

  private final @Nullable MountPoint mount;
  private final SecureDirectoryStream<Path> inner;
  private final Listing listing;

  private EdgeDirectory(
      Path path,
      @Nullable MountPoint mount,
      SecureDirectoryStream<Path> inner,
      Filter<? super Path> filter) {
    this.path = path;
    Route route = Route.of(path, true);
    this.reached = route == null ? path : JdkPaths.path(route.reached());
    this.mount = mount;
    this.inner = inner;
    this.listing = new Listing(path, inner, filter);
  }

  @SuppressWarnings("StreamResourceLeak") // The result closes it.
  static DirectoryStream<Path> open(Path path, @Nullable Route route, Filter<? super Path> filter)
      throws IOException {
    requireNonNull(filter);
    MountPoint mount = route == null ? null : route.mount();
    DirectoryStream<Path> inner =
        route != null && mount != null
            ? Files.newDirectoryStream(route.path())
            : openOnDisk(route == null ? path : route.path());
    return inner instanceof SecureDirectoryStream<Path> secure
        ? new EdgeDirectory(path, mount, secure, filter)
        : new Listing(path, inner, filter);
  }

  @SuppressWarnings("StreamResourceLeak")
  private static DirectoryStream<Path> openOnDisk(Path directory) throws IOException {
    OPENING.set(true);
    try {
      return Files.newDirectoryStream(directory);
    } finally {
      OPENING.remove();
    }
  }

  /** Wraps a stream of the JDK's. */
  static EdgeDirectory of(SecureDirectoryStream<Path> stream) {
    return requireNonNull(stream) instanceof EdgeDirectory ours
        ? ours
        : new EdgeDirectory(DirectoryHooks.pathOf(stream), null, stream, entry -> true);
  }

  /** Whether this thread is asking the JDK for the stream that one of these will wrap. */
  static boolean isOpening() {
    return OPENING.get() != null;
  }

  /** The name as the inner stream takes it, or null if it leads across an edge. */
  private @Nullable Path inside(Path name, boolean follow) {
    if (!JdkPaths.isDefault(requireNonNull(name))) {
      throw new ProviderMismatchException();
    }
    if (name.toString().isEmpty()) {
      return mount == null ? name : mount.view().path(PathName.EMPTY);
    }
    Route route = Route.of(reached.resolve(name), follow);
    if (mount == null) {
      return route == null && !DirectoryHooks.leadsToMount(inner, name, follow) ? name : null;
    }
    if (route == null || route.mount() != mount) {
      return null;
    }
    return name.isAbsolute() ? route.path() : mount.view().path(JdkPaths.name(JdkPaths.text(name)));
  }

  private interface ByPath<T> {
    T on(Path file) throws IOException;
  }

  /** Errors name the entry, as those of a call on the open directory do. */
  private <T> T byPath(Path name, ByPath<T> call) throws IOException {
    try {
      return call.on(path.resolve(name));
    } catch (FileSystemException e) {
      throw EdgeMoves.naming(e, name, null);
    }
  }

  @Override
  public Iterator<Path> iterator() {
    return listing.iterator();
  }

  @Override
  @SuppressWarnings("StreamResourceLeak")
  public SecureDirectoryStream<Path> newDirectoryStream(Path name, LinkOption... options)
      throws IOException {
    Path within = inside(name, options.length == 0);
    Path child = path.resolve(name);
    if (within != null) {
      SecureDirectoryStream<Path> stream = inner.newDirectoryStream(within, options);
      return mount == null && Route.aboveMount(child) == null
          ? stream
          : new EdgeDirectory(child, mount, stream, entry -> true);
    }
    if (options.length > 0 && Files.isSymbolicLink(child)) {
      throw new FileSystemException(name.toString(), null, ELOOP.message());
    }
    return (SecureDirectoryStream<Path>) byPath(name, Files::newDirectoryStream);
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path name, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    Path within = inside(name, ProviderHooks.follows(options));
    return within != null
        ? inner.newByteChannel(within, options, attributes)
        : byPath(name, file -> Files.newByteChannel(file, options, attributes));
  }

  @Override
  public void deleteFile(Path name) throws IOException {
    Path within = inside(name, false);
    if (within != null) {
      inner.deleteFile(within);
    } else {
      deleteByPath(name, false);
    }
  }

  @Override
  public void deleteDirectory(Path name) throws IOException {
    Path within = inside(name, false);
    if (within != null) {
      inner.deleteDirectory(within);
    } else {
      deleteByPath(name, true);
    }
  }

  private void deleteByPath(Path name, boolean directory) throws IOException {
    byPath(
        name,
        file -> {
          if (Files.exists(file, NOFOLLOW_LINKS)
              && Files.isDirectory(file, NOFOLLOW_LINKS) != directory) {
            throw new FileSystemException(null, null, (directory ? ENOTDIR : EISDIR).message());
          }
          Files.delete(file);
          return file;
        });
  }

  @Override
  public void move(Path name, SecureDirectoryStream<Path> directory, Path newName)
      throws IOException {
    Path from = inside(name, false);
    EdgeDirectory other = of(directory);
    Entrances.naming(path.resolve(name), other.path.resolve(newName));
    Path to = other.inside(newName, false);
    if (from != null && to != null && mount == other.mount) {
      inner.move(from, other.inner, to);
    } else {
      try {
        Files.move(path.resolve(name), other.path.resolve(newName), ATOMIC_MOVE);
      } catch (FileSystemException e) {
        throw EdgeMoves.naming(e, name, newName);
      }
    }
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(Class<V> type) {
    return inner.getFileAttributeView(type);
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path name, Class<V> type, LinkOption... options) {
    Path within = inside(name, options.length == 0);
    if (within != null) {
      return inner.getFileAttributeView(within, type, options);
    }
    return inner.getFileAttributeView(type) == null
        ? null
        : FarView.of(path.resolve(name), name, type, options);
  }

  @Override
  public void close() throws IOException {
    inner.close();
  }
}
