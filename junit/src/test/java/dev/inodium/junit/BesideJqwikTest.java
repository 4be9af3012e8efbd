package dev.inodium.junit;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** One class, run by both engines. */
@InMemoryFiles
class BesideJqwikTest {
  @Test
  void jupiterInjects(Path work) {
    assertThat(work).isEmptyDirectory();
  }

  @Property(tries = 100, seed = "1")
  void whatIsWrittenIsRead(@ForAll byte[] contents) throws IOException {
    try (FileSystem files = Inodium.newFileSystem()) {
      Path file = Files.write(files.getPath("data"), contents, CREATE_NEW);
      assertArrayEquals(contents, Files.readAllBytes(file));
    }
  }
}
