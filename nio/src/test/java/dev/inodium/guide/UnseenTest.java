package dev.inodium.guide;

import static dev.inodium.kernel.explore.CrashModel.EXT4;
import static dev.inodium.kernel.explore.CrashModel.PROCESS_KILL;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.inodium.kernel.explore.Action;
import dev.inodium.kernel.explore.CrashExplorer;
import dev.inodium.kernel.explore.Exploration;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bugs that hide in what the models leave out. The verdict has to name each. */
class UnseenTest {
  private static final int LARGE = 3 * 4096;
  private static final Scenario<FileSystem> FILE =
      Inodium.scenario().setUp(fs -> Files.write(fs.getPath("f"), new byte[LARGE]));

  private static Action<FileSystem> onFile(Action<FileChannel> use) {
    return fs -> {
      try (FileChannel channel = FileChannel.open(fs.getPath("f"), READ, WRITE)) {
        use.run(channel);
      }
    };
  }

  private static Exploration race(Action<FileSystem> first, Action<FileSystem> second) {
    return FILE.races().process(first).process(second).explore(fs -> Files.size(fs.getPath("f")));
  }

  private static void assertGap(Exploration explored, String words) {
    assertThat(explored).matches(each -> !each.isExhaustive()).asString().contains(words);
  }

  @Test
  void anAsynchronousWriteIsNeverLate() {
    Action<FileSystem> forcesTooSoon =
        fs -> {
          try (var channel = AsynchronousFileChannel.open(fs.getPath("f"), WRITE)) {
            Future<Integer> written = channel.write(ByteBuffer.wrap(new byte[] {1}), 0);
            channel.force(true);
            written.get();
          }
        };

    assertGap(
        FILE.crashes(EXT4).explore((fs, acks) -> forcesTooSoon.run(fs), (fs, acks) -> {}),
        "asynchronous");
    assertGap(race(forcesTooSoon, forcesTooSoon), "asynchronous");
  }

  @Test
  void aRaceDoesNotSwitchBetweenLoadsOfAMapping() {
    assertGap(
        race(
            onFile(file -> file.write(ByteBuffer.allocate(3))),
            onFile(file -> file.map(FileChannel.MapMode.READ_ONLY, 0, 3).get(0))),
        "maps a file");
  }

  @Test
  void aLargeReadBesideALargeWriteCanTearUnlessALockKeepsThemApart() {
    Action<FileChannel> write = file -> file.write(ByteBuffer.allocate(LARGE));
    Action<FileChannel> read = file -> file.read(ByteBuffer.allocate(LARGE));

    assertGap(race(onFile(write), onFile(read)), "part of a write");
    race(onFile(write), onFile(write)).requireExhaustive();
    race(onFile(locked(write)), onFile(locked(read))).requireExhaustive();
  }

  private static Action<FileChannel> locked(Action<FileChannel> use) {
    return file -> {
      file.lock();
      use.run(file);
    };
  }

  private static void runOnce(FileSystem fs) throws IOException {
    Path lock = fs.getPath("lock");
    if (Files.exists(lock)
        && Files.getLastModifiedTime(lock).toInstant().isAfter(Instant.now().minusSeconds(3600))) {
      throw new IOException("already running");
    }
    Files.delete(Files.writeString(lock, "busy"));
  }

  @Test
  void codeThatAsksForAFilesAgeIsToldOfTheClockAndCanHaveARealOne() {
    CrashExplorer.Phase<FileSystem> run = (fs, acks) -> runOnce(fs);
    assertThat(FILE.crashes(PROCESS_KILL).explore(run, run)).asString().contains("withClock");

    Scenario<FileSystem> today = Inodium.scenario().withClock(InstantSource.system());

    assertThatThrownBy(() -> today.crashes(PROCESS_KILL).explore(run, run))
        .hasMessageContaining("already running")
        .hasMessageNotContaining("withClock");
  }

  @Test
  void aFailureThatMayComeFromTheClockSaysSo() {
    Action<FileSystem> expectsToday =
        fs ->
            assertThat(Files.getLastModifiedTime(Files.writeString(fs.getPath("f"), "")).toMillis())
                .isGreaterThan(System.currentTimeMillis() - 3_600_000);

    assertThatThrownBy(() -> race(expectsToday, expectsToday)).hasMessageContaining("withClock");
    assertThatThrownBy(() -> FILE.faultSweep().explore(expectsToday, (fs, succeeded) -> {}))
        .hasMessageContaining("withClock");
    assertThatThrownBy(
            () -> FILE.crashes(EXT4).explore((fs, acks) -> expectsToday.run(fs), (fs, acks) -> {}))
        .hasMessageContaining("withClock");
  }

  @Test
  void whatOneExplorerFoundIsRefusedByAnother(@TempDir Path saved) {
    CrashExplorer.Phase<FileSystem> save =
        (fs, acks) ->
            Files.move(Files.writeString(fs.getPath("new"), "new"), fs.getPath("f"), ATOMIC_MOVE);
    CrashExplorer.Phase<FileSystem> whole =
        (fs, acks) -> assertThat(Files.readString(fs.getPath("f"))).matches("new|\0{9,}");
    String token =
        catchThrowable(() -> FILE.crashes(EXT4).saveFailuresIn(saved).explore(save, whole))
            .getMessage()
            .replaceAll("(?s).*replay\\(\"|\"\\).*", "");

    assertThatThrownBy(() -> FILE.crashes(PROCESS_KILL).replay(token).explore(save, whole))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> FILE.faultSweep().recheck(saved.resolve("state-1"), (fs, ok) -> {}))
        .hasMessageContaining("not saved by a sweep");
  }

  @Test
  void aSweepNamesCallsThatNeverCameAndExceptionsThatLookLikeBugs() {
    Action<FileSystem> careless =
        fs -> {
          String text = null;
          try {
            text = Files.readString(fs.getPath("f"));
          } catch (IOException ignored) {
            // As File.listFiles does.
          }
          Files.writeString(fs.getPath("f"), text);
        };

    assertThat(FILE.faultSweep().on("read", "fsync").explore(careless, (fs, succeeded) -> {}))
        .asString()
        .contains("made no fsync", "NullPointerException");
  }
}
