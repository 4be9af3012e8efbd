package dev.inodium.agent.nio;

import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.route.Entrances;
import dev.inodium.agent.route.MountTable;
import dev.inodium.agent.route.Route;
import dev.inodium.agent.weave.Hook;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's secure directory streams, which reach a mount by an absolute name or by {@code ..}, or
 * because they were opened before it was there.
 */
public final class DirectoryHooks {
  private static final Class<?> SECURE = Jdk.type("sun.nio.fs.UnixSecureDirectoryStream");
  private static final Class<?> PLAIN = Jdk.type("sun.nio.fs.UnixDirectoryStream");
  private static final VarHandle LISTING = Jdk.field(SECURE, "ds", PLAIN);
  private static final VarHandle DIRECTORY =
      Jdk.field(PLAIN, "dir", Jdk.type("sun.nio.fs.UnixPath"));

  private DirectoryHooks() {}

  static Path pathOf(SecureDirectoryStream<Path> stream) {
    if (!SECURE.isInstance(stream)) {
      throw new ProviderMismatchException();
    }
    // A stream that was opened by way of a mount has a path that shows another name.
    return JdkPaths.path(JdkPaths.text((Path) DIRECTORY.get(LISTING.get(stream))));
  }

  static boolean leadsToMount(SecureDirectoryStream<Path> stream, Path name, boolean follow) {
    return !MountTable.isEmpty()
        && JdkPaths.isDefault(name)
        && SECURE.isInstance(stream)
        && JdkPaths.bytes(name).length > 0
        && Route.of(pathOf(stream).resolve(name), follow) != null;
  }

  public static @Nullable Object newDirectoryStream(
      SecureDirectoryStream<Path> stream, Path name, LinkOption[] options) throws IOException {
    return leadsToMount(stream, name, options.length == 0)
        ? EdgeDirectory.of(stream).newDirectoryStream(name, options)
        : null;
  }

  public static @Nullable Object newByteChannel(
      SecureDirectoryStream<Path> stream,
      Path name,
      Set<? extends OpenOption> options,
      FileAttribute<?>[] attributes)
      throws IOException {
    return leadsToMount(stream, name, ProviderHooks.follows(options))
        ? EdgeDirectory.of(stream).newByteChannel(name, options, attributes)
        : null;
  }

  public static @Nullable Object deleteFile(SecureDirectoryStream<Path> stream, Path name)
      throws IOException {
    if (!leadsToMount(stream, name, false)) {
      return null;
    }
    EdgeDirectory.of(stream).deleteFile(name);
    return Hook.NOTHING;
  }

  public static @Nullable Object deleteDirectory(SecureDirectoryStream<Path> stream, Path name)
      throws IOException {
    if (!leadsToMount(stream, name, false)) {
      return null;
    }
    EdgeDirectory.of(stream).deleteDirectory(name);
    return Hook.NOTHING;
  }

  public static @Nullable Object move(
      SecureDirectoryStream<Path> source,
      Path name,
      SecureDirectoryStream<Path> target,
      Path newName)
      throws IOException {
    if (!(target instanceof EdgeDirectory)
        && !leadsToMount(source, name, false)
        && !leadsToMount(target, newName, false)) {
      if (!MountTable.isEmpty()
          && SECURE.isInstance(target)
          && JdkPaths.isDefault(name)
          && JdkPaths.isDefault(newName)) {
        Entrances.naming(pathOf(source).resolve(name), pathOf(target).resolve(newName));
      }
      return null;
    }
    EdgeDirectory.of(source).move(name, target, newName);
    return Hook.NOTHING;
  }

  public static @Nullable Object getFileAttributeView(
      SecureDirectoryStream<Path> stream,
      Path name,
      Class<? extends FileAttributeView> type,
      LinkOption[] options) {
    return leadsToMount(stream, name, options.length == 0)
        ? Objects.requireNonNullElse(
            EdgeDirectory.of(stream).getFileAttributeView(name, type, options), Hook.NOTHING)
        : null;
  }
}
