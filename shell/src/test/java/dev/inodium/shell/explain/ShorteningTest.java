package dev.inodium.shell.explain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ShorteningTest {
  @Test
  void whatTellsNamesApartIsKept() {
    assertThat(
            Shortening.apart(
                List.of(
                    "short",
                    "a-very-long-name-of-its-own",
                    "quarterly-report-draft-1.txt",
                    "quarterly-report-draft-2.txt"),
                18))
        .containsExactly("short", "a-very-long-name-…", "quarte…draft-1.txt", "quarte…draft-2.txt");
  }

  @Test
  void differentTextsNeverLookAlikeOrOverflow() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      List<String> texts =
          Stream.generate(
                  () ->
                      new StringBuilder("n".repeat(20 + random.nextInt(40)))
                          .insert(
                              random.nextInt(20),
                              List.of("", "x", "文", "📁").get(random.nextInt(4)))
                          .toString())
              .limit(24)
              .distinct()
              .toList();
      assertThat(Shortening.apart(texts, 18))
          .doesNotHaveDuplicates()
          .allSatisfy(shown -> assertThat(Escaping.clip(shown, 18)).isEqualTo(shown));
    }
  }
}
