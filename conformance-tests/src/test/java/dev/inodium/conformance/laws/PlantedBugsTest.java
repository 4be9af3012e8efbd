package dev.inodium.conformance.laws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.ScriptRunner;
import dev.inodium.conformance.fuzz.Differential;
import dev.inodium.conformance.fuzz.Disagreement;
import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.EnumSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs the real properties, through jqwik, on kernels that are wrong on purpose. */
class PlantedBugsTest {
  private static PlantedBug planted;

  static class OnlyWhenPlanted implements net.jqwik.api.lifecycle.SkipExecutionHook {
    @Override
    public SkipResult shouldBeSkipped(net.jqwik.api.lifecycle.LifecycleContext context) {
      return planted == null ? SkipResult.skip("run by PlantedBugsTest") : SkipResult.doNotSkip();
    }
  }

  @net.jqwik.api.lifecycle.AddLifecycleHook(OnlyWhenPlanted.class)
  static class OnPlantedBug extends Conformance {
    @Override
    public Backend backend() {
      return planted.backend();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "DUP_COPIES_THE_OFFSET, dupAndForkShareAnOffset",
    "STICKY_BIT_IS_IGNORED, aStickyDirectory",
    "APPEND_ONLY_SEEKS_AT_OPEN, appendsLandAtTheEnd",
    "MKDIR_IGNORES_THE_UMASK, theModeIsWhatWasRequested",
    "UNLINK_EMPTIES_AN_OPEN_FILE, anOpenFileOutlivesItsName",
    "RENAME_REMOVES_ITS_TARGET_FIRST, renameIsAllOrNothing",
    "UNLOCK_RELEASES_THE_WHOLE_FILE, rangesSplitAndMerge"
  })
  void theLawOfItsTopicFindsIt(PlantedBug bug, String law) {
    assertThat(failureOf(bug, law)).isInstanceOf(AssertionError.class);
  }

  @ParameterizedTest
  @CsvSource({
    "DUP_COPIES_THE_OFFSET, dup(",
    "STICKY_BIT_IS_IGNORED, EPERM",
    "APPEND_ONLY_SEEKS_AT_OPEN, O_APPEND",
    "MKDIR_IGNORES_THE_UMASK, mkdir(",
    "UNLINK_EMPTIES_AN_OPEN_FILE, unlink(",
    "RENAME_REMOVES_ITS_TARGET_FIRST, rename(",
    "UNLOCK_RELEASES_THE_WHOLE_FILE, F_UNLCK"
  })
  void theDifferentialPropertyShrinksItToAScript(PlantedBug bug, String culprit)
      throws ScriptException {
    String message = failureOf(bug, "agreesWithTheReference").getMessage();
    String text = message.substring(message.indexOf("\n\n"));
    Script script = Script.parse("pasted", text);

    assertThat(text).contains(culprit);
    assertThat(script.statements()).as(text).hasSizeLessThanOrEqualTo(6);
    assertThat(ScriptRunner.check(Backend.emulator(), script)).isEmpty();
    assertThat(ScriptRunner.check(bug.backend(), script)).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void theFuzzerShrinksItToo(PlantedBug bug) {
    Differential differential = new Differential(bug.backend(), Backend.emulator());
    ScriptGenerator generator =
        new ScriptGenerator(EnumSet.allOf(Topic.class), true, Protections.DEFAULT);
    Disagreement found =
        IntStream.range(0, 2000)
            .mapToObj(generator::generate)
            .map(differential::compare)
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow();

    Disagreement shrunk = differential.shrink(found);

    assertThat(shrunk.steps()).as(shrunk.toScript("The bug")).hasSizeLessThanOrEqualTo(7);
  }

  private static Throwable failureOf(PlantedBug bug, String property) {
    planted = bug;
    PostDiscoveryFilter named =
        test -> FilterResult.includedIf(test.getUniqueId().toString().contains(property));
    PrintStream out = System.out;
    // jqwik's report of a failure that is expected would look like a real one.
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    try {
      return EngineTestKit.engine("jqwik")
          .enableImplicitConfigurationParameters(true)
          .selectors(selectClass(OnPlantedBug.class))
          .filters(named)
          .execute()
          .testEvents()
          .failed()
          .stream()
          .map(
              event ->
                  event.getRequiredPayload(TestExecutionResult.class).getThrowable().orElseThrow())
          .findFirst()
          .orElseThrow(() -> new AssertionError(property + " missed " + bug));
    } finally {
      System.setOut(out);
      planted = null;
    }
  }
}
