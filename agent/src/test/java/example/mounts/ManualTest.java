package example.mounts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.inodium.agent.Mount;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The examples of docs/agent.md. */
class ManualTest {
  @Test
  void aFreshMount() throws IOException {
    try (Mount mount = Mount.fresh()) {
      File notes = new File(mount.path().toFile(), "notes.txt");
      try (OutputStream out = new FileOutputStream(notes)) {
        out.write('x');
      }
      assertEquals("x", Files.readString(Path.of(notes.getPath())));
    }
  }

  static void save(String directory, boolean sync) throws IOException {
    File temporary = new File(directory, "settings.tmp");
    try (FileOutputStream out = new FileOutputStream(temporary)) {
      out.write("new".getBytes(UTF_8));
      if (sync) {
        out.getFD().sync();
      }
    }
    if (!temporary.renameTo(new File(directory, "settings"))) {
      throw new IOException("cannot rename " + temporary);
    }
  }

  static Exploration cutThePower(boolean sync) {
    return Mount.scenario()
        .setUp(directory -> Files.writeString(directory.resolve("settings"), "old"))
        .crashes(CrashModel.EXT4)
        .explore(
            (directory, acknowledged) -> save(directory.toString(), sync),
            (directory, acknowledged) ->
                assertThat(Files.readString(directory.resolve("settings"))).isIn("old", "new"));
  }

  @Test
  void theExplorerFindsTheMissingSync() {
    assertThatThrownBy(() -> cutThePower(false))
        .hasMessageContaining("write(3, \"new\")")
        .hasMessageContaining("ManualTest.save(ManualTest.java:")
        .hasMessageNotContaining("dev.inodium.agent");
    cutThePower(true);
  }
}
