package dev.inodium.guide;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.Trace;
import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.CrashModel;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.RaceExplorer;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.Errno;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/determinism.md. */
class GuideTest {
  interface Saver {
    void save(Path file, String text) throws IOException;
  }

  static void saveByRename(Path file, String text) throws IOException {
    Path temporary = file.resolveSibling(file.getFileName() + ".tmp");
    Files.writeString(temporary, text);
    Files.move(temporary, file, ATOMIC_MOVE);
  }

  static void saveAfterSync(Path file, String text) throws IOException {
    Path temporary = file.resolveSibling(file.getFileName() + ".tmp");
    Files.writeString(temporary, text, CREATE, TRUNCATE_EXISTING, WRITE, SYNC);
    Files.move(temporary, file, ATOMIC_MOVE);
  }

  static void saveDurably(Path file, String text) throws IOException {
    saveAfterSync(file, text);
    try (FileChannel directory = FileChannel.open(file.getParent())) {
      directory.force(true);
    }
  }

  static final Scenario<FileSystem> SETTINGS =
      Inodium.scenario().setUp(fs -> Files.writeString(fs.getPath("/settings"), "old"));

  static Exploration cutThePower(Saver saver) {
    return SETTINGS
        .crashes(CrashModel.EXT4)
        .explore(
            (fs, acknowledged) -> {
              saver.save(fs.getPath("/settings"), "new");
              acknowledged.add("saved");
            },
            (fs, acknowledged) -> {
              String found = Files.readString(fs.getPath("/settings"));
              if (!found.equals("new")
                  && (acknowledged.contains("saved") || !found.equals("old"))) {
                throw new AssertionError("the settings are damaged or lost");
              }
            });
  }

  @Test
  void theGuideShowsTheRealFailure() throws IOException {
    String message =
        catchThrowableOfType(AssertionError.class, () -> cutThePower(GuideTest::saveByRename))
            .getMessage();

    assertThat(message).contains("at dev.inodium.guide.GuideTest.saveByRename(GuideTest.java:");
    assertThat(withoutFrames(Files.readString(Path.of("../docs/determinism.md"))))
        .contains(withoutFrames(message));
  }

  static String withoutFrames(String text) {
    return text.lines()
        .filter(line -> !line.startsWith("      at "))
        .collect(Collectors.joining("\n"));
  }

  @Test
  void syncingTheFileLeavesTheRenameToBeLost() {
    assertThatThrownBy(() -> cutThePower(GuideTest::saveAfterSync))
        .message()
        .containsSubsequence(
            "and lost:",
            "which renames /settings.tmp to /settings",
            "Last acknowledged: saved",
            "/settings = \"old\"");
  }

  @Test
  void syncingTheDirectoryTooIsRight() {
    assertThat(cutThePower(GuideTest::saveDurably))
        .hasToString("checked all 6 distinct crash states under EXT4");
  }

  @Test
  void theRightWayIsProved() {
    cutThePower(GuideTest::saveDurably).requireExhaustive();
  }

  @Test
  void aLongExplorationSavesWhatItFinds(@TempDir Path failures) {
    CrashExplorer.Phase<FileSystem> workload =
        (fs, acknowledged) -> saveByRename(fs.getPath("/settings"), "new");
    CrashExplorer.Phase<FileSystem> check =
        (fs, acknowledged) ->
            assertThat(Files.readString(fs.getPath("/settings"))).isIn("old", "new");
    assertThatThrownBy(
            () -> {
              SETTINGS
                  .crashes(CrashModel.POSIX)
                  .timeBudget(Duration.ofMinutes(5))
                  .parallel(4)
                  .keepGoing()
                  .saveFailuresIn(failures)
                  .explore(workload, check);
            })
        .hasMessageContainingAll("with 1 cause", "state-1");
    assertThatThrownBy(
            () -> {
              SETTINGS.crashes(CrashModel.POSIX).recheck(failures.resolve("state-1"), check);
            })
        .hasMessageContaining("fails the check");
  }

  @Test
  void faultsByRule() throws IOException {
    Faults faults = new Faults();
    try (Kernel kernel = Kernel.builder().faults(faults).build()) {
      Path file = Inodium.newFileSystem(kernel).getPath("/work/settings");
      faults.on("write").path("*.tmp").fail(Errno.ENOSPC);
      assertThatThrownBy(() -> saveDurably(file, "new")).hasMessage("No space left on device");
    }
  }

  @Test
  void shortAndInterruptedCallsDoNotShowThroughTheProvider() throws IOException {
    Faults faults = new Faults();
    try (Kernel kernel = Kernel.builder().faults(faults).build()) {
      Path file = Inodium.newFileSystem(kernel).getPath("/work/settings");
      faults.on("open", "read", "write").probability(0.4).fail(Errno.EINTR);
      faults.on("read", "write").shorten(3);
      saveDurably(file, "text".repeat(50));
      assertThat(file).hasContent("text".repeat(50));
    }
  }

  @Test
  void everyFault() {
    Exploration swept =
        SETTINGS
            .faultSweep()
            .errors(Errno.EIO, Errno.ENOSPC)
            .explore(
                fs -> saveDurably(fs.getPath("/settings"), "new"),
                (fs, succeeded) ->
                    assertThat(Files.readString(fs.getPath("/settings")))
                        .isIn("new", succeeded ? "new" : "old"));
    assertThat(swept.cases())
        .as("EIO on seven calls, and ENOSPC on the five that need space")
        .isEqualTo(12);
  }

  @Test
  void everyRace() {
    Action<FileSystem> addLine =
        fs -> {
          Path file = fs.getPath("/settings");
          Files.writeString(file, Files.readString(file) + "+");
        };
    RaceExplorer<FileSystem> race = SETTINGS.races().process(addLine).process(addLine);
    assertThatThrownBy(
            () -> race.explore(fs -> assertThat(fs.getPath("/settings")).hasContent("old++")))
        .hasMessageContaining("As a script:");
  }

  @Test
  void aLockOrAppendingEndsTheRace() {
    Action<FileSystem> locked =
        fs -> {
          try (FileChannel guard = FileChannel.open(fs.getPath("/lock"), CREATE, WRITE)) {
            guard.lock();
            Files.writeString(
                fs.getPath("/settings"), Files.readString(fs.getPath("/settings")) + "+");
          }
        };
    Action<FileSystem> appending = fs -> Files.writeString(fs.getPath("/settings"), "+", APPEND);
    for (Action<FileSystem> code : List.of(locked, appending)) {
      assertThat(
              SETTINGS
                  .races()
                  .process(code)
                  .process(code)
                  .explore(fs -> assertThat(fs.getPath("/settings")).hasContent("old++"))
                  .isExhaustive())
          .isTrue();
    }
  }

  @Test
  void snapshotsAndTraces() throws IOException {
    Kernel fixture = Kernel.create();
    fixture.init().mkdir("/data", 0755);
    Snapshot snapshot = fixture.snapshot();

    Trace trace = new Trace();
    Kernel kernel = snapshot.builder().trace(trace).build();
    Files.delete(Inodium.viewOf(kernel.init()).getPath("/data"));
    assertThat(trace.script()).contains("rmdir(\"/data\") = 0");
    assertThat(snapshot.restore().init().exists("/data")).isTrue();
  }
}
