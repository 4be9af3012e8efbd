package dev.inodium.nio;

import static dev.inodium.vfs.RenameFlags.RENAME_EXCHANGE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.PathName;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Files;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WatchServiceTest extends OnFreshFiles {
  private WatchService watcher;
  private WatchKey key;

  @BeforeEach
  void watch() throws IOException {
    watcher = fs.newWatchService();
    key = path("/work").register(watcher, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
  }

  private List<String> events() {
    return key.pollEvents().stream()
        .map(event -> event.kind() + " " + event.context() + " " + event.count())
        .toList();
  }

  @Test
  void systemCallsOfOtherProcessesAreSeenAndRepeatsAreCounted() throws IOException {
    int fd = root().creat("/work/a", 0644);
    root().write(fd, "x");
    root().mkdir("/work/b", 0755);
    root().write(fd, "y");
    assertThat(events())
        .containsExactly("ENTRY_CREATE a 1", "ENTRY_MODIFY a 2", "ENTRY_CREATE b 1");
    root()
        .renameat2(
            AT_FDCWD, PathName.of("/work/a"), AT_FDCWD, PathName.of("/work/b"), RENAME_EXCHANGE);
    assertThat(events())
        .containsExactly(
            "ENTRY_DELETE a 1", "ENTRY_CREATE b 1", "ENTRY_DELETE b 1", "ENTRY_CREATE a 1");
  }

  @Test
  void aKeyIsQueuedOnceUntilItIsReset() throws Exception {
    Files.createFile(file);
    Files.delete(file);
    assertThat(watcher.poll()).isSameAs(key);
    assertThat(watcher.poll(1, TimeUnit.MILLISECONDS)).isNull();
    key.reset();
    assertThat(watcher.poll()).isSameAs(key);
  }

  @Test
  void tooManyEventsOverflow() throws IOException {
    for (int i = 0; i < 600; i++) {
      Files.createFile(path("f" + i));
    }
    assertThat(events()).containsExactly("OVERFLOW null 88");
  }

  @Test
  void closingWakesAWaiterAndCancelsTheKeys() throws Exception {
    Waiting<WatchKey> taking = waiting(watcher::take);
    watcher.close();
    assertThat(taking.failure()).isInstanceOf(ClosedWatchServiceException.class);
    assertThat(key.isValid()).isFalse();
    assertThatThrownBy(() -> path("/").register(watcher, ENTRY_CREATE))
        .isInstanceOf(ClosedWatchServiceException.class);
  }

  @Test
  void unmountingEndsAWatch() throws IOException {
    root().mount("/tmp", MountOptions.DEFAULT);
    WatchKey mounted = path("/tmp").register(watcher, ENTRY_CREATE);
    root().umount("/tmp");
    assertThat(watcher.poll()).isSameAs(mounted);
    assertThat(List.of(mounted.isValid(), key.isValid())).containsExactly(false, true);
  }
}
