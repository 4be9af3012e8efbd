package dev.inodium.agent.route;

import dev.inodium.agent.jdk.JdkPaths;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The mounts of this JVM. Reading it takes no lock, and loads no class. */
public final class MountTable {
  /** Later mounts come first, so an inner one is found before the one around it. */
  private static volatile MountPoint[] mounts = {};

  /**
   * The filter, for each of its groups the mounts that have a way in it, in their order, and the
   * last name of every way.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Index(PathFilter filter, MountPoint[][] groups, Set<String> lastNames) {}

  private static volatile Index index =
      new Index(new PathFilter(List.of(), ""), new MountPoint[0][], Set.of());

  private MountTable() {}

  /** False for nearly every path on disk, and quickly. */
  static boolean mayConcern(String path) {
    return index.filter.admits(path);
  }

  static boolean mayConcern(byte[] path) {
    return index.filter.admits(path);
  }

  static synchronized void refilter() {
    List<String> ways = Stream.of(mounts).flatMap(MountPoint::ways).toList();
    PathFilter filter = new PathFilter(ways, Route.WORKING_DIRECTORY);
    MountPoint[][] groups = new MountPoint[filter.groups()][0];
    for (MountPoint mount : mounts) {
      // A mount may have gained an entrance just now, and then this runs again.
      for (int group :
          mount.ways().mapToInt(filter::groupOf).filter(each -> each >= 0).distinct().toArray()) {
        groups[group] = Arrays.copyOf(groups[group], groups[group].length + 1);
        groups[group][groups[group].length - 1] = mount;
      }
    }
    index = new Index(filter, groups, Set.copyOf(ways.stream().map(MountTable::lastName).toList()));
  }

  /** Whether a mount point, or a link that leads into one, has this name. */
  static boolean endsAWay(String name) {
    return index.lastNames.contains(name);
  }

  private static String lastName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Among them are all that an absolute path lies in or above. */
  static MountPoint[] near(String path) {
    Index known = index;
    int group = known.groups.length < 2 ? -1 : known.filter.groupOf(path);
    return group < 0 ? mounts : known.groups[group];
  }

  public static boolean isEmpty() {
    return mounts.length == 0;
  }

  static synchronized void add(MountPoint mount) {
    requireFree(mount.top());
    MountPoint[] more = new MountPoint[mounts.length + 1];
    more[0] = mount;
    System.arraycopy(mounts, 0, more, 1, mounts.length);
    mounts = more;
    refilter();
  }

  static void requireFree(String directory) {
    for (MountPoint other : mounts) {
      if (isWithin(other.top(), directory)) {
        throw new IllegalStateException(
            "cannot mount "
                + JdkPaths.decode(directory)
                + ", since "
                + JdkPaths.decode(other.top())
                + " is mounted already; close that mount first, and keep tests that share a path"
                + " from running in parallel");
      }
    }
  }

  static synchronized void remove(MountPoint mount) {
    mounts = Stream.of(mounts).filter(other -> other != mount).toArray(MountPoint[]::new);
    refilter();
  }

  /** The mount within which an absolute path begins, by its text alone. */
  public static @Nullable MountPoint ownerOf(String path) {
    for (MountPoint mount : near(path)) {
      if (mount.covers(path)) {
        return mount;
      }
    }
    return null;
  }

  /** Whether the path begins with a link on disk that is known to lead into a mount. */
  static boolean passesEntrance(String path) {
    for (MountPoint mount : near(path)) {
      if (mount.hasEntranceOn(path)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a mount point lies somewhere below the directory. */
  public static boolean isAboveMount(String directory) {
    for (MountPoint mount : near(directory)) {
      if (mount.isBelow(directory)) {
        return true;
      }
    }
    return false;
  }

  /** The names in the directory that are mount points. */
  public static Set<String> mountPointsIn(String directory) {
    Set<String> names = new LinkedHashSet<>();
    for (MountPoint mount : mounts) {
      if (mount.isIn(directory)) {
        names.add(lastName(mount.top()));
      }
    }
    return names;
  }

  public static List<MountPoint> all() {
    return List.of(mounts);
  }

  /** Whether the path is the directory or lies below it. The root is the empty text. */
  static boolean isWithin(String path, String directory) {
    return path.startsWith(directory)
        && (path.length() == directory.length() || path.charAt(directory.length()) == '/');
  }
}
