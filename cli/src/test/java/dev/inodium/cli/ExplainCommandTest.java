package dev.inodium.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainCommandTest {
  @TempDir Path folder;
  private final StringWriter err = new StringWriter();

  private int explain(Path script, Path page) {
    Invocation run = Invocation.of("", "explain", script.toString(), "-o", page.toString());
    err.append(run.err());
    return run.status();
  }

  @Test
  void writesThePage() throws IOException {
    assertThat(explain(Path.of("../docs/examples/locks.vfs"), folder.resolve("page.html")))
        .isZero();
    assertThat(folder.resolve("page.html")).content(UTF_8).contains("<title>locks.vfs");
  }

  @Test
  void badInputLosesNeitherTheScriptNorAnOlderPage() throws IOException {
    Path script = Files.writeString(folder.resolve("script"), "sync()");
    Path older = Files.writeString(folder.resolve("older.html"), "older");
    assertThat(explain(script, script)).isEqualTo(2);
    assertThat(explain(script, folder.resolve("no/page.html"))).isEqualTo(2);
    assertThat(explain(Files.writeString(folder.resolve("bad.vfs"), "resume()"), older))
        .isEqualTo(2);
    assertThat(script).hasContent("sync()");
    assertThat(older).hasContent("older");
    assertThat(err.toString())
        .contains(
            "is the name of a script",
            "no such file or folder",
            "bad.vfs:1:1: process 1 is not blocked")
        .doesNotContain("\tat ");
  }
}
