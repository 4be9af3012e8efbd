package dev.inodium.agent.nio;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.route.Entrances;
import dev.inodium.agent.route.MountPoint;
import dev.inodium.agent.route.MountTable;
import dev.inodium.agent.route.Route;
import dev.inodium.agent.weave.Guarded;
import dev.inodium.agent.weave.Hook;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.provider.InodiumProvider;
import java.io.IOException;
import java.net.SocketException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.spi.FileSystemProvider;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** The methods of the default provider. Each makes the same call with the path that it routed. */
public final class ProviderHooks {
  private ProviderHooks() {}

  public static boolean concerns(Path path) {
    return Route.mayConcernMount(path);
  }

  private static @Nullable Path routed(Path path, boolean follow) {
    Route route = Route.of(path, follow);
    return route == null ? null : route.path();
  }

  private static @Nullable Path routed(Path path, LinkOption[] options) {
    return routed(path, options.length == 0);
  }

  /** Whether open(2) will follow a link at the end of the path. */
  static boolean follows(Collection<? extends OpenOption> options) {
    for (OpenOption option : options) {
      if (option == NOFOLLOW_LINKS || option == CREATE_NEW || option == DELETE_ON_CLOSE) {
        return false;
      }
    }
    return true;
  }

  private static @Nullable Path routedToOpen(Path path, Collection<? extends OpenOption> options) {
    return Route.mayConcernMount(path) ? routed(path, follows(options)) : null;
  }

  private static FileSystemProvider providerOf(Path path) {
    return path.getFileSystem().provider();
  }

  public static @Nullable Object newInputStream(Path path, OpenOption[] options)
      throws IOException {
    Path to = routedToOpen(path, Arrays.asList(options));
    return to == null ? null : Files.newInputStream(to, options);
  }

  public static @Nullable Object newOutputStream(Path path, OpenOption[] options)
      throws IOException {
    Path to = routedToOpen(path, Arrays.asList(options));
    return to == null ? null : Files.newOutputStream(to, options);
  }

