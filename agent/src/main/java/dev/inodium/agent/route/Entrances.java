package dev.inodium.agent.route;

import dev.inodium.agent.jdk.JdkPaths;
import java.nio.file.Path;

/**
 * Keeps track of the symbolic links on disk that lead into mounts, as this JVM makes and moves
 * them. One too many does no harm, since it only has a path looked at more closely.
 */
public final class Entrances {
  private Entrances() {}

  /** Before a link is made on disk. */
  public static void linking(Path link, Path target) {
    if (link.getFileName() == null) {
      return;
    }
    Route route = Route.of(link.resolveSibling(target), true);
    String end =
        route == null
            ? textOf(link.resolveSibling(target))
            : textOf(JdkPaths.path(route.reached()));
    for (MountPoint mount : MountTable.all()) {
      if ((route != null && route.mount() == mount)
          || mount.isBelow(end)
          || !mount.entrancesWithin(end).isEmpty()) {
        mount.addEntrance(link);
      }
    }
  }

  /** Before a file on disk is renamed, copied or linked. */
  public static void naming(Path source, Path target) {
    if (!Route.mayConcernMount(source)
        || !JdkPaths.isDefault(target)
        || target.getFileName() == null) {
      return;
    }
    String moved = textOf(source);
    for (MountPoint mount : MountTable.near(moved)) {
      for (String rest : mount.entrancesWithin(moved)) {
        mount.addEntrance(JdkPaths.path(textOf(target) + rest));
      }
    }
  }

  public static void naming(String source, String target) {
    if (MountTable.mayConcern(source)) {
      naming(JdkPaths.path(JdkPaths.text(source)), JdkPaths.path(JdkPaths.text(target)));
    }
  }

  private static String textOf(Path path) {
    return Route.withoutRoot(JdkPaths.text(path.toAbsolutePath().normalize()));
  }
}
