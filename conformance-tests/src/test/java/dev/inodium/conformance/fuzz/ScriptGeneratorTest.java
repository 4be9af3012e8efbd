package dev.inodium.conformance.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.conformance.Backend;
import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import dev.inodium.vfs.notation.Step;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ScriptGeneratorTest {
  private final ScriptGenerator generator =
      new ScriptGenerator(EnumSet.allOf(Topic.class), true, Protections.DEFAULT);

  @Test
  void aSeedDecidesTheScript() {
    assertThat(generator.generate(5))
        .isEqualTo(generator.generate(5))
        .isNotEqualTo(generator.generate(6));
  }

  @Test
  void everyGeneratedCallReadsBackFromItsText() throws ScriptException {
    for (int seed = 0; seed < 200; seed++) {
      List<Step> steps = generator.generate(seed);
      String text = steps.stream().map(Step::toString).collect(Collectors.joining("\n"));
      assertThat(Script.parse("generated", text).statements().stream().map(Script.Statement::step))
          .containsExactlyElementsOf(steps);
    }
  }

  @Test
  void everyCallIsReachedAndSucceedsAndManyDo() {
    Coverage coverage = new Coverage();
    Differential differential = new Differential(Backend.emulator(), Backend.emulator());
    for (int seed = 0; seed < 400; seed++) {
      assertThat(
              differential.compare(
                  generator.generate(seed),
                  (step, outcome) -> coverage.add(step, outcome.result())))
          .isEmpty();
    }

    assertThat(coverage.outcomes())
        .containsOnlyKeys(Call.usages().keySet())
        .allSatisfy(
            (call, outcomes) ->
                assertThat(outcomes).as(call).contains("ok").doesNotContain("ENOSYS"));
    assertThat(coverage.successes()).isGreaterThan(coverage.calls() * 40 / 100);
  }
}
