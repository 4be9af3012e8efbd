package dev.inodium.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.inodium.kernel.Kernel;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@InMemoryFiles
class InjectionTest {
  private final FileSystem ofConstructor;

  InjectionTest(FileSystem files) {
    ofConstructor = files;
  }

  @BeforeEach
  void createOnce(Path work) throws IOException {
    Files.createFile(work.resolve("ready"));
  }

  @RepeatedTest(2)
  void everyParameterShowsOneFreshFileSystem(
      FileSystem files,
      Path work,
      UnixProcess process,
      Kernel kernel,
      @TempDir(factory = InMemoryTempDirFactory.class) Path temporary)
      throws IOException {
    assertThat(List.of(files, work.getFileSystem(), temporary.getFileSystem()))
        .containsOnly(ofConstructor);
    assertThat(work).hasToString("/work");
    assertThat(process.listdir(".")).containsExactly(Bytes.of("ready"));
    assertThat(process.getresuid().effective()).isEqualTo(1000);
    assertThat(kernel).isSameAs(process.system());
  }

  @Test
  @InMemoryFiles(capacity = 8192)
  void aFullDiskIsReported(Path work) {
    IOException full =
        assertThrows(IOException.class, () -> Files.write(work.resolve("big"), new byte[10_000]));
    assertEquals("No space left on device", full.getMessage());
  }

  @Test
  @InMemoryFiles(frozenClock = true)
  void timeMovesOnlyWhenTold(Path work, Kernel kernel) throws IOException {
    kernel.advance(Duration.ofDays(1));
    assertThat(Files.getLastModifiedTime(Files.createFile(work.resolve("f"))))
        .hasToString("2025-01-02T00:00:00Z");
  }

  @Test
  @InMemoryFiles(shuffledListings = true, seed = 7)
  void listingsFollowTheSeed(Path work) throws IOException {
    assertThat(listing(work)).isEqualTo(listing(7)).isNotEqualTo(listing(8));
  }

  private static List<String> listing(long seed) throws IOException {
    Path work =
        Inodium.newFileSystem(Kernel.builder().seed(seed).shuffledListings(true).build())
            .getPath("/work");
    Files.createFile(work.resolve("ready"));
    return listing(work);
  }

  private static List<String> listing(Path work) throws IOException {
    for (int i = 0; i < 20; i++) {
      Files.createFile(work.resolve("f" + i));
    }
    try (Stream<Path> entries = Files.list(work)) {
      return entries.map(Path::toString).toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = "given")
  void aSourceKeepsItsPaths(Path given, FileSystem files) {
    assertThat(given).isEqualTo(Path.of("given"));
    assertThat(files.getPath("ready")).exists();
  }

  @Nested
  @InMemoryFiles(uid = 42)
  class AsAnotherUser {
    @Test
    void theNearestAnnotationDecides(Path work) throws IOException {
      assertThat(Files.readAttributes(work.resolve("ready"), "unix:uid,gid"))
          .isEqualTo(Map.of("uid", 42, "gid", 42));
    }
  }
}
