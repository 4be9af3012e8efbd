package dev.inodium.shell;

import dev.inodium.libc.Libc;
import dev.inodium.vfs.ErrnoException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Patterns with {@code *}, {@code ?} and {@code [...]} with classes such as {@code [:alpha:]}, in
 * which a backslash quotes. See glob(7).
 */
final class Glob {
  private static final Pattern CLASS =
      Pattern.compile(
          "\\[:(alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):]");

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
      int first =
          pattern.startsWith("!", at + 1) || pattern.startsWith("^", at + 1) ? at + 2 : at + 1;
      boolean found = false;
      for (int i = first; i < pattern.length(); i++) {
        if (pattern.charAt(i) == ']' && i > first) {
          return found == (first == at + 1) ? i + 1 : -1;
        }
        Matcher named = CLASS.matcher(pattern).region(i, pattern.length());
        if (named.lookingAt()) {
          found |= isInClass(named.group(1), c);
          i = named.end() - 1;
          continue;
        }
        i = literal(pattern, i);
        char low = pattern.charAt(i);
        if (pattern.startsWith("-", i + 1)
            && i + 2 < pattern.length()
            && pattern.charAt(i + 2) != ']') {
          i = literal(pattern, i + 2);
        }
        found |= low <= c && c <= pattern.charAt(i);
      }
    }
    return pattern.charAt(at) == '?' || pattern.charAt(literal(pattern, at)) == c
        ? literal(pattern, at) + 1
        : -1;
  }

  /** Java's classes of these names are those of the C locale. */
  private static boolean isInClass(String name, char c) {
    String javaName =
        name.equals("xdigit")
            ? "XDigit"
            : Character.toUpperCase(name.charAt(0)) + name.substring(1);
    return String.valueOf(c).matches("\\p{" + javaName + "}");
  }

  private static int literal(String pattern, int at) {
    return pattern.charAt(at) == '\\' && at + 1 < pattern.length() ? at + 1 : at;
  }
}