  public static @Nullable Object newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>[] attributes)
      throws IOException {
    return newFileChannel(path, options, attributes);
  }

  public static @Nullable Object newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>[] attributes)
      throws IOException {
    Path to = routedToOpen(path, options);
    return to == null ? null : FileChannel.open(to, options, attributes);
  }

  public static @Nullable Object newAsynchronousFileChannel(
      Path path,
      Set<? extends OpenOption> options,
      @Nullable ExecutorService executor,
      FileAttribute<?>[] attributes)
      throws IOException {
    Path to = routedToOpen(path, options);
    return to == null ? null : AsynchronousFileChannel.open(to, options, executor, attributes);
  }

  public static @Nullable Object newDirectoryStream(
      Path path, DirectoryStream.Filter<? super Path> filter) throws IOException {
    Route route = Route.of(path, true);
    return route == null && (Route.aboveMount(path) == null || EdgeDirectory.isOpening())
        ? null
        : EdgeDirectory.open(path, route, filter);
  }

  public static @Nullable Object createDirectory(Path path, FileAttribute<?>[] attributes)
      throws IOException {
    Path to = routed(path, false);
    return to == null ? null : Files.createDirectory(to, attributes);
  }

  public static @Nullable Object createSymbolicLink(
      Path link, Path target, FileAttribute<?>[] attributes) throws IOException {
    if (MountTable.isEmpty() || !JdkPaths.isDefault(link) || !JdkPaths.isDefault(target)) {
      return null;
    }
    Route route = Route.of(link, false);
    MountPoint mount = route == null ? null : route.mount();
    if (mount == null) {
      Entrances.linking(route == null ? link : route.path(), target);
    }
    return route == null
        ? null
        : Files.createSymbolicLink(
            route.path(),
            mount == null
                ? target
                : mount.view().path(JdkPaths.name(mount.storedTarget(JdkPaths.text(target)))),
            attributes);
  }

  public static @Nullable Object readSymbolicLink(Path link) throws IOException {
    Route route = Route.of(link, false);
    if (route == null) {
      return null;
    }
    Path target = Files.readSymbolicLink(route.path());
    return route.mount() == null
        ? target
        : JdkPaths.path(
            route.mount().shownTarget(JdkPaths.text(InodiumPath.of(target).name().bytes())));
  }

  public static @Nullable Object createLink(Path link, Path existing) throws IOException {
    Entrances.naming(existing, link);
    Pair pair = Pair.of(link, false, existing, false);
    if (pair != null && pair.crossesEdge()) {
      throw EdgeMoves.refuseLink(link, existing);
    }
    return pair == null ? null : Files.createLink(pair.first(), pair.second());
  }

  private static @Nullable Path routedToDelete(Path path) throws DirectoryNotEmptyException {
    Route route = Route.of(path, false);
    if (route != null && route.endsByClimbingOut()) {
      throw new DirectoryNotEmptyException(path.toString());
    }
    return route == null ? null : route.path();
  }

  public static @Nullable Object delete(Path path) throws IOException {
    Path to = routedToDelete(path);
    if (to == null) {
      return null;
    }
    Files.delete(to);
    return Hook.NOTHING;
  }

  public static @Nullable Object deleteIfExists(Path path) throws IOException {
    Path to = routedToDelete(path);
    return to == null ? null : (Object) Files.deleteIfExists(to);
  }

  public static @Nullable Object copy(Path source, Path target, CopyOption[] options)
      throws IOException {
    Entrances.naming(source, target);
    Pair pair = Pair.of(source, !Arrays.asList(options).contains(NOFOLLOW_LINKS), target, false);
    if (pair != null && pair.crossesEdge()) {
      EdgeMoves.copy(source, target, options);
      return Hook.NOTHING;
    }
    return pair == null ? null : Files.copy(pair.first(), pair.second(), options);
  }

  public static @Nullable Object move(Path source, Path target, CopyOption[] options)
      throws IOException {
    Entrances.naming(source, target);
    Pair pair = Pair.of(source, false, target, false);
    if (pair != null && pair.crossesEdge()) {
      EdgeMoves.move(source, target, options);
      return Hook.NOTHING;
    }
    return pair == null ? null : Files.move(pair.first(), pair.second(), options);
  }

  public static @Nullable Object isSameFile(Path first, Path second) throws IOException {
    Pair pair = Pair.of(first, true, second, true);
    if (pair == null) {
      return null;
    }
    return first.equals(second)
        || (pair.crossesEdge()
            ? EdgeMoves.isSameFile(first, second)
            : Files.isSameFile(pair.first(), pair.second()));
  }

  public static @Nullable Object getSunPathForSocketFile(Path path) throws SocketException {
    Route route = Route.of(path, true);
    if (route != null && route.mount() != null) {
      throw new SocketException(path + " is in an Inodium mount, where there can be no socket");
    }
    return route == null ? null : JdkPaths.bytes(route.path());
  }

  public static @Nullable Object getFileStore(Path path) throws IOException {
    Path to = routed(path, true);
    return to == null ? null : Files.getFileStore(to);
  }

  @Guarded
  public static @Nullable Object checkAccess(Path path, AccessMode[] modes) throws IOException {
    Path to = routed(path, true);
    if (to == null) {
      return null;
    }
    providerOf(to).checkAccess(to, modes);
    return Hook.NOTHING;
  }

  @Guarded
  public static @Nullable Object getFileAttributeView(
      Path path, Class<? extends FileAttributeView> type, LinkOption[] options) {
    Path to = routed(path, options);
    return to == null
        ? null
        : Objects.requireNonNullElse(Files.getFileAttributeView(to, type, options), Hook.NOTHING);
  }

  @Guarded
  public static @Nullable Object readAttributes(Path path, String names, LinkOption[] options)
      throws IOException {
    Path to = routed(path, options);
    return to == null ? null : Files.readAttributes(to, names, options);
  }

  @Guarded
  public static @Nullable Object readAttributes(
      Path path, Class<? extends BasicFileAttributes> type, LinkOption[] options)
      throws IOException {
    Path to = routed(path, options);
    return to == null ? null : providerOf(to).readAttributes(to, type, options);
  }

  @Guarded
  public static @Nullable Object readAttributesIfExists(
      Path path, Class<? extends BasicFileAttributes> type, LinkOption[] options)
      throws IOException {
    Path to = routed(path, options);
    if (to == null) {
      return null;
    }
    try {
      return providerOf(to) instanceof InodiumProvider ours
          ? Objects.requireNonNullElse(ours.readAttributesIfExists(to, type, options), Hook.NOTHING)
          : Files.readAttributes(to, type, options);
    } catch (NoSuchFileException e) {
      return Hook.NOTHING;
    }
  }

  public static @Nullable Object setAttribute(
      Path path, String name, Object value, LinkOption[] options) throws IOException {
    Path to = routed(path, options);
    return to == null ? null : Files.setAttribute(to, name, value, options);
  }

  @Guarded
  public static @Nullable Object exists(Path path) {
    Path to = routed(path, true);
    return to == null ? null : (Object) Files.exists(to);
  }

  @Guarded
  public static @Nullable Object exists(Path path, LinkOption[] options) {
    Path to = routed(path, options);
    return to == null ? null : (Object) Files.exists(to, options);
  }

  @Guarded
  public static @Nullable Object isDirectory(Path path) {
    Path to = routed(path, true);
    return to == null ? null : (Object) Files.isDirectory(to);
  }

  @Guarded
  public static @Nullable Object isRegularFile(Path path) {
    Path to = routed(path, true);
    return to == null ? null : (Object) Files.isRegularFile(to);
  }

  @Guarded
  public static @Nullable Object isReadable(Path path) {
    Path to = routed(path, true);
    return to == null ? null : (Object) Files.isReadable(to);
  }

  @Guarded
  public static @Nullable Object isWritable(Path path) {
    Path to = routed(path, true);
    return to == null ? null : (Object) Files.isWritable(to);
  }

  @Guarded
  public static @Nullable Object isExecutable(Path path) {
    Path to = routed(path, true);
    return to == null ? null : (Object) Files.isExecutable(to);
  }
}
