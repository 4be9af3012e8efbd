package dev.inodium.libc;

import static net.jqwik.api.Arbitraries.integers;
import static net.jqwik.api.Arbitraries.oneOf;
import static net.jqwik.api.Arbitraries.strings;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Small trees with links, cycles, a mount and closed directories, and questions about them. */
final class TreeCases {
  private TreeCases() {}

  static Arbitrary<List<Op>> walks() {
    Arbitrary<String> starts =
        oneOf(Arbitraries.of("/", ".", "a", "/a", "a/", "/a//", "./a/b", "m"), paths());
    return inTree(
        Combinators.combine(
                starts,
                Arbitraries.of(1, 2, 20),
                integers().between(0, 25),
                Arbitraries.of(0, 1, 2, 3, 7),
                integers().between(-4, 31))
            .as(
                (start, descriptors, stopAt, stopWith, flags) ->
                    flags < 0
                        ? Op.of("ftw", start, descriptors, stopAt, stopWith)
                        // With few descriptors glibc returns by "..", and loses its way after a
                        // link.
                        : Op.of(
                            "nftw",
                            start,
                            (flags & 5) == 4 ? 20 : descriptors,
                            stopAt,
                            stopWith,
                            flags)));
  }

  static Arbitrary<List<Op>> pathFunctions() {
    Arbitrary<String> text = strings().withChars("//.a").ofMaxLength(7);
    return inTree(
        oneOf(
            List.of(
                paths().map(path -> Op.of("realpath", path)),
                paths().map(path -> Op.of("realpath", path + "/..")),
                paths().map(path -> Op.of("remove", path)),
                paths().map(path -> Op.of("chdir", path)),
                text.map(path -> Op.of("dirname", path)),
                text.map(path -> Op.of("basename", path)),
                Combinators.combine(paths(), strings().withChars("rrrrtsw").ofMaxLength(16))
                    .as((path, actions) -> Op.of("list", path, actions)))));
  }

  private static Arbitrary<String> paths() {
    return Combinators.combine(
            Arbitraries.of("", "", "/", "//"),
            Arbitraries.of("a", "a", "a", "b", "b", "c", "m", ".", "..").list().ofMaxSize(3),
            Arbitraries.of("", "", "", "/", "/."))
        .as((start, names, end) -> start + String.join("/", names) + end);
  }

  private static Arbitrary<List<Op>> inTree(Arbitrary<Op> questions) {
    Arbitrary<String> names =
        Combinators.combine(
                Arbitraries.of("", "a/", "a/b/", "b/", "m/", "a/c/"), Arbitraries.of("a", "b", "c"))
            .as(String::concat);
    Arbitrary<Op> building =
        oneOf(
            names.map(name -> Op.of("mkdir", name)),
            names.map(name -> Op.of("create", name, "")),
            Combinators.combine(paths(), names)
                .as((target, name) -> Op.of("symlink", target, name)));
    Arbitrary<Op> closing =
        Combinators.combine(names, Arbitraries.of(0, 0100, 0400, 0500))
            .as((name, mode) -> Op.of("chmod", name, mode));
    return Combinators.combine(
            building.list().ofMaxSize(14), closing.list().ofMaxSize(2), questions.list().ofSize(5))
        .as(
            (tree, closed, asked) -> {
              List<Op> ops =
                  new ArrayList<>(
                      List.of(
                          Op.of("mount", "m"),
                          Op.of("drop"),
                          Op.of("mkdir", "a"),
                          Op.of("mkdir", "a/b")));
              Stream.of(tree, closed, List.of(Op.of("chmod", "/", 0755)), asked)
                  .forEach(ops::addAll);
              return ops;
            });
  }
}
