package dev.inodium.agent;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.Errno;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The explorers, on code that is given a directory. */
class MountScenarioTest {
  private static final int PAGE = 4096;

  private static final Scenario<Path> TWO_PAGES =
      Mount.scenario()
          .setUp(directory -> Files.write(directory.resolve("file"), new byte[2 * PAGE]));

  /** The payload is in the first page, and the flag that vouches for it in the second. */
  private static Exploration crash(Consumer<MappedByteBuffer> stores) {
    return TWO_PAGES
        .crashes(CrashModel.EXT4)
        .explore(
            (directory, acknowledged) -> {
              try (RandomAccessFile file = new RandomAccessFile(directory + "/file", "rw")) {
                stores.accept(file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, 2 * PAGE));
              }
              acknowledged.add("stored");
            },
            (directory, acknowledged) -> {
              byte[] found = Files.readAllBytes(directory.resolve("file"));
              assertThat(found[0]).as("the payload").isGreaterThanOrEqualTo(found[PAGE]);
              assertThat(found[PAGE])
                  .as("the flag")
                  .isGreaterThanOrEqualTo((byte) (acknowledged.contains("stored") ? 1 : 0));
            });
  }

  @Test
  void forcingAMappingSyncsItsRangeAndNoMore() {
    crash(
        map -> {
          set(map, 0).force();
          set(map, PAGE).force();
        });
    crash(
        map -> {
          set(map, 0).force(0, 1);
          set(map, PAGE).slice(PAGE, 1).force();
        });

    assertThatThrownBy(
            () ->
                crash(
                    map -> {
                      set(map, PAGE).force();
                      set(map, 0).force();
                    }))
        .hasMessageContaining("the payload");
    assertThatThrownBy(
            () ->
                crash(
                    map -> {
                      set(map, 0).force();
                      set(map, PAGE).force(0, PAGE);
                    }))
        .hasMessageContaining("the flag");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rw", "rws", "rwd"})
  void noModeMakesAStoreDurable(String mode) {
    CrashExplorer.Phase<Path> store =
        (directory, acknowledged) -> {
          try (RandomAccessFile file = new RandomAccessFile(directory + "/file", mode)) {
            set(file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, PAGE), 0);
          }
          acknowledged.add("stored");
        };

    assertThatThrownBy(
            () ->
                TWO_PAGES
                    .crashes(CrashModel.EXT4)
                    .explore(
                        store,
                        (directory, acknowledged) ->
                            assertThat(
                                    Files.readAllBytes(directory.resolve("file"))[0] == 1
                                        || !acknowledged.contains("stored"))
                                .isTrue()))
        .hasMessageContaining("Not durable");
  }

  private static MappedByteBuffer set(MappedByteBuffer map, int index) {
    map.put(index, (byte) 1);
    return map;
  }

  /** By reflection, since this is compiled for Java 17. */
  @Test
  @EnabledForJreRange(minVersion = 22, disabledReason = "segments came with Java 22")
  void aSegmentIsForcedToo() throws Exception {
    Class<?> arena = Class.forName("java.lang.foreign.Arena");
    Class<?> segment = Class.forName("java.lang.foreign.MemorySegment");
    Function<String, Exploration> storeAnd =
        call ->
            TWO_PAGES
                .crashes(CrashModel.EXT4)
                .explore(
                    (directory, acknowledged) -> {
                      try (FileChannel file =
                              FileChannel.open(directory.resolve("file"), READ, WRITE);
                          AutoCloseable scope =
                              (AutoCloseable) arena.getMethod("ofShared").invoke(null)) {
                        Object map =
                            FileChannel.class
                                .getMethod(
                                    "map", FileChannel.MapMode.class, long.class, long.class, arena)
                                .invoke(file, FileChannel.MapMode.READ_WRITE, 0, PAGE, scope);
                        segment.getMethod("fill", byte.class).invoke(map, (byte) 1);
                        segment.getMethod("unload").invoke(map);
                        segment.getMethod(call).invoke(map);
                        acknowledged.add("stored");
                      }
                    },
                    (directory, acknowledged) ->
                        assertThat(
                                Files.readAllBytes(directory.resolve("file"))[0] == 1
                                    || !acknowledged.contains("stored"))
                            .isTrue());

    assertThat(storeAnd.apply("force").isExhaustive()).isTrue();
    assertThatThrownBy(() -> storeAnd.apply("load")).hasMessageContaining("Not durable");
  }

  @Test
  void aSweepFailsForce() {
    assertThatThrownBy(
            () ->
                TWO_PAGES
                    .faultSweep()
                    .errors(Errno.EIO)
                    .explore(
                        directory -> {
                          try (FileChannel file =
                              FileChannel.open(directory.resolve("file"), READ, WRITE)) {
                            MappedByteBuffer map =
                                file.map(FileChannel.MapMode.READ_WRITE, 0, PAGE);
                            map.put(0, (byte) 1);
                            try {
                              map.force();
                            } catch (UncheckedIOException e) {
                              Files.createFile(
                                  directory.resolve(e.getCause().getMessage().replace('/', '-')));
                            }
                          }
                        },
                        (directory, succeeded) ->
                            assertThat(directory.resolve("Input-output error")).doesNotExist()))
        .hasMessageContaining("the invariant failed");
  }

  @Test
  void aSweepFindsAnIgnoredResultOfJavaIo() {
    assertThatThrownBy(
            () ->
                TWO_PAGES
                    .faultSweep()
                    .explore(
                        directory ->
                            new File(directory + "/file")
                                .renameTo(new File(directory + "/renamed")),
                        (directory, succeeded) ->
                            assertThat(Files.exists(directory.resolve("renamed")))
                                .isEqualTo(succeeded)))
        .hasMessageContaining("rename(\"/work/file\", \"/work/renamed\")");
  }

  private static void count(Path directory, boolean locking) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(directory + "/file", "rw");
        FileLock unused = locking ? file.getChannel().lock() : null) {
      int count = file.read();
      file.seek(0);
      file.write(count + 1);
    }
  }

  private static Exploration race(Scenario<Path> scenario, boolean locking) {
    return scenario
        .races()
        .process(directory -> count(directory, locking))
        .process(directory -> count(directory, locking))
        .explore(
            directory ->
                assertThat(Files.readAllBytes(directory.resolve("file"))[0]).isEqualTo((byte) 2));
  }

  @Test
  void aRaceIsFoundAndALockMendsIt() {
    assertThatThrownBy(() -> race(TWO_PAGES, false)).hasMessageContaining("As a script:");
    race(TWO_PAGES, true);
  }

  @Test
  void everyRunHasAPathOfItsOwnAndLinksStayTrue() {
    Set<Path> open = ConcurrentHashMap.newKeySet();
    TWO_PAGES
        .setUp(
            directory ->
                Files.createSymbolicLink(directory.resolve("link"), directory.resolve("file")))
        .faultSweep()
        .explore(
            directory -> Files.readAllBytes(directory.resolve("link")),
            (directory, succeeded) -> {
              assertThat(open.add(directory)).isTrue();
              assertThat(Files.readSymbolicLink(directory.resolve("link")))
                  .isEqualTo(directory.resolve("file"));
            });

    assertThat(open).hasSizeGreaterThan(2).noneMatch(Files::exists);
  }

  @Test
  void aWriteBetweenRunsAtAFixedPathIsReported(@TempDir Path disk) throws IOException {
    Scenario<Path> scenario = Mount.scenarioAt(disk);
    Files.createFile(disk.resolve("late"));

    assertThatThrownBy(() -> scenario.setUp(directory -> {}))
        .hasStackTraceContaining("changed on disk between two runs");
  }

  @Test
  void aHardWiredPathIsExploredInPlace(@TempDir Path disk) {
    Path wired = disk.resolve("etc");
    Scenario<Path> scenario = Mount.scenarioAt(wired);

    assertThatThrownBy(
            () ->
                scenario
                    .crashes(CrashModel.EXT4)
                    .explore(
                        (directory, acknowledged) -> {
                          Files.writeString(wired.resolve("file"), "x");
                          acknowledged.add("saved");
                        },
                        (directory, acknowledged) ->
                            assertThat(
                                    Files.exists(wired.resolve("file"))
                                        || !acknowledged.contains("saved"))
                                .isTrue()))
        .hasMessageContaining("Not durable");
    assertThatThrownBy(() -> race(scenario, true))
        .hasMessageContaining("only one process at a time");
    assertThat(disk).isEmptyDirectory();
  }
}
