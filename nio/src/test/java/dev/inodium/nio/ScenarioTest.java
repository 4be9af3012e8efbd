package dev.inodium.nio;

import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.FaultSweep;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.Errno;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** The explorers, on code that uses the provider. */
class ScenarioTest {
  private static final Scenario<FileSystem> OLD =
      Inodium.scenario().setUp(fs -> Files.writeString(fs.getPath("f"), "old"));

  private static void store(FileSystem fs, int at, String text) throws IOException {
    try (FileChannel channel = FileChannel.open(fs.getPath("f"), READ, WRITE)) {
      channel.map(READ_WRITE, 0, 3).put(at, text.getBytes(UTF_8));
    }
  }

  private static MappedByteBuffer map(FileSystem fs) throws IOException {
    try (FileChannel channel = FileChannel.open(fs.getPath("f"), READ, WRITE)) {
      return channel.map(READ_WRITE, 0, 3);
    }
  }

  private static String read(FileSystem fs) throws IOException {
    return Files.readString(fs.getPath("/work/f"));
  }

  @Test
  void codeRunsAsAnOrdinaryUserUnlessItAsksForRoot() {
    Scenario<FileSystem> readOnly =
        OLD.setUp(fs -> Files.setAttribute(fs.getPath("f"), "unix:mode", 0444));
    Action<FileSystem> overwrite = fs -> Files.writeString(fs.getPath("f"), "new");
    assertThatThrownBy(() -> readOnly.setUp(overwrite))
        .hasCauseInstanceOf(AccessDeniedException.class);
    readOnly.asUser(0, 0).setUp(overwrite).setUp(fs -> assertThat(read(fs)).isEqualTo("new"));
  }

  @Test
  void aSnapshotWithoutAWorkDirectoryStartsAtTheRoot() {
    Inodium.scenario()
        .startingFrom(Kernel.create().snapshot())
        .setUp(fs -> assertThat(fs.getPath("").toAbsolutePath()).hasToString("/"));
  }

  @Test
  void storesOfTheSetUpAreInTheStartingState() {
    OLD.setUp(fs -> map(fs).put("new".getBytes(UTF_8)))
        .setUp(fs -> assertThat(read(fs)).isEqualTo("new"));
  }

  @Test
  void aMappingIsNoLeakInASweepAndItsChannelIs() {
    FaultSweep.Invariant<FileSystem> stored =
        (fs, succeeded) -> assertThat(read(fs)).isIn("new", succeeded ? "new" : "old");
    assertThat(OLD.faultSweep().explore(fs -> store(fs, 0, "new"), stored).cases()).isPositive();
    assertThatThrownBy(
            () ->
                OLD.faultSweep()
                    .explore(
                        fs -> FileChannel.open(fs.getPath("f"), READ, WRITE).map(READ_WRITE, 0, 3),
                        stored))
        .hasMessageContaining("leaked 1 descriptor");
  }

  @Test
  void aStoreSurvivesAKillAndNotAPowerCut() {
    CrashExplorer.Phase<FileSystem> workload =
        (fs, promised) -> {
          map(fs).put("new".getBytes(UTF_8));
          promised.add("stored");
        };
    CrashExplorer.Phase<FileSystem> check =
        (fs, promised) ->
            assertThat(read(fs)).isIn("new", promised.contains("stored") ? "new" : "old");
    assertThat(OLD.crashes(CrashModel.PROCESS_KILL).explore(workload, check).cases()).isEqualTo(3);
    assertThatThrownBy(() -> OLD.crashes(CrashModel.EXT4).explore(workload, check))
        .hasMessageContaining("Last acknowledged: stored");
  }

  @Test
  void racingProcessesShareAMapping() {
    assertThat(
            OLD.races()
                .process(fs -> store(fs, 0, "A"))
                .process(fs -> map(fs).put(2, (byte) 'C'))
                .explore(fs -> assertThat(read(fs)).isEqualTo("AlC"))
                .toString())
        .contains("ran all", "no switch was tried between loads and stores");
  }

  @Test
  void aProcessSeesTheStoresOfOneThatWaitsForItsLock() {
    Action<FileSystem> counts =
        fs -> {
          MappedByteBuffer mapped = map(fs);
          try (FileChannel channel = FileChannel.open(fs.getPath("f"), READ, WRITE)) {
            mapped.put(0, (byte) 'A');
            channel.lock();
            mapped.put(1, (byte) (mapped.get(1) + 1));
          }
        };
    assertThat(
            OLD.races()
                .process(counts)
                .process(counts)
                .explore(fs -> assertThat(read(fs)).isEqualTo("And"))
                .toString())
        .contains("ran all", "no switch was tried between loads and stores");
  }

  @Test
  void aStoreComesBeforeTheCallThatFollowsIt() {
    assertThat(
            OLD.crashes(CrashModel.PROCESS_KILL)
                .explore(
                    (fs, promised) -> {
                      map(fs).put("new".getBytes(UTF_8));
                      Files.createFile(fs.getPath("flag"));
                    },
                    (fs, promised) ->
                        assertThat(read(fs))
                            .isIn("new", Files.exists(fs.getPath("flag")) ? "new" : "old"))
                .cases())
        .isEqualTo(3);
  }

  @Test
  void aSnapshotHasTheStoresAndUsesUpNoFault() throws IOException {
    Faults faults = new Faults();
    Kernel kernel = Kernel.builder().faults(faults).build();
    FileSystem fs = Inodium.newFileSystem(kernel);
    Files.writeString(fs.getPath("f"), "old");
    map(fs).put("new".getBytes(UTF_8));
    faults.on("write").nth(1).fail(Errno.EIO);
    assertThat(read(Inodium.viewOf(kernel.snapshot().restore().init()))).isEqualTo("new");
    assertThatThrownBy(() -> Files.writeString(fs.getPath("g"), "x"))
        .hasMessage("Input/output error");
  }

  @Test
  void processOneStaysRoot() {
    Action<FileSystem> usesRoot =
        fs -> Files.setAttribute(Inodium.asUser(fs, 0, 0).getPath("f"), "unix:uid", 7);
    assertThat(
            OLD.setUp(usesRoot)
                .crashes(CrashModel.PROCESS_KILL)
                .explore((fs, promised) -> usesRoot.run(fs), (fs, promised) -> usesRoot.run(fs))
                .isExhaustive())
        .isTrue();
  }
}
