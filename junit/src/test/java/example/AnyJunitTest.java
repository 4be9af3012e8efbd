package example;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.inodium.junit.Fixture;
import dev.inodium.junit.InMemoryFiles;
import dev.inodium.junit.InMemoryTempDirFactory;
import dev.inodium.junit.MountedTempDirFactory;
import dev.inodium.nio.Inodium;
import java.io.File;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Uses nothing but JUnit 5.10, and passes on every version from there on. */
class AnyJunitTest {
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(strings = "given")
  @interface ForEachName {}

  static Stream<Arguments> disks() {
    return Stream.of(Arguments.of(Inodium.newFileSystem()));
  }

  @Nested
  @InMemoryFiles
  class Parameters {
    @ParameterizedTest
    @ValueSource(strings = "name")
    void whatTheSourceLeavesIsInjected(String name, Path work) {
      assertEquals("/work/name", work.resolve(name).toString());
    }

    @ForEachName
    void aComposedSourceKeepsItsPath(Path given, Path work) {
      assertEquals(List.of("given", "/work"), List.of(given.toString(), work.toString()));
    }

    @ParameterizedTest
    @MethodSource("example.AnyJunitTest#disks")
    void aSourceKeepsItsFileSystem(FileSystem given, FileSystem injected) {
      assertNotEquals(injected, given);
      assertEquals("inodium", injected.provider().getScheme());
    }

    @ParameterizedTest
    @CsvSource("a, b, c")
    void whatFollowsAnAggregatorIsInjected(ArgumentsAccessor all, Path work) {
      assertEquals("/work/c", work.resolve(all.getString(2)).toString());
    }
  }

  @Nested
  @InMemoryFiles
  class Constructed {
    private final Path ofConstructor;

    Constructed(Path work) throws IOException {
      ofConstructor = Files.createFile(work.resolve("once"));
    }

    @RepeatedTest(2)
    void aConstructorSharesTheFilesOfItsTest(Path work) {
      assertEquals(work.resolve("once"), ofConstructor);
    }
  }

  @Test
  void aTempDirMayBeLeftReadOnly(@TempDir(factory = InMemoryTempDirFactory.class) Path directory)
      throws IOException {
    Fixture.in(directory).file("locked/file", "").mode("locked", 0).mode("", 0500);

    assertFalse(Files.isWritable(directory));
  }

  @Test
  void aTempDirCanBeAFile(@TempDir(factory = InMemoryTempDirFactory.class) File directory)
      throws IOException {
    assertTrue(new File(directory, "file").createNewFile());
    assertTrue(directory.setReadOnly());

    assertEquals("inodium", Files.getFileStore(directory.toPath()).name());
  }

  @Nested
  @InMemoryFiles
  class OneDisk {
    @TempDir(factory = InMemoryTempDirFactory.class)
    static Path shared;

    @TempDir(factory = MountedTempDirFactory.class)
    static Path sharedAndMounted;

    @RepeatedTest(2)
    void pathsOfTheClassAndTheTestAreOnOneDisk(
        @TempDir(factory = InMemoryTempDirFactory.class) Path own, Path work) throws IOException {
      linkAndMove(shared, own);

      assertEquals("/work", work.toString());
      Files.createFile(work.resolve("once"));
      Files.createDirectory(work.resolve("/once"));
    }

    @RepeatedTest(2)
    void soAreMountedOnes(@TempDir(factory = MountedTempDirFactory.class) Path own)
        throws IOException {
      linkAndMove(sharedAndMounted.toFile().toPath(), own);
    }

    private void linkAndMove(Path ofClass, Path own) throws IOException {
      assertNotEquals(ofClass.toString(), own.toString());
      Path file = Files.writeString(ofClass.resolve("file"), "shared");

      assertEquals("shared", Files.readString(Files.createLink(own.resolve("hard"), file)));
      assertEquals(file, Files.createSymbolicLink(own.resolve("soft"), file).toRealPath());
      assertEquals(file, Files.readSymbolicLink(own.resolve("soft")));
      Files.move(file, own.resolve("moved"), ATOMIC_MOVE);
      assertFalse(Files.exists(file));
    }
  }
}
