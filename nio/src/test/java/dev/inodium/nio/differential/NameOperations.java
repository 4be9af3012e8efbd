package dev.inodium.nio.differential;

import static dev.inodium.nio.differential.Operation.act;
import static dev.inodium.nio.differential.Operation.ask;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.FileStore;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Operations on whole files and their names. */
final class NameOperations {
  static final List<Operation> BASICS =
      List.of(
          ask("createFile", (w, d) -> Files.createFile(w.path(d))),
          ask("createDirectory", (w, d) -> Files.createDirectory(w.path(d))),
          ask("createDirectories", (w, d) -> Files.createDirectories(w.path(d))),
          ask("write", (w, d) -> Files.write(w.path(d), d.bytes())),
          ask("readAllBytes", (w, d) -> Files.readAllBytes(w.path(d))),
          act("delete", (w, d) -> Files.delete(w.path(d))),
          ask("deleteIfExists", (w, d) -> Files.deleteIfExists(w.path(d))),
          ask("list", (w, d) -> list(w.path(d))),
          ask("tests", (w, d) -> tests(w.path(d), d.links())),
          ask(
              "readAttributes",
              (w, d) -> Files.readAttributes(w.path(d), BasicFileAttributes.class, d.links())));

  static final List<Operation> LINKS =
      List.of(
          ask(
              "createSymbolicLink",
              (w, d) -> Files.createSymbolicLink(w.path(d), w.path(d.linkTarget()))),
          ask(
              "createSymbolicLink",
              (w, d) ->
                  Files.createSymbolicLink(
                      w.path(d.pick("d", "e", "a/c", "a/d")),
                      w.path(d.linkTarget()),
                      d.initialAttributes())),
          ask("createLink", (w, d) -> Files.createLink(w.path(d), w.path(d))),
          ask("readSymbolicLink", (w, d) -> Files.readSymbolicLink(w.path(d))),
          ask("toRealPath", (w, d) -> w.path(d).toRealPath(d.links())),
          ask("isSameFile", (w, d) -> Files.isSameFile(w.path(d), w.path(d))),
          ask("walk", NameOperations::walk));

  static final List<Operation> MOVES =
      List.of(
          ask("copy", (w, d) -> Files.copy(w.path(d), w.path(d), copyOptions(d))),
          ask("move", (w, d) -> Files.move(w.path(d), w.path(d), moveOptions(d))),
          ask(
              "move",
              (w, d) ->
                  Files.move(
                      w.path(d.pick("a", "b", "c", "a/a", "a/b")), w.path(d), moveOptions(d))),
          ask("copyIn", (w, d) -> Files.copy(w.foreign(d), w.path(d), copyOptions(d))),
          ask("copyOut", (w, d) -> Files.size(Files.copy(w.path(d), w.foreign(d), copyOptions(d)))),
          ask("moveIn", (w, d) -> Files.move(w.foreign(d), w.path(d), moveOptions(d))),
          ask("moveOut", (w, d) -> Files.size(Files.move(w.path(d), w.foreign(d), moveOptions(d)))),
          ask("mismatch", (w, d) -> Files.mismatch(w.path(d), w.path(d))));

  static final List<Operation> MOUNTS =
      List.of(
          ask("getFileStore", (w, d) -> describe(w, Files.getFileStore(w.path(d)))),
          ask(
              "sameStore",
              (w, d) -> Files.getFileStore(w.path(d)).equals(Files.getFileStore(w.path(d)))),
          MOVES.get(0),
          MOVES.get(1),
          MOVES.get(2),
          LINKS.get(2));

  private NameOperations() {}

  static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return sorted(entries);
    }
  }

  static List<Path> tree(Path top) throws IOException {
    try (Stream<Path> files = Files.walk(top)) {
      return sorted(files);
    }
  }

  static List<Path> sorted(Stream<Path> paths) {
    return paths.sorted(Comparator.comparing(Path::toString)).toList();
  }

  private static Object tests(Path path, LinkOption... links) throws IOException {
    return List.of(
        Files.exists(path, links),
        Files.notExists(path, links),
        Files.isDirectory(path, links),
        Files.isRegularFile(path, links),
        Files.isSymbolicLink(path),
        Files.isHidden(path));
  }

  /** Goes on after a failure, so that the order of a listing does not matter. */
  private static Object walk(World world, Dice dice) throws IOException {
    Set<String> seen = new HashSet<>();
    Files.walkFileTree(
        world.path(dice),
        Set.copyOf(dice.some(2, FileVisitOption.FOLLOW_LINKS)),
        dice.pick(1, 3),
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            seen.add(file + " " + attributes.isSymbolicLink());
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure) {
            seen.add(file + " " + world.show(failure));
            return FileVisitResult.CONTINUE;
          }
        });
    return seen;
  }

  private static CopyOption[] copyOptions(Dice dice) {
    return (dice.oneIn(30)
            ? dice.some(1, ATOMIC_MOVE)
            : dice.<CopyOption>some(2, REPLACE_EXISTING, COPY_ATTRIBUTES, NOFOLLOW_LINKS))
        .toArray(new CopyOption[0]);
  }

  private static CopyOption[] moveOptions(Dice dice) {
    return (dice.oneIn(30)
            ? dice.some(1, COPY_ATTRIBUTES)
            : dice.<CopyOption>some(
                3, REPLACE_EXISTING, REPLACE_EXISTING, ATOMIC_MOVE, NOFOLLOW_LINKS))
        .toArray(new CopyOption[0]);
  }

  /** Free space is compared on the small mount only, since on the others mappings fill holes. */
  private static Object describe(World world, FileStore store) throws IOException {
    return List.of(
        store.toString(),
        store.name(),
        store.type(),
        store.isReadOnly(),
        store.getBlockSize(),
        store.getAttribute("totalSpace"),
        store.getTotalSpace() < 1 << 20
            ? List.of(store.getUsableSpace(), store.getUnallocatedSpace())
            : "",
        Stream.of("basic", "posix", "unix", "owner", "acl")
            .map(store::supportsFileAttributeView)
            .toList(),
        world.outcome(() -> store.getAttribute("nothing")));
  }
}
