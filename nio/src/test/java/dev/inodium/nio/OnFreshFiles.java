package dev.inodium.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A file system for each test, and ways to run a call that waits. */
@Timeout(60)
abstract class OnFreshFiles {
  final FileSystem fs = Inodium.newFileSystem();
  final UnixProcess process = Inodium.processOf(fs);
  final Path file = fs.getPath("/work/file");

  /** A call on a thread of its own. */
  record Waiting<T>(Thread thread, FutureTask<T> task) {
    T result() throws Exception {
      return task.get();
    }

    Throwable failure() {
      return catchThrowableOfType(ExecutionException.class, task::get).getCause();
    }
  }

  @AfterEach
  void kernelIsSound() throws IOException {
    fs.close();
    assertThat(Inodium.kernelOf(fs).fsck()).isEmpty();
  }

  Path path(String text) {
    return fs.getPath(text);
  }

  FileChannel open() throws IOException {
    return FileChannel.open(file, CREATE, READ, WRITE);
  }

  /** The file as a second process of the same user has it open. */
  FileChannel openInOtherProcess() throws IOException {
    return FileChannel.open(Inodium.asUser(fs, 1000, 1000).getPath("file"), CREATE, READ, WRITE);
  }

  UnixProcess root() {
    return Inodium.kernelOf(fs).init();
  }

  static ByteBuffer bytes(String text) {
    return ByteBuffer.wrap(text.getBytes(UTF_8));
  }

  /** Starts the call, and returns once it waits. */
  static <T> Waiting<T> waiting(Callable<T> call) throws InterruptedException {
    FutureTask<T> task = new FutureTask<>(call);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    while (!waits(thread)) {
      assertThat(task).as("the call should have to wait").isNotDone();
      Thread.sleep(1);
    }
    return new Waiting<>(thread, task);
  }

  /** A nap on the way to the kernel's lock is no wait. */
  private static boolean waits(Thread thread) {
    Thread.State state = thread.getState();
    Object blocker = LockSupport.getBlocker(thread);
    return state == Thread.State.WAITING
        || (state == Thread.State.TIMED_WAITING && !String.valueOf(blocker).contains("KernelLock"));
  }
}
