package dev.inodium.kernel.wait;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class KernelLockTest {
  private final KernelLock lock = new KernelLock();
  private long count;

  private record Running<T>(Thread thread, FutureTask<T> task) {
    void awaitState(Thread.State state) {
      while (thread.getState() != state) {
        assertThat(task).isNotDone();
        LockSupport.parkNanos(100_000);
      }
    }
  }

  private static <T> Running<T> start(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return new Running<>(thread, task);
  }

  @Test
  void onlyOneThreadIsInsideUntilItsOutermostRelease() throws Exception {
    Callable<Void> counting =
        () -> {
          for (int i = 0; i < 200_000; i++) {
            lock.lock();
            long seen = count;
            lock.lock();
            lock.unlock();
            count = seen + 1;
            lock.unlock();
          }
          return null;
        };
    List<Running<Void>> all = Stream.generate(() -> start(counting)).limit(8).toList();
    for (Running<Void> running : all) {
      running.task().get();
    }
    assertThat(count).isEqualTo(8 * 200_000);
  }

  @Test
  void anInterruptedThreadWaitsItsTurnAndStaysInterrupted() throws Exception {
    lock.lock();
    Running<Boolean> other =
        start(
            () -> {
              Thread.currentThread().interrupt();
              lock.lock();
              return Thread.interrupted();
            });
    other.awaitState(Thread.State.TIMED_WAITING);
    lock.unlock();
    assertThat(other.task().get()).isTrue();
  }

  @Test
  void aSleeperLetsGoOfEveryHoldAndGetsThemBack() throws Exception {
    Running<Void> sleeper =
        start(
            () -> {
              lock.lock();
              lock.lock();
              while (count == 0) {
                lock.sleep();
              }
              lock.unlock();
              return null;
            });
    sleeper.awaitState(Thread.State.WAITING);
    lock.lock();
    count = 1;
    lock.unlock();
    LockSupport.unpark(sleeper.thread());
    sleeper.task().get();

    Running<Void> late =
        start(
            () -> {
              lock.lock();
              return null;
            });
    late.awaitState(Thread.State.TIMED_WAITING);
    lock.unlock();
    late.task().get();
  }

  @Test
  void aThreadThatHasHadToWaitGoesBeforeTheHolderComesBack() throws Exception {
    lock.lock();
    start(
        () -> {
          lock.lock();
          count++;
          lock.unlock();
          return null;
        });
    while (!lock.hasHeir()) {
      Thread.sleep(1);
    }
    lock.unlock();
    lock.lock();
    assertThat(count).isOne();
  }
}
