package dev.inodium.agent.route;

import static java.util.Objects.requireNonNull;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.nio.path.InodiumPath;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a path leads, if not simply to the disk.
 *
 * @param mount null if the path passes through a mount and ends on disk
 * @param given the path as the program wrote it
 * @param reached an absolute path to the same file that crosses the edge of no mount
 */
public record Route(@Nullable MountPoint mount, String given, String reached) {
  static final String WORKING_DIRECTORY = withoutRoot(JdkPaths.text(Path.of("").toAbsolutePath()));

  /** Null for a path of the disk or of another provider. */
  public static @Nullable Route of(@Nullable Path path, boolean followLast) {
    return path != null && mayConcernMount(path) ? ofText(JdkPaths.text(path), followLast) : null;
  }

  /** A quick test, which is false for nearly every path on disk. */
  public static boolean mayConcernMount(Path path) {
    return JdkPaths.isDefault(path) && MountTable.mayConcern(JdkPaths.bytes(path));
  }

  public static boolean mayConcernMount(String path) {
    return MountTable.mayConcern(path);
  }

  /** For a path of {@code java.io}. */
  public static @Nullable Route of(String path, boolean followLast) {
    return MountTable.mayConcern(path) ? ofText(JdkPaths.text(path), followLast) : null;
  }

  /** The absolute text of a directory that has a mount point somewhere below it, or else null. */
  public static @Nullable String aboveMount(Path directory) {
    if (!mayConcernMount(directory)) {
      return null;
    }
    String text = withoutRoot(JdkPaths.text(directory.toAbsolutePath().normalize()));
    return MountTable.isAboveMount(text) ? text : null;
  }

  public static @Nullable String aboveMount(String directory) {
    return MountTable.mayConcern(directory)
        ? aboveMount(JdkPaths.path(JdkPaths.text(directory)))
        : null;
  }

  /**
   * Whether the text of an absolute path passes through a mount, even if its files do not exist.
   */
  public static boolean mentionsMount(String path) {
    return MountTable.mayConcern(path) && touchesMount(JdkPaths.text(path));
  }

  private static @Nullable Route ofText(String given, boolean followLast) {
    String path =
        given.startsWith("/")
            ? given
            : WORKING_DIRECTORY.concat("/").concat(given.isEmpty() ? "." : given);
    if (hasDots(path)) {
      return touchesMount(path) || mayClimbIn(path)
          ? EdgeWalk.route(given, path, followLast)
          : null;
    }
    MountPoint mount = MountTable.ownerOf(path);
    if (mount == null ? MountTable.passesEntrance(path) : mount.mayHaveLinks()) {
      return EdgeWalk.route(given, path, followLast);
    }
    return mount == null ? null : new Route(mount, given, path);
  }

  private static boolean hasDots(String path) {
    for (int at = path.indexOf("/."); at >= 0; at = path.indexOf("/.", at + 2)) {
      int end = path.startsWith(".", at + 2) ? at + 3 : at + 2;
      if (end == path.length() || path.charAt(end) == '/') {
        return true;
      }
    }
    return false;
  }

  /** By the text alone, so that a path on disk costs no system call. */
  private static boolean touchesMount(String path) {
    String at = "";
    for (String name : path.split("/", 0)) {
      if (name.equals("..")) {
        at = parentOf(at);
      } else if (!name.isEmpty() && !name.equals(".")) {
        at = at.concat("/").concat(name);
        if (MountTable.ownerOf(at) != null || MountTable.passesEntrance(at)) {
          return true;
        }
      }
    }
    return false;
  }

  /** After a link on disk, {@code ..} leads elsewhere than the text says. */
  private static boolean mayClimbIn(String path) {
    boolean hasClimbed = false;
    for (String name : path.split("/", 0)) {
      if (hasClimbed && MountTable.endsAWay(name)) {
        return true;
      }
      hasClimbed |= name.equals("..");
    }
    return false;
  }

  static String parentOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  static String withoutRoot(String path) {
    return path.equals("/") ? "" : path;
  }

  /** The path to use in place of the given one: Inodium's, or another of the disk. */
  public Path path() {
    return mount == null
        ? JdkPaths.path(reached, given)
        : mount.view().path(JdkPaths.name(given), mount.inside(reached));
  }

  /** Whether it ends in a {@code ..} that leaves a mount, which no path on disk can stand for. */
  public boolean endsByClimbingOut() {
    return reached.endsWith("/.") && (given.equals("..") || given.endsWith("/.."));
  }

  /** For calls whose errors name no path. */
  public InodiumPath inKernel() {
    MountPoint known = requireNonNull(mount);
    return known.view().path(known.inside(reached));
  }

  /** The path on disk, as {@code java.io} holds one. */
  public String onDisk() {
    return JdkPaths.decode(reached);
  }
}
