package dev.inodium.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

@SuppressWarnings("StringConcatToTextBlock") // The line ends are the point.
class ServeCommandTest {
  @Test
  void serveAnswersEachCallAloneAndSurvivesABadLine() {
    assertThat(
            Invocation.of(
                "reset()\r\n"
                    + "mkdir(\"/d\", 0755)\n"
                    + "# no call\n"
                    + "mkdri()\n"
                    + "listdir(\"/\")\n"
                    + "reset()\n"
                    + "listdir(\"/\")\n",
                "serve"))
        .isEqualTo(
            new Invocation(
                2,
                "0\n0\n! <stdin>:4:1: unknown call mkdri (did you mean mkdir?)\n[\"d\"]\n0\n[]\n",
                ""));
  }

  @Test
  void serveSpeaksTheJsonOfTheManual() throws IOException {
    List<String> lines =
        Files.readString(Path.of("../docs/students.md"))
            .lines()
            .filter(line -> line.startsWith("{\""))
            .toList();
    String requests =
        lines.stream().filter(line -> line.contains("\"call\"")).collect(Collectors.joining("\n"));

    assertThat(Invocation.of(requests, "serve", "--json").out().lines())
        .isNotEmpty()
        .containsExactlyElementsOf(
            lines.stream().filter(line -> !line.contains("\"call\"")).toList());
  }

  @Test
  void serveSaysWhatJsonItExpects() {
    assertThat(Invocation.of("reset()\n[1]\n", "serve", "--json").out().lines())
        .hasSize(2)
        .allMatch(line -> line.startsWith("{\"trouble\":\"the line is not one JSON object"));
  }
}
