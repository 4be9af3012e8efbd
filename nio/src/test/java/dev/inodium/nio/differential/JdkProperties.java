package dev.inodium.nio.differential;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.marschall.memoryfilesystem.MemoryFileSystemBuilder;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import com.google.common.jimfs.WatchServiceConfiguration;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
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
import net.jqwik.api.lifecycle.AfterProperty;

/** Compares providers with the default one. */
final class JdkProperties extends JailedProperties {
  private static final List<String> SUBJECTS = List.of("Inodium", "Jimfs", "memoryfilesystem");

  /** For each topic, how many programs agreed on each subject, and last how many ran. */
  private final Map<Topic, int[]> agreed = new EnumMap<>(Topic.class);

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
    List<String> expected = onDisk(program);
    FileSystem inodium = layout.inodium();
    requireSame(program, expected, program.run(new World(inodium, layout, true)));
    assertThat(Inodium.kernelOf(inodium).fsck()).isEmpty();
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
