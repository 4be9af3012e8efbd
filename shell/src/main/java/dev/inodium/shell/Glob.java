package dev.inodium.shell;

import dev.inodium.libc.Libc;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.glob.Bracket;
import java.util.List;
import java.util.stream.Stream;

/**
 * Patterns with {@code *}, {@code ?} and {@code [...]} with classes such as {@code [:alpha:]}, in
 * which a backslash quotes. See glob(7).
 */
final class Glob {
  private Glob() {}

  static String escape(char c) {
    return "*?[]!^-\\".indexOf(c) >= 0 ? "\\" + c : String.valueOf(c);
  }

  static String unescape(String pattern) {
    return pattern.replaceAll("(?s)\\\\(.)", "$1");
  }

  private static boolean isPlain(String pattern) {
    return !pattern.replaceAll("(?s)\\\\.", "").matches("(?s).*[*?\\[].*");
  }

  /** The paths that match, sorted; or if there are none, the pattern as a word. */
  static List<String> expand(Libc libc, String pattern) {
    if (isPlain(pattern)) {
      return List.of(unescape(pattern));
    }
    List<String> paths = List.of("");
    String[] parts = pattern.split("/", -1);
    for (int i = 0; i < parts.length; i++) {
      String part = parts[i];
      String slash = i + 1 < parts.length ? "/" : "";
      paths =
          paths.stream()
              .flatMap(
                  prefix ->
                      (isPlain(part) ? Stream.of(unescape(part)) : matching(libc, prefix, part))
                          .map(name -> prefix + name + slash))
              .toList();
    }
    List<String> found =
        paths.stream()
            .filter(
                path ->
                    !isPlain(parts[parts.length - 1])
                        || FileLookup.status(libc, path, false).isPresent())
            .sorted()
            .toList();
    return found.isEmpty() ? List.of(unescape(pattern)) : found;
  }

  private static Stream<String> matching(Libc libc, String directory, String pattern) {
    try {
      return FileLookup.names(libc, directory.isEmpty() ? "." : directory).stream()
          .filter(
              name -> (!name.startsWith(".") || pattern.startsWith(".")) && matches(pattern, name));
    } catch (ErrnoException e) {
      return Stream.empty();
    }
  }

  /** Only the latest star ever needs to take more, so this never backtracks far. */
  static boolean matches(String pattern, String name) {
    int at = 0;
    int star = -1;
    int starTook = 0;
    for (int i = 0; i < name.length(); ) {
      if (pattern.startsWith("*", at)) {
        star = ++at;
        starTook = i;
        continue;
      }
      at = at < pattern.length() ? afterOne(pattern, at, name.charAt(i)) : -1;
      if (at >= 0) {
        i++;
      } else if (star < 0) {
        return false;
      } else {
        at = star;
        i = ++starTook;
      }
    }
    return pattern.substring(at).matches("\\**");
  }

  /** Where the pattern goes on if its next element matches the character, and else -1. */
  private static int afterOne(String pattern, int at, char c) {
    if (pattern.charAt(at) == '[') {
      Bracket bracket = Bracket.read(pattern, at, Bracket.Syntax.POSIX);
      if (bracket.closed()) {
        return bracket.matches(c) ? bracket.end() : -1;
      }
    }
    return pattern.charAt(at) == '?' || pattern.charAt(literal(pattern, at)) == c
        ? literal(pattern, at) + 1
        : -1;
  }

  private static int literal(String pattern, int at) {
    return pattern.charAt(at) == '\\' && at + 1 < pattern.length() ? at + 1 : at;
  }
}
