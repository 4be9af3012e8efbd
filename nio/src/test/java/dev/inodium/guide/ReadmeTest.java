package dev.inodium.guide;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The README's first example. */
class ReadmeTest {
  private static void cutThePower() {
    Inodium.scenario()
        .setUp(fs -> Files.writeString(fs.getPath("config"), "old"))
        .crashes(CrashModel.EXT4)
        .explore(
            (fs, acks) -> {
              Files.writeString(fs.getPath("config.tmp"), "new");
              Files.move(fs.getPath("config.tmp"), fs.getPath("config"), ATOMIC_MOVE);
            },
            (fs, acks) -> assertTrue(Files.readString(fs.getPath("config")).matches("old|new")));
  }

  @Test
  void theReadmeShowsTheRealReport() throws IOException {
    String report =
        catchThrowableOfType(AssertionError.class, ReadmeTest::cutThePower).getMessage();

    assertThat(GuideTest.withoutFrames(Files.readString(Path.of("../README.md"))))
        .contains(GuideTest.withoutFrames(report));
  }

  @Test
  void theReadmesCureWorks() {
    Inodium.scenario()
        .setUp(fs -> Files.writeString(fs.getPath("config"), "old"))
        .crashes(CrashModel.EXT4)
        .explore(
            (fs, acks) -> {
              Files.writeString(fs.getPath("config.tmp"), "new", CREATE, WRITE, SYNC);
              Files.move(fs.getPath("config.tmp"), fs.getPath("config"), ATOMIC_MOVE);
            },
            (fs, acks) -> assertTrue(Files.readString(fs.getPath("config")).matches("old|new")))
        .requireExhaustive();
  }
}
