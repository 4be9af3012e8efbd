package dev.inodium.agent.route;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;

/**
 * Rules out, without allocating, the paths that have nothing to do with a mount. Every call on a
 * real file pays for this test. A path gets through if it and a mount's path begin alike for as
 * long as the shorter lasts, or if it has a name that starts with a dot, which may be {@code ..}.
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
    return path.contains("/.");
  }

  boolean admits(byte[] path) {
    if (starts.length == 0) {
      return false;
    }
    if (path.length == 0 || path[0] != '/') {
      return admitsRelative || hasPair(path, '.', '.');
    }
    for (byte[] start : starts) {
      int differs = Arrays.mismatch(start, path);
      if (differs < 0 || differs == start.length || differs == path.length) {
        return true;
      }
    }
    return hasPair(path, '/', '.');
  }

  private static boolean hasPair(byte[] path, char first, char second) {
    for (int i = 1; i < path.length; i++) {
      if (path[i] == second && path[i - 1] == first) {
        return true;
      }
    }
    return false;
  }
}
