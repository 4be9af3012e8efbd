package dev.inodium.agent.io;

import static dev.inodium.vfs.Access.R_OK;
import static dev.inodium.vfs.Access.W_OK;
import static dev.inodium.vfs.Access.X_OK;

import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.route.Entrances;
import dev.inodium.agent.route.MountTable;
import dev.inodium.agent.route.Route;
import dev.inodium.agent.weave.Guarded;
import dev.inodium.agent.weave.Hook;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import java.io.File;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@link File} asks of the operating system. A failed call gives false, 0 or null. */
public final class FileHooks {
  // The numbers of java.io.FileSystem.
  private static final int EXISTS = 1;
  private static final int REGULAR = 2;
  private static final int DIRECTORY = 4;
  private static final int HIDDEN = 8;
  private static final int TOTAL_SPACE = 0;
  private static final int WRITE = 2;

  /** The field, since a subclass or a mock may override {@link File#getPath}. */
  private static final VarHandle PATH = Jdk.field(File.class, "path", String.class);

  private static final Class<?> FILE_SYSTEM = Jdk.type("java.io.FileSystem");
  private static final MethodHandle LIST_ON_DISK =
      Jdk.method(FILE_SYSTEM, "list", String[].class, File.class)
          .bindTo(
              Jdk.call(
                  () ->
                      Jdk.staticMethod("java.io.DefaultFileSystem", "getFileSystem", FILE_SYSTEM)
                          .invoke()));
  private static final boolean EMPTY_PATH_IS_HERE = new File("").exists();

  private FileHooks() {}

  public static boolean concerns(File file) {
    String path = (String) PATH.get(file);
    return path != null && Route.mayConcernMount(path);
  }

  private static @Nullable Route route(File file, boolean follow) {
    String path = (String) PATH.get(file);
    return path == null || (path.isEmpty() && !EMPTY_PATH_IS_HERE) ? null : Route.of(path, follow);
  }

  @Guarded
  public static @Nullable Object getBooleanAttributes(File file) {
    Route route = route(file, true);
    if (route == null) {
      return null;
    }
    int hidden = file.getName().startsWith(".") ? HIDDEN : 0;
    if (route.mount() == null) {
      File real = onDisk(route);
      return hidden
          | (!real.exists()
              ? 0
              : EXISTS | (real.isFile() ? REGULAR : 0) | (real.isDirectory() ? DIRECTORY : 0));
    }
    Stat status = FileCalls.status(route.inKernel());
    return hidden
        | (status == null
            ? 0
            : EXISTS
                | (status.type() == FileType.REGULAR ? REGULAR : 0)
                | (status.type() == FileType.DIRECTORY ? DIRECTORY : 0));
  }

  @Guarded
  public static @Nullable Object hasBooleanAttributes(File file, int wanted) {
    return getBooleanAttributes(file) instanceof Integer found
        ? (Object) ((found & wanted) == wanted)
        : null;
  }

  /** The bits for reading, writing and executing are those of a mode. */
  @Guarded
  public static @Nullable Object checkAccess(File file, int access) {
    Route route = route(file, true);
    if (route == null) {
      return null;
    }
    if (route.mount() == null) {
      File real = onDisk(route);
      return access > WRITE
          ? real.canRead()
          : access == WRITE ? real.canWrite() : real.canExecute();
    }
    return Restart.attempt(
        () -> route.inKernel().access(access > WRITE ? R_OK : access == WRITE ? W_OK : X_OK));
  }

  public static @Nullable Object setPermission(
      File file, int access, boolean enable, boolean ownerOnly) {
    Route route = route(file, true);
    if (route == null) {
      return null;
    }
    if (route.mount() == null) {
      File real = onDisk(route);
      return access > WRITE
          ? real.setReadable(enable, ownerOnly)
          : access == WRITE
              ? real.setWritable(enable, ownerOnly)
              : real.setExecutable(enable, ownerOnly);
    }
    return FileCalls.changeMode(route.inKernel(), access * (ownerOnly ? 0100 : 0111), enable);
  }

  public static @Nullable Object setReadOnly(File file) {
    return setPermission(file, WRITE, false, false);
  }

  @Guarded
  public static @Nullable Object getLastModifiedTime(File file) {
    Route route = route(file, true);
    return route == null
        ? null
        : (Object)
            (route.mount() == null
                ? onDisk(route).lastModified()
                : FileCalls.modified(route.inKernel()));
  }

