package dev.inodium.agent.route;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;

/**
 * Rules out, without allocating, the paths that have nothing to do with a mount. Every call on a
 * real file pays for this test. A path gets through if it and a mount's path begin alike for as
 * long as the shorter lasts, or if it has a name that may be {@code .} or {@code ..}.
 */
public final class PathFilter {
  /** Each up to its first byte outside ASCII, where bytes and characters part ways. */
  private final byte[][] starts;

  private final boolean admitsRelative;

  PathFilter(List<String> ways, String workingDirectory) {
    starts = new byte[ways.size()][];
    boolean near = false;
    for (int i = 0; i < starts.length; i++) {
      String way = ways.get(i);
      int end = 0;
      while (end < way.length() && way.charAt(end) < 0x80) {
        end++;
      }
      starts[i] = way.substring(0, end).getBytes(ISO_8859_1);
      near |=
          MountTable.isWithin(way, workingDirectory) || MountTable.isWithin(workingDirectory, way);
    }
    admitsRelative = near;
  }

  boolean admits(String path) {
    if (starts.length == 0) {
      return false;
    }
    if (!path.startsWith("/")) {
      return admitsRelative || path.contains("..");
    }
    for (byte[] start : starts) {
      int same = 1;
      int most = Math.min(start.length, path.length());
      while (same < most && start[same] == path.charAt(same)) {
        same++;
      }
      if (same >= most) {
        return true;
      }
    }
    for (int at = path.indexOf("/."); at >= 0; at = path.indexOf("/.", at + 2)) {
      if (at + 2 == path.length() || isDotOrSlash(path.charAt(at + 2))) {
        return true;
      }
    }
    return false;
  }

  boolean admits(byte[] path) {
    if (starts.length == 0) {
      return false;
    }
    if (path.length == 0 || path[0] != '/') {
      return admitsRelative
          || (mayHaveDotName(path) && new String(path, ISO_8859_1).contains(".."));
    }
    for (byte[] start : starts) {
      int differs = Arrays.mismatch(start, path);
      if (differs < 0 || differs == start.length || differs == path.length) {
        return true;
      }
    }
    return mayHaveDotName(path);
  }

  /**
   * With the slashes around it, such a name is three dots and slashes in a row, so it is enough to
   * look closer at every third byte.
   */
  private static boolean mayHaveDotName(byte[] path) {
    for (int at = 0; at <= path.length; at += 3) {
      if (isDotOrEdge(path, at)
          && (isDotOrEdge(path, at - 1) || isDotOrEdge(path, at + 1))
          && hasDotNameNear(path, at)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasDotNameNear(byte[] path, int near) {
    for (int at = Math.max(0, near - 1); at <= near + 1 && at < path.length; at++) {
      if (path[at] == '.' && isDotOrEdge(path, at - 1) && isDotOrEdge(path, at + 1)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isDotOrEdge(byte[] path, int at) {
    return at < 0 || at >= path.length || isDotOrSlash(path[at]);
  }

  private static boolean isDotOrSlash(int character) {
    return (character | 1) == '/';
  }
}
