package dev.inodium.junit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.inodium.nio.Inodium;
import dev.inodium.nio.testkit.TreePrinter;
import dev.inodium.testing.Needs;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@InMemoryFiles
class TreesTest {
  private static final Instant THEN = Instant.parse("2001-02-03T04:05:06.123456Z");

  @Test
  void printsWhatAFixtureLaysOut(Path work) throws IOException {
    Fixture.in(work)
        .file("bin/run", "#!/bin/sh\n")
        .mode("bin/run", 0755)
        .directory("cache")
        .symlink("latest", "bin/run");

    assertEquals(
        """
        drwxr-xr-x  /work
        drwxr-xr-x  |-- bin
        -rwxr-xr-x  |   `-- run (10 bytes)
        drwxr-xr-x  |-- cache
        lrwxrwxrwx  `-- latest -> bin/run
        """,
        Trees.print(work));
  }

  @Test
  void printsOddFilesOnALineEach(Path work) throws IOException {
    Fixture.in(work)
        .file("a\nb", "x")
        .mode("a\nb", 06654)
        .directory("closed")
        .mode("closed", 01000)
        .file("listable/f", "")
        .mode("listable", 0400);

    assertThat(Trees.print(work))
        .isEqualTo(
            """
            drwxr-xr-x  /work
            -rwSr-sr--  |-- "a\\nb" (1 byte)
            d--------T  |-- closed (cannot be read)
            dr--------  `-- listable
            ??????????      `-- f (cannot be read)
            """);
    assertThat(TreePrinter.print(work, 1)).endsWith("/work\nand more\n");
    assertThatThrownBy(() -> Trees.print(work.resolve("missing")))
        .isInstanceOf(NoSuchFileException.class);
  }

  @Test
  void aRoundTripThroughARealDirectoryKeepsModesLinksAndTimes(Path work, @TempDir Path real)
      throws IOException {
    Needs.linux();
    Path original = work.resolve("original");
    Fixture.in(original)
        .file("d/f", "text")
        .hardLink("same", "d/f")
        .symlink("dangling", "../nowhere")
        .symlink("up", ".")
        .modified("d/f", THEN)
        .mode("d/f", 04750)
        .modified("d", THEN)
        .mode("d", 01555);
    Files.setAttribute(
        original.resolve("dangling"), "lastModifiedTime", FileTime.from(THEN), NOFOLLOW_LINKS);

    Trees.copy(original, real.resolve("out"));
    Trees.copy(real.resolve("out"), work.resolve("back"));

    for (Path copy : List.of(real.resolve("out"), work.resolve("back"))) {
      assertThat(Trees.print(copy).replace(copy.toString(), original.toString()))
          .isEqualTo(Trees.print(original));
      assertThat(copy.resolve("same")).hasContent("text");
      assertThat(Files.isSameFile(copy.resolve("same"), copy.resolve("d/f"))).isTrue();
      for (String name : List.of("d", "d/f", "dangling")) {
        assertThat(Files.getLastModifiedTime(copy.resolve(name), NOFOLLOW_LINKS).toInstant())
            .isEqualTo(THEN);
      }
    }
  }

  @Test
  void copyRefusesWhatWouldLoseSomething(Path work, UnixProcess process) throws IOException {
    Fixture.in(work)
        .file("from/f", "new")
        .file("to/f", "old")
        .directory("pipes")
        .directory("bytes");
    process.mkfifo("pipes/p", 0644);
    process.mkdir(PathName.of("bytes").child(Bytes.copyOf(new byte[] {-1})), Mode.of(0755));

    assertThatThrownBy(() -> Trees.copy(work.resolve("from"), work.resolve("to")))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThat(work.resolve("to/f")).hasContent("old");
    assertThatThrownBy(() -> Trees.copy(work, work.resolve("to/new/er")))
        .hasMessageContaining("into itself");
    assertThatThrownBy(() -> Trees.copy(work.resolve("pipes"), work.resolve("x")))
        .hasMessageContaining("pipes/p: cannot copy a pipe");
    assertThatThrownBy(() -> Trees.copy(work.resolve("bytes"), work.resolve("y")))
        .hasMessageContaining("not valid text");
    assertThatThrownBy(() -> Trees.copy(work.resolve("from/f"), work.resolve("z")))
        .isInstanceOf(NotDirectoryException.class);
  }

  @Test
  void aModeThatLostItsZeroIsSetAsGivenWithAWarning() throws IOException {
    List<String> warnings = new ArrayList<>();
    Logger log = Logger.getLogger("dev.inodium");
    log.setFilter(entry -> !warnings.add(entry.getMessage()));
    try (FileSystem files = Inodium.newFileSystem()) {
      Fixture fixture = Fixture.in(files.getPath("")).file("f", "");
      for (int usual :
          new int[] {
            0, 0400, 0444, 0600, 0640, 0644, 0666, 0700, 0750, 0755, 0777, 01777, 02775, 04755,
            0311, 0333
          }) {
        fixture.mode("f", usual);
      }
      assertThat(warnings).isEmpty();
      for (int decimal : new int[] {400, 444, 600, 644, 666, 700, 777, 1777, 755}) {
        fixture.mode("f", decimal);
      }
      assertThat(warnings)
          .hasSize(9)
          .endsWith("the mode of f is 01363, which is 755 in decimal; did you mean 0755?");
      assertThat(Inodium.processOf(files).stat("f").mode().bits()).isEqualTo(755);
    } finally {
      log.setFilter(null);
    }
  }

  @Test
  void aFixtureHasFifosAndSparseFiles() throws IOException {
    try (FileSystem files = Inodium.newFileSystem()) {
      Fixture.in(files.getPath("")).fifo("d/p").sparseFile("d/s", 1L << 32);
      UnixProcess process = Inodium.processOf(files);
      assertThat(process.stat("d/p").type()).isEqualTo(FileType.FIFO);
      assertThat(List.of(process.stat("d/s").size(), process.stat("d/s").blocks()))
          .containsExactly(1L << 32, 8L);
    }
  }
}
