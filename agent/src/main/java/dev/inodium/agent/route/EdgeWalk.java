package dev.inodium.agent.route;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.inodium.agent.jdk.JdkPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows a path that may leave or enter a mount by {@code ..} or a symbolic link. It only finds
 * the last edge that the path crosses. The kernel or the disk then walks the rest, and so decides
 * on every error.
 */
public final class EdgeWalk {
  private static final int MOST_LINKS = 40;

  /** A path on disk that has too many links, for a loop of which each side sees only a part. */
  private static final String ENDLESS = "/proc/self/root".repeat(MOST_LINKS);

  private final Deque<String> rest = new ArrayDeque<>();

  /** The links since the last edge, which nobody else will follow if another edge comes. */
  private final List<String> followed = new ArrayList<>();

  private String at = "";
  private @Nullable MountPoint mount;
  private String reached;
  private int links;

  private EdgeWalk(String path) {
    reached = path;
    prepend(path);
  }

  static @Nullable Route route(String given, String path, boolean followLast) {
    EdgeWalk walk = new EdgeWalk(path);
    try {
      while (!walk.rest.isEmpty() && walk.links <= MOST_LINKS) {
        walk.step(walk.rest.removeFirst(), followLast);
      }
    } catch (IOException e) {
      // The real walk ends here too, or creates the last name.
    }
    if (walk.links > MOST_LINKS && walk.followed.size() < walk.links) {
      return new Route(null, given, ENDLESS);
    }
    return walk.mount == null && walk.reached.equals(path)
        ? null
        : new Route(walk.mount, given, walk.reached);
  }

  private void step(String name, boolean followLast) throws IOException {
    if (name.equals("..")) {
      requireSearchable();
      if (rest.isEmpty() && MountTable.ownerOf(Route.parentOf(at)) != mount) {
        // Otherwise the call could remove or rename the directory above.
        rest.add(".");
      }
      moveTo(Route.parentOf(at));
    } else if (!name.equals(".")) {
      String directory = at;
      moveTo(at + "/" + name);
      if ((followLast || !rest.isEmpty()) && !MountTable.isAboveMount(at)) {
        Optional<String> target = targetOf(at);
        if (target.isPresent()) {
          follow(directory, target.get());
        }
      }
    }
  }

  private void follow(String directory, String target) {
    links++;
    followed.add(at);
    if (!target.startsWith("/")) {
      prepend(target);
      moveTo(directory);
    } else if (mount != null && MountTable.isWithin(target, mount.top())) {
      prepend(target.substring(mount.top().length()));
      at = mount.top();
    } else {
      prepend(target);
      moveTo("");
    }
  }

  private void moveTo(String next) {
    at = next;
    MountPoint owner = MountTable.ownerOf(next);
    if (owner != mount) {
      if (mount != null) {
        followed.forEach(mount::follow);
      }
      followed.clear();
      mount = owner;
      reached = rest.isEmpty() && !next.isEmpty() ? next : next + "/" + String.join("/", rest);
    }
  }

  private void requireSearchable() throws IOException {
    if (mount != null) {
      mount.peek(at + "/.");
    } else if (!MountTable.isAboveMount(at)
        && !(Files.isDirectory(JdkPaths.path(at + "/"))
            && Files.isExecutable(JdkPaths.path(at + "/")))) {
      throw new NotDirectoryException(at);
    }
  }

  private Optional<String> targetOf(String path) throws IOException {
    if (mount != null) {
      return mount.peek(path);
    }

    Path file = JdkPaths.path(path);
    return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS).isSymbolicLink()
        ? Optional.of(JdkPaths.text(Files.readSymbolicLink(file)))
        : Optional.empty();
  }

  private void prepend(String path) {
    if (path.endsWith("/")) {
      rest.addFirst(".");
    }
    String[] names = path.split("/", 0);
    for (int i = names.length - 1; i >= 0; i--) {
      if (!names[i].isEmpty()) {
        rest.addFirst(names[i]);
      }
    }
  }
}
