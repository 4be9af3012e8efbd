package dev.inodium.agent.install;

import dev.inodium.agent.io.DiskNatives;
import dev.inodium.agent.io.FileHooks;
import dev.inodium.agent.io.StreamHooks;
import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.nio.DirectoryHooks;
import dev.inodium.agent.nio.MappingHooks;
import dev.inodium.agent.nio.PathHooks;
import dev.inodium.agent.nio.ProviderHooks;
import dev.inodium.agent.nio.Watches;
import dev.inodium.agent.outside.NativeHooks;
import dev.inodium.agent.weave.Hook;
import dev.inodium.agent.weave.Weaver;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.RandomAccessFile;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The methods through which the JDK reaches files. It goes through all the natives of the streams
 * and all the methods of the two file systems, so a JDK with one more is refused, and does not
 * write past the agent.
 */
final class Seams {
  /** Methods of {@code java.io.FileSystem} that touch no file. */
  private static final Set<String> ON_NAMES_ONLY =
      Set.of(
          "getSeparator",
          "getPathSeparator",
          "normalize",
          "prefixLength",
          "resolve",
          "getDefaultParent",
          "fromURIPath",
          "isAbsolute",
          "isInvalid",
          "listRoots",
          "compare",
          "hashCode");

  /** Methods of the provider that touch no file. */
  private static final Set<String> PROVIDER_LEAVES = Set.of("isHidden", "newFileSystem");

  /** Public, and native on some JDKs. On the others they alone call the native that ends in 0. */
  private static final Set<String> PUBLIC_NATIVES =
      Set.of("length", "setLength", "getFilePointer", "sync");

  private final Weaver weaver = new Weaver();

  private Seams() {}

  static Weaver all(Class<?> instrumentation) {
    Seams seams = new Seams();
    seams.file();
    seams.streams();
    seams.provider();
    seams.onEntry("sun.nio.ch.FileChannelImpl", StreamHooks.class, "open");
    seams.onEntry("sun.nio.ch.FileChannelImpl", PathHooks.class, "transferFrom");
    seams.onEntry("java.io.FileCleanable", StreamHooks.class, "register");
    seams.onEntry("java.io.DeleteOnExitHook", FileHooks.class, "add");
    seams.onEntry("sun.nio.fs.UnixPath", PathHooks.class, "toRealPath", "toUri", "register");
    seams.onEntry("sun.nio.fs.AbstractWatchService", Watches.class, "close");
    seams.onEntry("java.nio.MappedMemoryUtils", MappingHooks.class, "force", "unload");
    seams.onEntry(
        "sun.nio.fs.UnixSecureDirectoryStream",
        DirectoryHooks.class,
        "move",
        "newDirectoryStream",
        "newByteChannel",
        "deleteFile",
        "deleteDirectory",
        "getFileAttributeView");
    seams.onEntry("java.lang.ProcessImpl", NativeHooks.class, "start");
    seams.onEntry("jdk.internal.loader.NativeLibraries", NativeHooks.class, "loadLibrary");
    seams.onEntry(
        instrumentation.getName(),
        NativeHooks.class,
        "appendToBootstrapClassLoaderSearch",
        "appendToSystemClassLoaderSearch");

    return seams.weaver;
  }

  private void file() {
    for (Method method : Jdk.type("java.io.FileSystem").getDeclaredMethods()) {
      if (isPublicInstance(method) && !ON_NAMES_ONLY.contains(method.getName())) {
        weaver.atCalls(File.class, method, FileHooks.class);
        weaver.atCalls(Jdk.type("java.io.File$TempDirectory"), method, FileHooks.class);
      }
    }
  }

  private void streams() {
    for (Class<?> type :
        List.of(
            FileInputStream.class,
            FileOutputStream.class,
            RandomAccessFile.class,
            FileDescriptor.class)) {
      for (Method method : type.getDeclaredMethods()) {
        int modifiers = method.getModifiers();
        if (Modifier.isPublic(modifiers)
            && (Modifier.isNative(modifiers) || PUBLIC_NATIVES.contains(method.getName()))) {
          weaver.onEntryOrInPlace(method, StreamHooks.class, DiskNatives.class);
        } else if (Modifier.isNative(modifiers) && !Modifier.isStatic(modifiers)) {
          weaver.atCalls(type, method, StreamHooks.class);
        }
      }
    }
  }

  private void provider() {
    for (Method method : FileSystems.getDefault().provider().getClass().getMethods()) {
      List<Class<?>> parameters = List.of(method.getParameterTypes());
      // Public in LinuxFileSystemProvider, but only reached through methods that have hooks.
      boolean internal = method.getReturnType().getName().startsWith("sun.");
      if (parameters.contains(Path.class)
          && !method.isBridge()
          && !internal
          && !PROVIDER_LEAVES.contains(method.getName())) {
        weaver.onEntry(method, ProviderHooks.class);
      }
    }
  }

  /** Hooks each overload that a hook fits, of which there must be one. */
  private void onEntry(String type, Class<?> hooks, String... names) {
    for (String name : names) {
      List<Method> fitting =
          Stream.of(Jdk.type(type).getDeclaredMethods())
              .filter(
                  method ->
                      method.getName().equals(name)
                          && !method.isBridge()
                          && Hook.find(hooks, name, method).isPresent())
              .toList();
      if (fitting.isEmpty()) {
        throw new LinkageError(
            "it lacks the method " + type + "." + name + " that the agent knows");
      }
      fitting.forEach(method -> weaver.onEntry(method, hooks));
    }
  }

  private static boolean isPublicInstance(Method method) {
    return Modifier.isPublic(method.getModifiers()) && !Modifier.isStatic(method.getModifiers());
  }
}
