package dev.inodium.agent.route;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rules out, without allocating, the paths that have nothing to do with a mount. Every call on a
 * real file pays for this test. A path gets through if it and a mount's path begin alike for as
 * long as the shorter lasts, or if it has a name that may be {@code .} or {@code ..}.
 */
public final class PathFilter {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;

  /**
   * Each up to its first byte outside ASCII, where bytes and characters part ways. They are sorted,
   * and none begins with another.
   */
  private final byte[][] starts;

  private final boolean admitsRelative;

  PathFilter(List<String> ways, String workingDirectory) {
    List<byte[]> kept = new ArrayList<>();
    String last = null;
    for (String start : ways.stream().map(PathFilter::asciiStart).sorted().toList()) {
      if (last == null || !start.startsWith(last)) {
        kept.add(start.getBytes(ISO_8859_1));
        last = start;
      }
    }
    starts = kept.toArray(byte[][]::new);
    admitsRelative =
        ways.stream()
            .anyMatch(
                way ->
                    MountTable.isWithin(way, workingDirectory)
                        || MountTable.isWithin(workingDirectory, way));
  }

  private static String asciiStart(String way) {
    int end = 0;
    while (end < way.length() && way.charAt(end) < 0x80) {
      end++;
    }
    return way.substring(0, end);
  }

  /** The number of groups, into which it sorts the ways by how they start. */
  int groups() {
    return starts.length;
  }

  /**
   * The group of the only ways that the path can begin with or lie above, or -1 if it cannot tell.
   */
  int groupOf(String path) {
    int found = search(path);
    return found >= 0 && path.length() >= starts[found].length ? found : -1;
  }

  /** A start that is alike with the path for as long as the shorter lasts, or -1. */
  private int search(String path) {
    for (int low = 0, high = starts.length - 1; low <= high; ) {
      int middle = (low + high) >>> 1;
      byte[] start = starts[middle];
      int same = 0;
      int most = Math.min(start.length, path.length());
      while (same < most && start[same] == path.charAt(same)) {
        same++;
      }
      if (same == most) {
        return middle;
      } else if (start[same] < path.charAt(same)) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1;
  }

  private boolean isAlikeWithAStart(byte[] path) {
    for (int low = 0, high = starts.length - 1; low <= high; ) {
      int middle = (low + high) >>> 1;
      byte[] start = starts[middle];
      int differs = Arrays.mismatch(start, path);
      if (differs < 0 || differs == start.length || differs == path.length) {
        return true;
      } else if (start[differs] < (path[differs] & 0xff)) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return false;
  }

  boolean admits(String path) {
    if (starts.length == 0) {
      return false;
    }
    if (!path.startsWith("/")) {
      return admitsRelative || path.contains("..");
    }
    if (search(path) >= 0) {
      return true;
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
    return isAlikeWithAStart(path) || mayHaveDotName(path);
  }

  private static boolean mayHaveDotName(byte[] path) {
    if (path.length < Long.BYTES || hasDotsOrSlashesInARow(path)) {
      for (int at = 0; at < path.length; at++) {
        if (path[at] == '.' && isDotOrEdge(path, at - 1) && isDotOrEdge(path, at + 1)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Eight bytes at a time and without branches, which the processor predicts badly just after a
   * system call.
   */
  private static boolean hasDotsOrSlashesInARow(byte[] path) {
    long found = 0;
    for (int at = 0; at < path.length - 1; at += Long.BYTES - 1) {
      long word = (long) WORDS.get(path, Math.min(at, path.length - Long.BYTES));
      long others = (word | EACH_BYTE) ^ ('/' * EACH_BYTE); // A zero byte for a dot or a slash.
      long pairs = others | (others >>> 8) | (0xffL << 56);
      found |= (pairs - EACH_BYTE) & ~pairs;
    }
    return (found & (EACH_BYTE << 7)) != 0;
  }

  private static boolean isDotOrEdge(byte[] path, int at) {
    return at < 0 || at >= path.length || isDotOrSlash(path[at]);
  }

  private static boolean isDotOrSlash(int character) {
    return (character | 1) == '/';
  }
}
