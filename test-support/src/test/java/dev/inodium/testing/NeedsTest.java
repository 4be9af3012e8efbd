package dev.inodium.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.BeforeProperty;
import net.jqwik.api.lifecycle.BeforeTry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestExecutionResult.Status;
import org.junit.platform.testkit.engine.EngineTestKit;

class NeedsTest {
  private static final String REQUIRE = "inodium.requireHost";
  private final String required = System.getProperty(REQUIRE, "false");
  private final PrintStream err = System.err;

  @BeforeEach
  void allowSkippingQuietly() {
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    System.setProperty(REQUIRE, "false");
  }

  @AfterEach
  void restore() {
    System.setErr(err);
    System.setProperty(REQUIRE, required);
  }

  static class InTest {
    @Test
    void test() {
      Needs.program("no-such-program");
    }
  }

  static class InProperty {
    @Property
    void property(@ForAll int any) {
      Needs.program("no-such-program");
    }
  }

  static class InExample {
    @Example
    void example() {
      Needs.program("no-such-program");
    }
  }

  static class BeforeEachProperty {
    @BeforeProperty
    void needs() {
      Needs.program("no-such-program");
    }

    @Property
    boolean property(@ForAll int any) {
      return false;
    }
  }

  static class BeforeEachTry {
    @BeforeTry
    void needs() {
      Needs.program("no-such-program");
    }

    @Property
    boolean property(@ForAll int any) {
      return false;
    }
  }

  static class Rejecting {
    @Property(tries = 10)
    void property(@ForAll int any) {
      Assume.that(false);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "junit-jupiter, InTest",
    "jqwik, InProperty",
    "jqwik, InExample",
    "jqwik, BeforeEachProperty",
    "jqwik, BeforeEachTry"
  })
  void anUnmetNeedSkipsWithItsReasonOrFailsOnRequest(String engine, String name) throws Exception {
    Class<?> tests = Class.forName(NeedsTest.class.getName() + "$" + name);
    for (Status status : List.of(Status.ABORTED, Status.FAILED)) {
      System.setProperty(REQUIRE, String.valueOf(status == Status.FAILED));
      TestExecutionResult result = resultOf(engine, tests);
      assertThat(result.getStatus()).isEqualTo(status);
      assertThat(result.getThrowable().orElseThrow())
          .hasMessageContaining("needs no-such-program on the PATH");
    }
  }

  @Test
  void aPropertyThatRejectsEverySampleStillFails() {
    assertThat(resultOf("jqwik", Rejecting.class).getStatus()).isEqualTo(Status.FAILED);
  }

  @Test
  void aCommandThatCannotStartIsAnUnmetNeed() {
    assertThatThrownBy(() -> Needs.command("a thing", "no-such-program"))
        .isInstanceOf(UnmetNeed.class)
        .hasMessageContainingAll("needs a thing", "no-such-program");
    assertThatThrownBy(() -> Needs.linux("999.0")).isInstanceOf(UnmetNeed.class);
  }

  @ParameterizedTest
  @CsvSource({"6.18.44, 6.6, true", "6.6, 6.6, true", "6.5.13, 6.6, false", "2.9, 2.36, false"})
  void versionsAreComparedByNumber(String version, String least, boolean enough) {
    assertThat(Needs.isAtLeast(version, least)).isEqualTo(enough);
  }

  private static TestExecutionResult resultOf(String engine, Class<?> tests) {
    List<TestExecutionResult> results =
        EngineTestKit.engine(engine)
            .selectors(selectClass(tests))
            .configurationParameter("jqwik.database", "")
            .configurationParameter("jqwik.reporting.usejunitplatform", "true")
            .execute()
            .testEvents()
            .finished()
            .map(event -> event.getRequiredPayload(TestExecutionResult.class))
            .toList();
    assertThat(results).hasSize(1);
    return results.get(0);
  }
}
