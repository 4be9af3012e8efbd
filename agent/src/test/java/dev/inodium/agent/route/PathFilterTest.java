package dev.inodium.agent.route;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PathFilterTest {
  private final PathFilter filter = new PathFilter(List.of("/mount"), "/elsewhere");

  private static Stream<String> from(String start) {
    return start.length() == 9
        ? Stream.of(start)
        : Stream.concat(
            Stream.of(start), Stream.of("a", ".", "/").flatMap(next -> from(start + next)));
  }

  @Test
  void admitsEveryPathWhoseDotsCouldLeadIntoAMount() {
    assertThat(from("").filter(path -> path.matches("(.*/)?\\.\\.(/.*)?|/(.*/)?\\.(/.*)?")))
        .hasSizeGreaterThan(5000)
        .allMatch(filter::admits)
        .allMatch(path -> filter.admits(path.getBytes(ISO_8859_1)));
  }

  @Test
  void rulesOutHiddenFilesAndExtensions() {
    assertThat(List.of("/home/.cache/a.b", "/a/.git", "./a.txt", ".profile"))
        .noneMatch(filter::admits)
        .noneMatch(path -> filter.admits(path.getBytes(ISO_8859_1)));
  }
}
