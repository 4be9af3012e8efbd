package dev.inodium.jqwik;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Kernel;
import dev.inodium.nio.Inodium;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import net.jqwik.api.RandomGenerator;
import net.jqwik.api.Shrinkable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FileTreeTest {
  private static final int SCALE = Integer.getInteger("inodium.scale", 1);

  private static List<Shrinkable<FileTree>> generate(TreeArbitrary trees, int count) {
    Random random = new Random(1);
    RandomGenerator<FileTree> generator = trees.generator(1000);
    return Stream.generate(() -> generator.next(random)).limit((long) count * SCALE).toList();
  }

  /** Finds a feature in what the kernel holds, with no help from the generator. */
  private static boolean has(FileTree tree, TreeFeature feature) {
    try (Kernel kernel = Kernel.create()) {
      tree.layOut(kernel.init(), "/");
      for (TreeEntry entry : kernel.dump()) {
        if (entry.path().componentCount() > 0 && has(kernel.init(), entry, feature)) {
          return true;
        }
      }
      return feature == TreeFeature.LINK_LOOPS && isEndless(kernel.init(), "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean has(UnixProcess root, TreeEntry entry, TreeFeature feature) {
    Stat stat = entry.stat();
    String name = entry.path().component(entry.path().componentCount() - 1).text();
    int mode = stat.mode().bits();
    boolean regular = stat.type() == FileType.REGULAR;
    Errno error =
        Call.of("stat", entry.path()).invoke(root) instanceof Result.Failure failure
            ? failure.errno()
            : null;
    return switch (feature) {
      case SYMLINKS -> stat.type() == FileType.SYMLINK;
      case DANGLING_LINKS -> error == Errno.ENOENT;
      case LINK_LOOPS -> error == Errno.ELOOP;
      case HARD_LINKS -> regular && stat.nlink() > 1;
      case UNREADABLE -> (mode & 0400) == 0;
      case UNWRITABLE -> (mode & 0200) == 0;
      case UNSEARCHABLE -> stat.type() == FileType.DIRECTORY && (mode & 0100) == 0;
      case STICKY -> (mode & 01000) != 0;
      case SET_ID -> (mode & 06000) != 0;
      case FIFOS -> stat.type() == FileType.FIFO;
      case SPARSE_FILES -> regular && stat.blocks() * 512 < stat.size();
      case EMPTY_FILES -> regular && stat.size() == 0;
      case NAMES_WITH_SPACES -> name.contains(" ");
      case NAMES_WITH_NEWLINES -> name.chars().anyMatch(Character::isISOControl);
      case NAMES_WITH_LEADING_DASH -> name.startsWith("-");
      case NAMES_WITH_PUNCTUATION -> name.matches("\\..*|.*[\\p{Punct}&&[^-.]].*");
      case LONG_NAMES -> Bytes.of(name).length() == 255;
      case NON_ASCII_NAMES -> name.chars().anyMatch(c -> c > 127);
    };
  }

  private static boolean isEndless(UnixProcess root, String path) throws ErrnoException {
    Result listing = Call.of("listdir", PathName.of(path + "/")).invoke(root);
    if (listing instanceof Result.Failure failure) {
      return failure.errno() == Errno.ELOOP || failure.errno() == Errno.ENAMETOOLONG;
    }
    for (Bytes name : root.listdir(path + "/")) {
      if (isEndless(root, path + "/" + name.text())) {
        return true;
      }
    }
    return false;
  }

  @ParameterizedTest
  @EnumSource(TreeFeature.class)
  void aFeatureIsGeneratedUnlessItIsOffAndThenShrinkingKeepsItOut(TreeFeature feature) {
    assertThat(generate(FileTree.arbitrary(), 100)).anyMatch(tree -> has(tree.value(), feature));
    List<Shrinkable<FileTree>> without = generate(FileTree.arbitrary().without(feature), 100);
    assertThat(
            Stream.concat(
                    without.stream(),
                    without.stream().limit(10L * SCALE).flatMap(Shrinkable::shrink))
                .map(Shrinkable::value))
        .noneMatch(tree -> has(tree, feature));
  }

  @Test
  void theBoundsHoldAndAreReached() {
    List<FileTree> trees =
        generate(FileTree.arbitrary().maxFiles(5).maxDepth(2).maxFileSize(3), 300).stream()
            .map(Shrinkable::value)
            .toList();
    assertThat(trees.stream().mapToInt(tree -> tree.paths().size()).max()).hasValue(5);
    assertThat(
            trees.stream()
                .flatMap(tree -> tree.paths().stream())
                .mapToInt(path -> path.split("/", -1).length)
                .max())
        .hasValue(2);
    assertThat(
            trees.stream()
                .flatMap(tree -> tree.files.values().stream())
                .filter(file -> file.type() == FileType.REGULAR)
                .mapToLong(Inode::size)
                .max())
        .hasValue(3);
    assertThatThrownBy(() -> FileTree.arbitrary().maxDepth(0))
        .hasMessage("maxDepth lies between 1 and 100, not at 0");
  }

  @Test
  void aTreeReadsBackHoweverAnOrdinaryUserLaidItOut() throws IOException {
    for (Shrinkable<FileTree> generated : generate(FileTree.arbitrary().maxFiles(40 * SCALE), 40)) {
      FileTree tree = generated.value();
      try (FileSystem files = Inodium.newFileSystem();
          FileSystem asRoot = Inodium.asUser(files, 0, 0)) {
        tree.layOut(files.getPath("one"));
        tree.layOut(Inodium.processOf(files), "/tmp");
        assertThat(FileTree.read(asRoot.getPath("one"))).isEqualTo(tree);
        assertThat(FileTree.read(asRoot.getPath("/tmp"))).isEqualTo(tree);
      }
    }
  }

  @Test
  void aTreeReadsBackFromTheDisk(@TempDir Path folder) throws IOException {
    Needs.linux();
    Needs.programs("mkfifo");
    TreeArbitrary trees =
        FileTree.arbitrary().without(TreeFeature.UNREADABLE, TreeFeature.UNSEARCHABLE);
    int number = 0;
    for (Shrinkable<FileTree> tree :
        generate(
            "UTF-8".equals(System.getProperty("sun.jnu.encoding"))
                ? trees
                : trees.without(TreeFeature.NON_ASCII_NAMES),
            40)) {
      assertThat(FileTree.read(tree.value().layOut(folder.resolve("tree" + number++))))
          .isEqualTo(tree.value());
    }
  }

  @Test
  void whatATreePrintsIsJavaThatBuildsIt(@TempDir Path folder) throws Exception {
    List<FileTree> trees =
        new ArrayList<>(
            generate(FileTree.arbitrary().maxFileSize(1 << 30), 100).stream()
                .limit(100)
                .map(Shrinkable::value)
                .toList());
    trees.add(FileTree.empty().file("binary", new byte[] {-1, 0}).sparseFile("huge", 1L << 40));
    Path source =
        Files.writeString(
            folder.resolve("Pasted.java"),
            trees.stream()
                .map(FileTree::toString)
                .collect(
                    Collectors.joining(
                        ",\n",
                        "import dev.inodium.jqwik.FileTree; public class Pasted { public static"
                            + " FileTree[] TREES = {",
                        "}; }")));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString()))
        .isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      assertThat((FileTree[]) loader.loadClass("Pasted").getField("TREES").get(null))
          .containsExactlyElementsOf(trees);
    }
  }

  @Test
  void theOrderOfHardLinksMakesNoDifferenceButTheirPresenceDoes() {
    FileTree linked = FileTree.empty().file("b", "x").hardLink("c", "b").hardLink("a", "c");
    assertThat(linked)
        .isEqualTo(FileTree.empty().file("a", "x").hardLink("b", "a").hardLink("c", "a"))
        .isNotEqualTo(FileTree.empty().file("a", "x").hardLink("b", "a").file("c", "x"));
    assertThat(linked.totalSize()).isEqualTo(1);
  }

  @Test
  void badPathsAreRefusedAndNothingIsOverwritten() throws IOException {
    FileTree tree = FileTree.empty().symlink("l", "/etc").file("f", "new");
    for (String path : List.of("", "/a", "a/", "a//b", "../a", "l/passwd", "f")) {
      assertThatThrownBy(() -> tree.file(path, ""))
          .as(path)
          .isInstanceOf(IllegalArgumentException.class);
    }
    try (FileSystem files = Inodium.newFileSystem()) {
      Path old = Files.writeString(files.getPath("f"), "old");
      assertThatThrownBy(() -> tree.layOut(files.getPath("/work")))
          .isInstanceOf(FileAlreadyExistsException.class);
      assertThatThrownBy(() -> tree.layOut(Inodium.processOf(files), "."))
          .hasMessageContaining("EEXIST");
      assertThat(Files.readString(old)).isEqualTo("old");
    }
  }
}
