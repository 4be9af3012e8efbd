package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.inodium.junit.InMemoryFiles;
import dev.inodium.junit.Mounted;
import dev.inodium.kernel.Faults;
import dev.inodium.vfs.Errno;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;

@InMemoryFiles
class LegacyCodeTest {
  @Test
  void aFailedWriteIsReported(@Mounted File directory, Faults faults) {
    faults.on("write").path("*.properties").fail(Errno.ENOSPC);

    IOException full =
        assertThrows(
            IOException.class,
            () -> {
              try (OutputStream out = new FileOutputStream(new File(directory, "a.properties"))) {
                new Properties().store(out, null);
              }
            });
    assertEquals("No space left on device", full.getMessage());
  }

  @Test
  void aHardWiredPathIsInMemory(@Mounted("/etc/myapp") Path etc) throws IOException {
    Files.writeString(etc.resolve("port"), "8080");

    assertEquals(4, new File("/etc/myapp/port").length());
  }
}
