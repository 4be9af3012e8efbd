package dev.inodium.nio.differential;

import static dev.inodium.nio.differential.Operation.ask;

import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Operations on paths as values. None of the wild paths here reaches a call. */
final class PathOperations {
  static final List<Operation> ALL =
      List.of(
          ask("parts", (w, d) -> parts(w, any(w, d))),
          ask("subpath", (w, d) -> any(w, d).subpath(d.pick(-1, 0, 0, 1, 2), d.pick(0, 1, 2, 3))),
          ask("pair", (w, d) -> pair(w, any(w, d), any(w, d))),
          ask(
              "getPath",
              (w, d) ->
                  w.fs.getPath(text(d), text(d), d.pick("", "z", "\0", "\ud800", "\ud83d\ude00"))),
          ask("uri", (w, d) -> uri(w, w.path(d))),
          ask(
              "glob",
              (w, d) ->
                  matches(
                      w,
                      "glob:"
                          + d.text(
                              6, "a", "b", "*", "**", "?", "/", ".", "[", "]", "[a-c]", "[!a]", "!",
                              "^", "-", "{", "}", "{a,b}", ",", "\\", "&", "$", "("))),
          ask(
              "matcher",
              (w, d) ->
                  matches(
                      w,
                      d.pick("regex:", "REGEX:", "Glob:", "grep:", ":", "")
                          + d.text(3, "a", ".", "*", "b", "/"))),
          ask(
              "filteredListing",
              (w, d) -> {
                try (DirectoryStream<Path> stream =
                    Files.newDirectoryStream(w.path(d), d.pick("*", "[ab]", "{a,c}", ".*"))) {
                  return NameOperations.sorted(StreamSupport.stream(stream.spliterator(), false));
                }
              }));

  private PathOperations() {}

  private static String text(Dice dice) {
    return dice.text(6, "/", "/", "/", "a", "a/", "b", ".", "..", "../", "é");
  }

  private static Path any(World world, Dice dice) {
    return world.fs.getPath(text(dice));
  }

  private static Object parts(World world, Path path) {
    List<Path> names = new ArrayList<>();
    path.forEach(names::add);
    return Arrays.asList(
        path,
        path.isAbsolute(),
        path.getRoot(),
        path.getParent(),
        path.getFileName(),
        names,
        path.normalize(),
        path.toAbsolutePath(),
        world.strict ? path.hashCode() : 0);
  }

  private static Object pair(World world, Path first, Path second) {
    return List.of(
        first.resolve(second),
        first.resolveSibling(second),
        first.startsWith(second),
        first.endsWith(second),
        first.equals(second),
        Integer.signum(first.compareTo(second)),
        world.outcome(() -> first.relativize(second)));
  }

  private static Object uri(World world, Path path) {
    URI uri = path.toUri();
    return List.of(
        world.strict ? uri.getRawPath() : "",
        world.fs.provider().getPath(uri).equals(path.toAbsolutePath()));
  }

  private static Object matches(World world, String pattern) {
    PathMatcher matcher = world.fs.getPathMatcher(pattern);
    return Stream.of(
            "", "a", "b", "ab", "aa", "a/b", "/a", "a.b", "-", "!", "^", ",", "]", "}", "&", "\\",
            "$", "(", ".")
        .filter(text -> matcher.matches(world.fs.getPath(text)))
        .toList();
  }
}