  public static @Nullable Object setLastModifiedTime(File file, long millis) {
    Route route = route(file, true);
    return route == null
        ? null
        : (Object)
            (route.mount() == null
                ? onDisk(route).setLastModified(millis)
                : FileCalls.setModified(route.inKernel(), millis));
  }

  @Guarded
  public static @Nullable Object getLength(File file) {
    Route route = route(file, true);
    return route == null
        ? null
        : (Object)
            (route.mount() == null ? onDisk(route).length() : FileCalls.size(route.inKernel()));
  }

  public static @Nullable Object getSpace(File file, int kind) {
    Route route = route(file, true);
    if (route == null) {
      return null;
    }
    if (route.mount() == null) {
      return kind == TOTAL_SPACE ? onDisk(route).getTotalSpace() : onDisk(route).getUsableSpace();
    }
    return FileCalls.space(route.inKernel(), kind == TOTAL_SPACE);
  }

  public static @Nullable Object getNameMax(@Nullable String directory) {
    return directory == null || Route.of(directory, true) == null
        ? null
        : (Object) PathName.NAME_MAX;
  }

  public static @Nullable Object createFileExclusively(String path) throws IOException {
    Route route = path.isEmpty() ? null : Route.of(path, false);
    return route == null
        ? null
        : (Object)
            (route.mount() == null
                ? onDisk(route).createNewFile()
                : FileCalls.create(route.inKernel()));
  }

  public static @Nullable Object createDirectory(File file) {
    Route route = route(file, false);
    return route == null
        ? null
        : (Object)
            (route.mount() == null
                ? onDisk(route).mkdir()
                : FileCalls.makeDirectory(route.inKernel()));
  }

  public static @Nullable Object delete(File file) {
    Route route = route(file, false);
    return route == null
        ? null
        : (Object)
            (route.mount() == null ? onDisk(route).delete() : FileCalls.remove(route.inKernel()));
  }

  /** Across the edge of a mount it fails, as between two devices. */
  public static @Nullable Object rename(File source, File target) {
    Entrances.naming(
        String.valueOf((String) PATH.get(source)), String.valueOf((String) PATH.get(target)));
    Route from = route(source, false);
    Route to = route(target, false);
    if (from == null && to == null) {
      return null;
    }
    if (from != null && to != null && from.mount() != null && from.mount() == to.mount()) {
      InodiumPath path = from.inKernel();
      return Restart.attempt(() -> path.process().rename(path.forCall(), to.inKernel().forCall()));
    }
    return (from == null || from.mount() == null)
        && (to == null || to.mount() == null)
        && (from == null ? source : onDisk(from)).renameTo(to == null ? target : onDisk(to));
  }

  public static @Nullable Object list(File file) {
    Route route = route(file, true);
    String path = (String) PATH.get(file);
    String above =
        path == null || (path.isEmpty() && !EMPTY_PATH_IS_HERE) ? null : Route.aboveMount(path);
    if (route == null && above == null) {
      return null;
    }
    String[] names =
        route == null
            ? listOnDisk(file)
            : route.mount() == null ? listOnDisk(onDisk(route)) : FileCalls.list(route.inKernel());
    if (names == null || above == null) {
      return names == null ? Hook.NOTHING : names;
    }
    Set<String> all = new LinkedHashSet<>(List.of(names));
    for (String point : MountTable.mountPointsIn(above)) {
      String name = JdkPaths.decode(point);
      all.remove(name);
      if (new File(file, name).exists()) {
        all.add(name);
      }
    }
    return all.toArray(new String[0]);
  }

  private static String @Nullable [] listOnDisk(File directory) {
    return Jdk.call(() -> (String[]) LIST_ON_DISK.invokeExact(directory));
  }

  public static @Nullable Object canonicalize(String path) throws IOException {
    return !Route.mentionsMount(path) ? null : CanonicalPaths.of(path);
  }

  /**
   * For {@link File#deleteOnExit}. A file in memory goes anyway, and by then its path may name a
   * file on disk again.
   */
  public static @Nullable Object add(String path) {
    Route route = Route.of(path, false);
    if (route != null && route.mount() == null) {
      onDisk(route).deleteOnExit();
    }
    return route == null ? null : Hook.NOTHING;
  }

  private static File onDisk(Route route) {
    return new File(route.onDisk());
  }
}
