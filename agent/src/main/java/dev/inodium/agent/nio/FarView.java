package dev.inodium.agent.nio;

import static java.util.Objects.requireNonNull;

import dev.inodium.agent.route.Route;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.FileAttributeView;
import org.jspecify.annotations.Nullable;

/**
 * An open directory's view of a name that leads across an edge. A path's own view would make other
 * calls, with other errors and another range of times, so this asks the root on the far side.
 */
final class FarView implements InvocationHandler {
  private final Path file;
  private final Path name;
  private final Class<? extends FileAttributeView> type;
  private final LinkOption[] options;

  private FarView(
      Path file, Path name, Class<? extends FileAttributeView> type, LinkOption[] options) {
    this.file = file;
    this.name = name;
    this.type = type;
    this.options = options.clone();
  }

  /** Errors show the {@code name}. */
  static <V extends FileAttributeView> V of(
      Path file, Path name, Class<V> type, LinkOption[] options) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {type}, new FarView(file, name, type, options)));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (method.getDeclaringClass() == Object.class) {
      return method.invoke(
          this, arguments == null ? null : new Object[] {own(proxy, arguments[0])});
    }
    Route route = Route.of(file, options.length == 0);
    Path far = route == null ? file.toAbsolutePath() : route.path();
    try (DirectoryStream<Path> root = Files.newDirectoryStream(far.getFileSystem().getPath("/"))) {
      return method.invoke(
          ((SecureDirectoryStream<Path>) root).getFileAttributeView(far, type, options), arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof FileSystemException onFile
          ? EdgeMoves.naming(onFile, name, null)
          : requireNonNull(e.getCause());
    }
  }

  /** For {@code equals}, to which the proxy stands for this handler. */
  private Object own(Object proxy, Object other) {
    return other == proxy ? this : other;
  }
}
