package dev.inodium.benchmarks;

import static dev.inodium.vfs.FlockFlags.LOCK_EX;
import static dev.inodium.vfs.FlockFlags.LOCK_SH;
import static dev.inodium.vfs.FlockFlags.LOCK_UN;
import static dev.inodium.vfs.LockType.F_UNLCK;
import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDWR;

import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.UnixProcess;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** Processes that all wait for one thing, each in a thread of its own. */
final class Waiters {
  /** What they wait for. */
  enum Kind {
    FLOCK("`flock`"),
    MIXED_FLOCK("`flock`, shared and exclusive in turn"),
    RECORD_LOCK("a record lock"),
    FIFO("a byte from a FIFO"),
    /** No kernel: what the JVM and Linux take to wake one of so many threads. */
    SEMAPHORE("a Java `Semaphore`, for comparison");

    final String title;

    Kind(String title) {
      this.title = title;
    }
  }

  static final ThreadFactory PLATFORM = work -> new Thread(null, work, "waiter", 256 << 10);

  private static final String PATH = "/waited-for";

  private final Kind kind;
  private final UnixProcess holder;
  private final int held;
  private final Semaphore semaphore = new Semaphore(0, true);
  private final CountDownLatch unserved;

  /** Returns once all of them are waiting. */
  Waiters(Kernel kernel, Kind kind, int count, Executor threads) throws ErrnoException {
    this.kind = kind;
    unserved = new CountDownLatch(count);
    holder = kernel.init().fork();
    if (kind == Kind.FIFO) {
      holder.mkfifo(PATH, 0644);
    }
    held = holder.open(PATH, O_RDWR.or(O_CREAT), 0644);
    if (kind != Kind.FIFO && kind != Kind.SEMAPHORE) {
      take(holder, held, 0);
    }
    for (int i = 0; i < count; i++) {
      int number = i;
      UnixProcess process = kernel.init().fork();
      int fd = process.open(PATH, O_RDWR);
      CompletableFuture<Thread> begun = new CompletableFuture<>();
      threads.execute(
          () -> {
            begun.complete(Thread.currentThread());
            serve(process, fd, number);
          });
      Thread thread = begun.join();
      while (thread.getState() != Thread.State.WAITING && thread.isAlive()) {
        Thread.onSpinWait();
      }
    }
  }

  private void serve(UnixProcess process, int fd, int number) {
    try {
      take(process, fd, number);
      pass(process, fd);
      process.exit();
      unserved.countDown();
    } catch (ErrnoException e) {
      throw new IllegalStateException(e);
    }
  }

  private void take(UnixProcess process, int fd, int number) throws ErrnoException {
    switch (kind) {
      case FLOCK -> process.flock(fd, LOCK_EX);
      case MIXED_FLOCK -> process.flock(fd, number % 2 == 0 ? LOCK_EX : LOCK_SH);
      case RECORD_LOCK -> process.fcntlSetLkW(fd, LockRequest.of(F_WRLCK, 0, 0));
      case FIFO -> process.read(fd, 1);
      case SEMAPHORE -> semaphore.acquireUninterruptibly();
    }
  }

  private void pass(UnixProcess process, int fd) throws ErrnoException {
    switch (kind) {
      case FLOCK, MIXED_FLOCK -> process.flock(fd, LOCK_UN);
      case RECORD_LOCK -> process.fcntlSetLk(fd, LockRequest.of(F_UNLCK, 0, 0));
      case FIFO -> process.write(fd, "x");
      case SEMAPHORE -> semaphore.release();
    }
  }

  /** Lets the first go on, which lets the next, and returns the seconds until all are served. */
  double drain() throws ErrnoException, InterruptedException {
    long began = System.nanoTime();
    pass(holder, held);
    if (!unserved.await(10, TimeUnit.MINUTES)) {
      throw new IllegalStateException(unserved.getCount() + " waiters were never served");
    }
    return (System.nanoTime() - began) / 1e9;
  }
}
