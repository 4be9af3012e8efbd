package dev.inodium.agent.outside;

import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.route.Route;
import dev.inodium.agent.weave.Hook;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a child process that would need a mount. A library or jar that the JVM itself has to load
 * from one is copied to the disk, since many libraries unpack these into {@code java.io.tmpdir}.
 */
public final class NativeHooks {
  private static final Class<?> LIBRARIES = Jdk.type("jdk.internal.loader.NativeLibraries");
  private static final MethodHandle LOAD =
      Jdk.method(
          LIBRARIES,
          "loadLibrary",
          Jdk.type("jdk.internal.loader.NativeLibrary"),
          Class.class,
          File.class);

  /** By file and version, since the JVM loads a library once for each name. */
  private static final Map<List<Object>, File> COPIES = new HashMap<>();

  private NativeHooks() {}

  public static @Nullable Object start(
      String[] command,
      @Nullable Map<String, String> environment,
      @Nullable String directory,
      ProcessBuilder.Redirect @Nullable [] redirects)
      throws IOException {
    refuse(directory, "working directory");
    refuse(command[0].contains("/") ? command[0] : null, "program");
    for (int i = 0; redirects != null && i < redirects.length; i++) {
      File file = redirects[i].file();
      refuse(file == null ? null : file.getPath(), "redirected stream");
    }
    return null;
  }

  private static void refuse(@Nullable String path, String role) throws IOException {
    if (path != null && isInMemory(path)) {
      throw new IOException(
          "its " + role + " " + path + " is in an Inodium mount, which a child process cannot see");
    }
  }

  private static boolean isInMemory(String path) {
    Route route = Route.of(path, true);
    return route != null && route.mount() != null;
  }

  public static @Nullable Object loadLibrary(Object libraries, Class<?> caller, File file)
      throws Throwable {
    if (!isInMemory(file.getPath()) || !file.isFile()) {
      return null;
    }
    return Objects.requireNonNullElse(
        LOAD.invoke(libraries, caller, copyToDisk(file.toPath())), Hook.NOTHING);
  }

  public static @Nullable Object appendToBootstrapClassLoaderSearch(
      Object instrumentation, JarFile jar) throws IOException {
    return append(jar, ((Instrumentation) instrumentation)::appendToBootstrapClassLoaderSearch);
  }

  public static @Nullable Object appendToSystemClassLoaderSearch(
      Object instrumentation, JarFile jar) throws IOException {
    return append(jar, ((Instrumentation) instrumentation)::appendToSystemClassLoaderSearch);
  }

  private static @Nullable Object append(JarFile jar, Consumer<JarFile> search) throws IOException {
    if (!isInMemory(jar.getName())) {
      return null;
    }
    try (JarFile copy = new JarFile(copyToDisk(Path.of(jar.getName())))) {
      search.accept(copy);
    }
    return Hook.NOTHING;
  }

  /** The copy is deleted when the JVM exits. */
  private static synchronized File copyToDisk(Path file) throws IOException {
    BasicFileAttributes status = Files.readAttributes(file, BasicFileAttributes.class);
    List<Object> version = List.of(file.toRealPath(), status.size(), status.lastModifiedTime());
    File copy = COPIES.get(version);
    if (copy == null) {
      String temporary =
          Stream.of(System.getProperty("java.io.tmpdir"), "/tmp", "/var/tmp", "/dev/shm")
              .filter(directory -> !isInMemory(directory) && new File(directory).canWrite())
              .findFirst()
              .orElseThrow(
                  () ->
                      new IOException(
                          "the JVM cannot load "
                              + file
                              + " from memory, and no temporary directory is on disk"));
      Path directory = Files.createTempDirectory(Path.of(temporary), "inodium-native");
      directory.toFile().deleteOnExit();
      copy = Files.copy(file, directory.resolve(file.getFileName())).toFile();
      copy.deleteOnExit();
      COPIES.put(version, copy);
    }
    return copy;
  }
}
