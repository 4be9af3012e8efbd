package dev.inodium.agent.route;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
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
    Stream<String> longer =
        IntStream.range(0, 400)
            .mapToObj(
                i ->
                    "/"
                        + "a".repeat(1 + i / 20)
                        + "/."
                        + (i % 20 == 0 ? "" : "/" + "b".repeat(i % 20)));

    assertThat(
            Stream.concat(from(""), longer)
                .filter(path -> path.matches("(.*/)?\\.\\.(/.*)?|/(.*/)?\\.(/.*)?")))
        .hasSizeGreaterThan(5000)
        .allMatch(filter::admits)
        .allMatch(path -> filter.admits(path.getBytes(ISO_8859_1)));
  }

  @Test
  void findsAPathAmongManyWays() {
    List<String> ways =
        List.of("/m/b", "/m/a-", "/z", "/m/a", "/m/a/x", "/c", "/m/d\u00e9", "/m/f");
    PathFilter many = new PathFilter(ways, "/elsewhere");

    for (String way : ways) {
      assertThat(many.groupOf(way + "/file")).isNotNegative().isEqualTo(many.groupOf(way));
      assertThat(List.of(way, way + "/file", way.substring(0, 2)))
          .allMatch(many::admits)
          .allMatch(path -> many.admits(path.getBytes(ISO_8859_1)));
    }
    assertThat(many.groupOf("/m")).isNegative();
    assertThat(List.of("/a", "/m/c", "/m/\u00e9", "/n", "/~"))
        .noneMatch(many::admits)
        .noneMatch(path -> many.admits(path.getBytes(ISO_8859_1)));
  }

  @Test
  void rulesOutHiddenFilesAndExtensions() {
    assertThat(List.of("/home/.cache/a.b", "/a/.git", "./a.txt", ".profile"))
        .noneMatch(filter::admits)
        .noneMatch(path -> filter.admits(path.getBytes(ISO_8859_1)));
  }
}
