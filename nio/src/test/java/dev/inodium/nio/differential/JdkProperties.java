package dev.inodium.nio.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.marschall.memoryfilesystem.MemoryFileSystemBuilder;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import com.google.common.jimfs.WatchServiceConfiguration;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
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

/** The properties, which run in the JVM that {@link DifferentialTest} starts in the real mounts. */
@AddLifecycleHook(value = JdkProperties.Sized.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
@AddLifecycleHook(JdkProperties.OnlyInTheMounts.class)
final class JdkProperties {
  private static final List<String> SUBJECTS = List.of("Inodium", "Jimfs", "memoryfilesystem");

  private final Layout layout = layout();

  /** For each topic, how many programs agreed on each subject, and last how many ran. */
  private final Map<Topic, int[]> agreed = new EnumMap<>(Topic.class);

  private int programs;
  private int steps;
  private int failedSteps;

  /** Run from an IDE or by a pattern, the programs would act on the machine's own files. */
  static final class OnlyInTheMounts implements SkipExecutionHook {
    @Override
    public SkipResult shouldBeSkipped(LifecycleContext context) {
      return Path.of("").toAbsolutePath().toString().equals(layout().box())
          ? SkipResult.doNotSkip()
          : SkipResult.skip("run by DifferentialTest");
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

  /** Runs the property that the argument names. */
  public static void main(String[] arguments) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(
                    DiscoverySelectors.selectMethod(
                        JdkProperties.class, arguments[0], Program.class))
                .configurationParameter("jqwik.database", "")
                .configurationParameter("jqwik.shrinking.bounded.seconds", "60")
                .build(),
            listener);
    listener.getSummary().printFailuresTo(new PrintWriter(System.out, true, UTF_8), 8);
    System.exit(listener.getSummary().getTestsSucceededCount() == 1 ? 0 : 1);
  }

  @Provide
  Arbitrary<Program> programs() {
    return Program.any();
  }

  @Provide
  Arbitrary<Program> evenlyOverTopics() {
    return Program.onAnyTopic();
  }

  @Property
  void behavesAsTheDefaultProvider(@ForAll("programs") Program program) throws IOException {
    List<String> expected = program.run(new World(FileSystems.getDefault(), layout, true));
    FileSystem inodium = layout.inodium();
    List<String> actual = program.run(new World(inodium, layout, true));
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
    assertThat(Inodium.kernelOf(inodium).fsck()).isEmpty();
    programs++;
    steps += program.moves().size();
    failedSteps +=
        (int) expected.stream().filter(line -> line.matches(".*\\) = \\w+Exception.*")).count();
  }

  @Property
  void comparison(@ForAll("evenlyOverTopics") Program program)
      throws IOException, InterruptedException {
    List<String> expected = program.run(new World(FileSystems.getDefault(), layout, false));
    int[] counts = agreed.computeIfAbsent(program.topic(), topic -> new int[SUBJECTS.size() + 1]);
    counts[SUBJECTS.size()]++;
    for (int i = 0; i < SUBJECTS.size(); i++) {
      FileSystem subject = i == 0 ? layout.inodium() : peer(i == 1);
      counts[i] += agrees(program, subject, expected, i == 0 ? 60 : 1) ? 1 : 0;
    }
  }

  /** On a thread of its own, since a peer may deadlock or loop for ever. */
  @SuppressWarnings({"deprecation", "removal"}) // Nothing else ends a loop, so this needs Java 17.
  private boolean agrees(Program program, FileSystem subject, List<String> expected, int seconds)
      throws InterruptedException {
    FutureTask<List<String>> actual =
        new FutureTask<>(() -> program.run(new World(subject, layout, false)));
    Thread thread = new Thread(actual);
    thread.start();
    try {
      return actual.get(seconds, TimeUnit.SECONDS).equals(expected);
    } catch (ExecutionException e) {
      return false;
    } catch (TimeoutException e) {
      thread.interrupt();
      thread.stop();
      return false;
    }
  }

  /** A peer has no mounts, so it gets plain directories in their place. */
  private FileSystem peer(boolean jimfs) throws IOException {
    FileSystem peer =
        jimfs
            ? Jimfs.newFileSystem(
                Configuration.unix().toBuilder()
                    .setWorkingDirectory(layout.box())
                    .setAttributeViews("basic", "owner", "posix", "unix", "dos", "user")
                    .setWatchServiceConfiguration(
                        WatchServiceConfiguration.polling(1, TimeUnit.MILLISECONDS))
                    .build())
            : MemoryFileSystemBuilder.newLinux()
                .setCurrentWorkingDirectory(layout.box())
                .addFileAttributeView(DosFileAttributeView.class)
                .addFileAttributeView(UserDefinedFileAttributeView.class)
                .build();
    Files.createDirectories(peer.getPath(layout.markers()));
    for (String name : Layout.OTHER_MOUNTS) {
      Files.createDirectories(peer.getPath(layout.base(), name));
    }
    return peer;
  }

  @AfterProperty
  void report() {
    if (agreed.isEmpty()) {
      System.out.printf(
          "%d programs agreed on Java %s; %d of their %d steps threw%n",
          programs, Runtime.version(), failedSteps, steps);
      return;
    }
    System.out.println("| programs on | " + String.join(" | ", SUBJECTS) + " |\n|---|--:|--:|--:|");
    agreed.forEach(
        (topic, counts) ->
            System.out.println(
                IntStream.range(0, SUBJECTS.size())
                    .mapToObj(i -> 100 * counts[i] / counts[SUBJECTS.size()] + "%")
                    .collect(Collectors.joining(" | ", "| " + topic.title + " | ", " |"))));
  }
}
