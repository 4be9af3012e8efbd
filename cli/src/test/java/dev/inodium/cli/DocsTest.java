package dev.inodium.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.notation.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the manual true: its examples are code that tests run, or scripts that pass. */
class DocsTest {
  private static final Path ROOT = Path.of("..");

  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        Stream.of("README.md", "CONTRIBUTING.md", "CHANGELOG.md").map(ROOT::resolve),
        find(ROOT.resolve("docs"), ".md").stream());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyJavaExampleIsPartOfATest(Path page) throws IOException {
    List<String> tests = new ArrayList<>();
    for (Path source : find(ROOT, ".java")) {
      if (source.toString().replace('\\', '/').contains("/src/test/")) {
        tests.add(squeezed(Files.readString(source)));
      }
    }
    for (String example : blocks(page, "java")) {
      // What follows an ellipsis only closes brackets.
      String shown = squeezed(example).replaceFirst("//\\.\\.\\.}+$", "");
      assertThat(tests.stream().anyMatch(test -> test.contains(shown)))
          .as("a test has this example:%n%s", example)
          .isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyScriptExampleGivesItsResults(Path page) throws IOException {
    for (String example : blocks(page, "vfs")) {
      assertThat(Invocation.of(example, "check", "-"))
          .isEqualTo(new Invocation(0, "1 passed, 0 failed\n", ""));
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFile(Path page) throws IOException {
    Pattern.compile("]\\((?!http)([^)#\\s]+)")
        .matcher(Files.readString(page))
        .results()
        .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
  }

  @ParameterizedTest
  @ValueSource(strings = {"emulator", "host"})
  void theExampleScriptsPass(String backend) {
    Invocation run =
        Invocation.of("", "check", "--backend", backend, ROOT.resolve("docs/examples").toString())
            .onHost();
    assertThat(run.status()).as("%s", run).isZero();
  }

  @Test
  void thePageOfCallsHasEveryCall() throws IOException {
    String page = Files.readString(ROOT.resolve("docs/calls.md"));
    assertThat(Call.usages().keySet())
        .allSatisfy(name -> assertThat(page).containsPattern("`" + name + "[`(]"));
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("^```" + language + "\\R(.*?)^```", Pattern.DOTALL | Pattern.MULTILINE)
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static String squeezed(String code) {
    return code.replaceAll("\\s+", "");
  }

  private static List<Path> find(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }
}
