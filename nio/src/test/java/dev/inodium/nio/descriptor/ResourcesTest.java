package dev.inodium.nio.descriptor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ResourcesTest {
  /** If each of them doubled the table, it would not fit in any heap. */
  @Test
  void threadsThatAllFindTheTableTooSmallGrowItOnce() throws Exception {
    Resources resources = new Resources();
    AtomicInteger closed = new AtomicInteger();
    List<Thread> threads = new ArrayList<>();
    synchronized (resources) {
      for (int i = 0; i < 32; i++) {
        int fd = i;
        Thread thread = new Thread(() -> resources.add(fd, closed::incrementAndGet));
        threads.add(thread);
        thread.start();
        while (thread.getState() != Thread.State.BLOCKED) {
          Thread.sleep(1);
        }
      }
    }
    for (Thread thread : threads) {
      thread.join();
    }
    resources.close(() -> {});
    assertThat(closed).hasValue(32);
  }
}
