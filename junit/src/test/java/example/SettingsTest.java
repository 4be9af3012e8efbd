package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.inodium.junit.Fixture;
import dev.inodium.junit.InMemoryFiles;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

@InMemoryFiles
class SettingsTest {
  @Test
  void aReadOnlyFileIsNotOverwritten(Path work) throws IOException {
    Fixture.in(work).file("app/settings", "old").mode("app/settings", 0444);
    Path settings = work.resolve("app/settings");

    assertThrows(AccessDeniedException.class, () -> Files.writeString(settings, "new"));
    assertEquals("old", Files.readString(settings));
  }
}
