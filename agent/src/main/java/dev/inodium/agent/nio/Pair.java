package dev.inodium.agent.nio;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.agent.route.Route;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The two routed paths of one call. */
public record Pair(Path first, Path second, boolean crossesEdge) {
  /** Null if both lead straight to the disk, or the JDK is going to refuse one. */
  static @Nullable Pair of(Path first, boolean followFirst, Path second, boolean followSecond) {
    Route one = Route.of(first, followFirst);
    Route two = Route.of(second, followSecond);
    if ((one == null && two == null) || !JdkPaths.isDefault(first) || !JdkPaths.isDefault(second)) {
      return null;
    }
    Path from = one == null ? first : one.path();
    Path to = two == null ? second : two.path();
    return new Pair(
        from,
        to,
        from.getFileSystem() != to.getFileSystem()
            || (one != null && one.endsByClimbingOut())
            || (two != null && two.endsByClimbingOut()));
  }
}
