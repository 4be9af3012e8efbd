package dev.inodium.agent.nio;

import static java.util.Objects.requireNonNull;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.route.MountPoint;
import dev.inodium.agent.route.Route;
import dev.inodium.nio.channel.Opener;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.Uris;
import dev.inodium.vfs.ErrnoException;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchService;
import org.jspecify.annotations.Nullable;

/** The methods of the JDK's paths and channels that go past the provider. */
public final class PathHooks {
  private PathHooks() {}

  public static @Nullable Object toRealPath(Path path, LinkOption[] options) throws IOException {
    Route route =
        options.length == 0 ? Route.of(path, true) : Route.of(path.toAbsolutePath(), false);
    if (route == null) {
      return null;
    }
    if (route.mount() == null) {
      return JdkPaths.path(JdkPaths.text(route.path().toRealPath(options)));
    }
    InodiumPath inside = (InodiumPath) route.path();
    Path absolute = path.toAbsolutePath();
    if (InodiumPath.follows(options) || !absolute.equals(absolute.normalize())) {
      return route.mount().outside(inside.toRealPath(options).name());
    }
    try {
      inside.stat(false);
      return absolute;
    } catch (ErrnoException e) {
      throw Errors.of(e, absolute);
    }
  }

  /** The URI of a directory ends in a slash. */
  public static @Nullable Object toUri(Path path) {
    if (Route.of(path, true) == null) {
      return null;
    }
    String escaped = Uris.escape(JdkPaths.name(JdkPaths.text(path.toAbsolutePath())));
    return URI.create("file://" + escaped + (Files.isDirectory(path) ? "/" : ""));
  }

  public static @Nullable Object register(
      Path directory,
      @Nullable WatchService service,
      WatchEvent.Kind<?>[] kinds,
      WatchEvent.Modifier[] modifiers)
      throws IOException {
    Route route = service == null ? null : Route.of(directory, true);
    if (route == null) {
      return null;
    }
    MountPoint mount = route.mount();
    return route
        .path()
        .register(
            mount == null ? service : Watches.within(mount, requireNonNull(service)),
            kinds,
            modifiers);
  }

  /** Only puts the errors in the order that the JDK has for two channels of its own. */
  public static @Nullable Object transferFrom(FileChannel target, ReadableByteChannel source)
      throws IOException {
    if (Quirks.NEWER_TRANSFERS && target.isOpen()) {
      Opener.requireReadable(source);
    }
    return null;
  }
}
