package dev.inodium.nio.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import net.jqwik.api.lifecycle.SkipExecutionHook;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Properties that run in the JVM which {@link Jail} starts in the real mounts. */
@AddLifecycleHook(
    value = JailedProperties.Sized.class,
    propagateTo = PropagationMode.ALL_DESCENDANTS)
@AddLifecycleHook(JailedProperties.OnlyInTheMounts.class)
abstract class JailedProperties {
  final Layout layout = layout();

  private int programs;
  private int steps;
  private int failedSteps;

  /** Run from an IDE or by a pattern, the programs would act on the machine's own files. */
  static final class OnlyInTheMounts implements SkipExecutionHook {
    @Override
    public SkipResult shouldBeSkipped(LifecycleContext context) {
      return Path.of("").toAbsolutePath().toString().equals(layout().box())
          ? SkipResult.doNotSkip()
          : SkipResult.skip("run in a Jail");
    }
  }

  private static Layout layout() {
    return new Layout(System.getProperty("scratch"), Boolean.getBoolean("privileged"));
  }

  /** Takes the number of programs and the seed from system properties. */
  static final class Sized implements AroundPropertyHook {
    @Override
    public PropertyExecutionResult aroundProperty(
        PropertyLifecycleContext context, PropertyExecutor property) throws Throwable {
      context.attributes().setTries(Integer.getInteger("programs"));
      context.attributes().setSeed(System.getProperty("seed"));
      return property.execute();
    }
  }

  /** Runs the property that the arguments name by class and method. */
  public static void main(String[] arguments) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(
                    DiscoverySelectors.selectMethod(
                        arguments[0], arguments[1], Program.class.getName()))
                .configurationParameter("jqwik.database", "")
                .configurationParameter("jqwik.shrinking.bounded.seconds", "60")
                .build(),
            listener);
    listener.getSummary().printFailuresTo(new PrintWriter(System.out, true, UTF_8), 8);
    System.exit(listener.getSummary().getTestsSucceededCount() == 1 ? 0 : 1);
  }

  List<String> onDisk(Program program) throws IOException {
    return program.run(new World(FileSystems.getDefault(), layout, true));
  }

  void requireSame(Program program, List<String> expected, List<String> actual) {
    for (int i = 0; i < expected.size() && i < actual.size(); i++) {
      if (!expected.get(i).equals(actual.get(i))) {
        throw new AssertionError(
            "\n"
                + String.join("\n", expected.subList(0, i))
                + "\nJDK:     "
                + expected.get(i)
                + "\nInodium: "
                + actual.get(i));
      }
    }
    assertThat(actual).isEqualTo(expected);
    programs++;
    steps += program.moves().size();
    failedSteps +=
        (int) expected.stream().filter(line -> line.matches(".*\\) = \\w+Exception.*")).count();
  }

  @AfterProperty
  void count() {
    if (programs > 0) {
      System.out.printf(
          "%d programs agreed on Java %s; %d of their %d steps threw%n",
          programs, Runtime.version(), failedSteps, steps);
    }
  }
}
