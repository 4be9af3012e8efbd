package dev.inodium.jqwik;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class MistakesTest {
  private static String manual() throws IOException {
    return Files.readString(Path.of("../docs/properties.md"));
  }

  private static Failure failureOf(String property) {
    return Failure.of(Mistakes.class, property);
  }

  @ParameterizedTest
  @ValueSource(strings = {"aCopyIsEqual", "deleteLeavesNothing", "sizeIsWhatTheFilesHold"})
  void aNaiveWalkIsBrokenByTheSmallTreeThatTheManualShows(String property) throws IOException {
    FileTree tree = (FileTree) failureOf(property).sample().get(0);
    assertThat(tree.paths()).hasSizeBetween(1, 4);
    assertThat(manual()).contains("| `" + property + "` | `" + tree + "` |");
  }

  @Test
  void aFalseBeliefIsRefutedByTheShortScriptThatTheManualShows() throws IOException {
    Failure failure = failureOf("renameRemovesTheOldName");
    CallSequence calls = (CallSequence) failure.sample().get(0);
    assertThat(calls.steps()).hasSizeBetween(1, 5);
    assertThat(CallSequence.parse(calls.toString())).isEqualTo(calls);
    assertThat(failure.thrown()).hasMessageContaining(calls.toString());
    assertThat(failure.report().lines().map(String::strip))
        .containsSequence(calls.toString().lines().toList());
    assertThat(manual()).contains("```vfs\n" + calls + "```");
  }

  @Test
  void aLeakFailsWithItsOpenerAndTheState() {
    Failure failure = failureOf("leaks");
    assertThat(failure.sample().get(0)).isEqualTo(FileTree.empty().file("a", "x").file("b", "x"));
    assertThat(failure.thrown())
        .hasMessageContaining("never closed")
        .hasMessageContaining("@FreshFiles(allowLeaks");
    assertThat(failure.thrown().getCause().getStackTrace())
        .anyMatch(frame -> frame.getMethodName().equals("leaks"));
    assertThat(failure.thrown().getSuppressed())
        .anySatisfy(
            state -> assertThat(state).hasMessageContainingAll("`-- b (1 byte)", "# the last "));
  }

  @Test
  void waitingAtAFifoFailsInsteadOfHanging() {
    Failure failure = failureOf("readsEverything");
    assertThat(failure.sample().get(0)).isEqualTo(FileTree.empty().fifo("a"));
    assertThat(failure.thrown()).hasMessageContainingAll("/work/a", "still waited");
  }

  @Test
  void aFaultShrinksToARuleThatCanBePasted() {
    assertThat(failureOf("overwritesInPlace").sample().get(0))
        .hasToString("faults.on(\"write\").nth(1).fail(Errno.EIO)");
  }

  @Test
  void aSequenceWithVariablesPastesBack() {
    String printed =
        CallSequence.parse("fd = creat(\"/a\", 0644);\nwrite(fd, \"ab\", 2);").toString();

    assertThat(CallSequence.parse(printed).toString()).endsWith("write(3, \"ab\") = 2\n");
  }

  @Test
  void faultsThatNeverFireDoNotPass() {
    assertThat(failureOf("meetsNoFault").thrown())
        .hasMessageContaining("no generated fault fired in any try");
    assertThat(failureOf("forgetsItsFault").thrown())
        .hasMessageContaining("no generated fault fired in any try");
    assertThat(failureOf("hasAnIdleFaultOfItsOwn").thrown())
        .hasMessageContaining("a fault was never injected");
  }
}
