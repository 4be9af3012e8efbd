package dev.inodium.nio;

import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.FileLockInterruptionException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Locks between processes, pipes, and calls that are interrupted or closed while they wait. */
class WaitingTest extends OnFreshFiles {
  @Test
  void aLockWaitsForAnotherProcess() throws Exception {
    FileLock held = openInOtherProcess().lock(0, 10, false);
    FileChannel channel = open();
    assertThat(channel.tryLock(5, 1, true)).isNull();
    assertThat(channel.tryLock(10, 1, false)).isNotNull();
    Waiting<FileLock> locking = waiting(() -> channel.lock(0, 1, false));
    held.release();
    assertThat(locking.result().isValid()).isTrue();
  }

  @Test
  void closingAnyChannelDropsTheLocksBehindJavasBack() throws IOException {
    FileLock lock = open().lock();
    Files.readAllBytes(file);
    assertThat(lock.isValid()).isTrue();
    assertThat(openInOtherProcess().tryLock()).isNotNull();
  }

  @Test
  void aDeadlockIsRefused() throws Exception {
    FileChannel first = open();
    FileChannel second = openInOtherProcess();
    first.lock(0, 1, false);
    second.lock(1, 1, false);
    waiting(() -> first.lock(1, 1, false));
    assertThatThrownBy(() -> second.lock(0, 1, false))
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("Resource deadlock avoided");
  }

  @Test
  void anInterruptEndsAWaitForALockAndClosesTheChannel() throws Exception {
    openInOtherProcess().lock();
    FileChannel channel = open();
    Waiting<FileLock> locking = waiting(channel::lock);
    locking.thread().interrupt();
    assertThat(locking.failure()).isInstanceOf(FileLockInterruptionException.class);
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void closingEndsEveryWaitWithoutAnInterrupt() throws Exception {
    openInOtherProcess().lock();
    FileChannel channel = open();
    List<Waiting<Boolean>> waits = new ArrayList<>();
    for (long position : new long[] {0, 1}) {
      waits.add(
          waiting(
              () -> {
                assertThrows(
                    AsynchronousCloseException.class, () -> channel.lock(position, 1, false));
                return Thread.interrupted();
              }));
    }
    channel.close();
    for (Waiting<Boolean> wait : waits) {
      assertThat(wait.result()).isFalse();
    }
    assertThatThrownBy(() -> process.fstat(3)).hasMessageContaining("EBADF");
  }

  @Test
  void anAsynchronousLockCompletesLaterOrWhenClosed() throws Exception {
    FileLock held = openInOtherProcess().lock();
    AsynchronousFileChannel closed = AsynchronousFileChannel.open(file, WRITE);
    Future<FileLock> never = closed.lock(1, 1, false);
    closed.close();
    assertThatThrownBy(never::get).hasCauseInstanceOf(AsynchronousCloseException.class);

    Future<FileLock> later = AsynchronousFileChannel.open(file, WRITE).lock();
    assertThat(later).isNotDone();
    held.release();
    assertThat(later.get().isValid()).isTrue();
  }

  @Test
  void anAsynchronousChannelUsesTheGivenExecutor() throws Exception {
    ExecutorService executor = Executors.newSingleThreadExecutor();
    CountDownLatch gate = new CountDownLatch(1);
    Future<Boolean> busy = executor.submit(() -> gate.await(1, TimeUnit.MINUTES));
    Future<Integer> written =
        AsynchronousFileChannel.open(file, Set.of(CREATE, WRITE), executor).write(bytes("abc"), 0);
    assertThat(file).isEmptyFile();
    gate.countDown();
    assertThat(List.of(busy.get(), written.get())).isEqualTo(List.of(true, 3));
    executor.shutdown();
  }

  @Test
  void aStreamOnAPipeOutlastsAnInterrupt() throws Exception {
    process.mkfifo("file", 0644);
    int writer = process.open("file", O_RDWR);
    InputStream in = Files.newInputStream(file);
    Waiting<List<Object>> reading = waiting(() -> List.of(in.read(), Thread.interrupted()));
    reading.thread().interrupt();
    process.write(writer, "A");
    assertThat(reading.result()).containsExactly(65, true);
  }

  @Test
  void aChannelOnAPipeIsClosedByAnInterrupt() throws Exception {
    process.mkfifo("file", 0644);
    FileChannel channel = open();
    Waiting<Integer> reading = waiting(() -> channel.read(ByteBuffer.allocate(1)));
    reading.thread().interrupt();
    assertThat(reading.failure()).isInstanceOf(ClosedByInterruptException.class);
  }

  @Test
  void gatheredWritesOfManyThreadsStayWhole() throws Exception {
    FileChannel channel = open();
    Callable<Void> writer =
        () -> {
          for (int i = 0; i < 2000; i++) {
            channel.write(new ByteBuffer[] {bytes("<"), bytes(">")});
          }
          return null;
        };
    ExecutorService threads = Executors.newFixedThreadPool(4);
    for (Future<Void> done : threads.invokeAll(Collections.nCopies(4, writer))) {
      done.get();
    }
    threads.shutdown();
    assertThat(Files.readString(file)).isEqualTo("<>".repeat(8000));
  }

  @Test
  void aWriteThatRacesWithCloseNeverReachesTheNextFileOfThatNumber() throws Exception {
    ExecutorService writers = Executors.newSingleThreadExecutor();
    try {
      for (int round = 0; round < 1000; round++) {
        FileChannel channel = open();
        CountDownLatch writing = new CountDownLatch(1);
        Future<?> writer =
            writers.submit(
                () ->
                    catchThrowableOfType(
                        ClosedChannelException.class,
                        () -> {
                          while (channel.write(bytes("stray"), 0) > 0) {
                            writing.countDown();
                          }
                        }));
        writing.await();
        channel.close();
        try (FileChannel next =
            FileChannel.open(
                path("/work/next"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
          assertThat(writer.get()).isNotNull();
          assertThat(next.size()).isZero();
        }
      }
    } finally {
      writers.shutdown();
    }
  }
}
