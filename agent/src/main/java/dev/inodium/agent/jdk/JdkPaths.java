package dev.inodium.agent.jdk;

import static java.lang.invoke.MethodType.methodType;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.nio.charset.Charset;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Paths as the operating system gets them. Their <em>text</em> is a string with one character for
 * each byte, which loses nothing in any locale.
 */
public final class JdkPaths {
  private static final FileSystem DISK = FileSystems.getDefault();
  private static final Class<?> UNIX_PATH = Jdk.type("sun.nio.fs.UnixPath");
  private static final VarHandle BYTES = Jdk.field(UNIX_PATH, "path", byte[].class);
  private static final VarHandle STRING = Jdk.field(UNIX_PATH, "stringValue", String.class);
  private static final MethodHandle CREATE =
      Jdk.constructor(UNIX_PATH, Jdk.type("sun.nio.fs.UnixFileSystem"), byte[].class)
          .bindTo(DISK)
          .asType(methodType(Path.class, byte[].class));
  private static final Charset NAMES = Charset.forName(System.getProperty("sun.jnu.encoding"));

  private JdkPaths() {}

  /** Whether the path belongs to the default file system. */
  public static boolean isDefault(@Nullable Object path) {
    return UNIX_PATH.isInstance(path);
  }

  /** The path's own array, which must not be changed. */
  public static byte[] bytes(Path path) {
    return (byte[]) BYTES.get(path);
  }

  public static String text(Path path) {
    return new String(bytes(path), ISO_8859_1);
  }

  /** The text of a path that {@code java.io} holds. */
  public static String text(String path) {
    return new String(path.getBytes(NAMES), ISO_8859_1);
  }

  public static String text(Bytes path) {
    return new String(path.toByteArray(), ISO_8859_1);
  }

  /** The text as {@code java.io} would hold it. */
  public static String decode(String text) {
    return new String(text.getBytes(ISO_8859_1), NAMES);
  }

  /** Keeps the text as it is, as the JDK does with the target of a link. */
  public static Path path(String text) {
    return Jdk.call(() -> (Path) CREATE.invokeExact(text.getBytes(ISO_8859_1)));
  }

  /** A path that the JDK's exceptions call by another name. */
  public static Path path(String text, String shown) {
    Path path = path(text);
    STRING.set(path, decode(shown));
    return path;
  }

  public static PathName name(String text) {
    return PathName.of(Bytes.copyOf(text.getBytes(ISO_8859_1)));
  }
}
