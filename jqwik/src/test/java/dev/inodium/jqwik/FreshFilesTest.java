package dev.inodium.jqwik;

import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;

@FreshFiles(uid = 7, capacity = 8192)
class FreshFilesTest {
  private int fd;

  @BeforeTry
  void open(UnixProcess process) throws IOException {
    fd = process.open("early", O_WRONLY.or(O_CREAT).or(O_EXCL), 0644);
  }

  @AfterTry
  void closeBeforeTheLeakCheck(UnixProcess process) throws IOException {
    process.close(fd);
  }

  @Property(tries = 5, seed = "1")
  void eachTryHasItsOwnFilesWithTheSettingsOfTheClass(
      @ForAll int ignored, FileSystem files, Kernel kernel) throws IOException {
    assertThat(kernel.init().stat("/work/early").uid()).isEqualTo(7);
    assertThatThrownBy(() -> Files.write(files.getPath("big"), new byte[9000]))
        .hasMessageContaining("No space");
  }

  @Property(tries = 2, seed = "1")
  @FreshFiles(allowLeaks = true)
  void theNearestAnnotationDecides(@ForAll int ignored, UnixProcess process) throws IOException {
    assertThat(process.fstat(process.dup(fd)).uid()).isEqualTo(1000);
  }
}
