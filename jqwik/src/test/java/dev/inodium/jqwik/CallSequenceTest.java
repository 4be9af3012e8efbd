package dev.inodium.jqwik;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.generator.Topic;
import dev.inodium.vfs.Stat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CallSequenceTest {
  @Test
  void aBeliefSeesTheTimesThatCallsSetAndNotThoseOfLooking() throws IOException {
    List<String> changes = new ArrayList<>();
    CallSequence.parse(
"""
fd = open("/f", O_RDWR|O_CREAT, 0644)
link("/f", "/g")
stat("/f")
read(fd, 1)
write(fd, "x")
sync()
""")
        .check(
            step -> {
              Stat before = step.before().get("/f");
              Stat after = step.after().get("/f");
              if (before != null) {
                changes.add(
                    (before.atime().equals(after.atime()) ? "" : "a")
                        + (before.mtime().equals(after.mtime()) ? "" : "m")
                        + (before.ctime().equals(after.ctime()) ? "" : "c"));
              }
              return after.equals(step.after().getOrDefault("/g", after));
            });
    assertThat(changes).containsExactly("c", "", "a", "mc", "");
  }

  @Test
  void aFailedAssertionGetsTheScriptAndTheRule() {
    assertThatThrownBy(
            () ->
                CallSequence.parse("sync()\nrmdir(\"/\")\nsync()")
                    .check(
                        step -> {
                          assertThat(step.failed()).isFalse();
                          return true;
                        }))
        .hasMessageEndingWith(
            "sync() = 0\nrmdir(\"/\") = -1 EBUSY\n# the path is the root directory\n")
        .hasCauseInstanceOf(AssertionError.class);
  }

  @Property(tries = 30, seed = "1")
  void optionsBoundTheCallsAndWhatPrintsReadsBack(
      @ForAll @CallOptions(topics = Topic.LOCKS, maxCalls = 30, privileged = false)
          CallSequence calls) {
    assertThat(calls.steps())
        .hasSizeLessThanOrEqualTo(30)
        .anyMatch(step -> step.call().name().matches("F_.*LKW?|flock|lockf"))
        .noneMatch(step -> step.call().name().matches("mkdir|setuid"));
    assertThat(CallSequence.parse(calls.toString())).isEqualTo(calls);
  }
}
