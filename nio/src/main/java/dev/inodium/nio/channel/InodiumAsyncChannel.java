package dev.inodium.nio.channel;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.internal.RuntimeNotes.Deed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousChannelGroup;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.CompletionHandler;
import java.nio.channels.FileLock;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * An asynchronous channel. Without an executor of the user's, a read or write is made at once by
 * the calling thread, so that calls keep a repeatable order; only handlers and waits for locks go
 * to a pool.
 */
final class InodiumAsyncChannel extends AsynchronousFileChannel {
  private static final ExecutorService POOL = Executors.newCachedThreadPool(threadFactory());

  private interface Operation<T> {
    T perform() throws IOException;
  }

  /** As the JDK's, cancelling with force closes the channel. */
  private final class Pending<T> extends CompletableFuture<T> {
    @Override
    public boolean cancel(boolean force) {
      boolean cancelled = super.cancel(force);
      try {
        if (cancelled && force) {
          close();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return cancelled;
    }
  }

  private final OpenFile file;
  private final @Nullable ExecutorService executor;

  InodiumAsyncChannel(OpenFile file, @Nullable ExecutorService executor) {
    this.file = file;
    this.executor = executor;
  }

  @Override
  public long size() throws IOException {
    return file.size();
  }

  @Override
  public AsynchronousFileChannel truncate(long size) throws IOException {
    InodiumFileChannel.requireNotNegative(size, "size");
    file.requireWritable();
    if (!isOpen()) {
      throw new AsynchronousCloseException();
    }
    file.shorten(size);
    return this;
  }

  @Override
  public void force(boolean metadata) throws IOException {
    file.force(metadata);
  }

  @Override
  public CompletableFuture<Integer> read(ByteBuffer into, long position) {
    InodiumFileChannel.requireNotNegative(position, "position");
    file.requireReadable();
    if (into.isReadOnly()) {
      throw new IllegalArgumentException("Read-only buffer");
    }
    return transfer(() -> file.read(into, position));
  }

  @Override
  public <A> void read(
      ByteBuffer into, long position, A attachment, CompletionHandler<Integer, ? super A> handler) {
    notify(requireNonNull(handler), attachment, read(into, position));
  }

  @Override
  public CompletableFuture<Integer> write(ByteBuffer from, long position) {
    InodiumFileChannel.requireNotNegative(position, "position");
    file.requireWritable();
    requireNonNull(from);
    return transfer(() -> file.write(from, position));
  }

  @Override
  public <A> void write(
      ByteBuffer from, long position, A attachment, CompletionHandler<Integer, ? super A> handler) {
    notify(requireNonNull(handler), attachment, write(from, position));
  }

  @Override
  public CompletableFuture<FileLock> lock(long position, long size, boolean shared) {
    try {
      RecordLock lock = reserve(position, size, shared);
      try {
        return start(lock::await, POOL);
      } catch (RejectedExecutionException e) {
        lock.abandon();
        throw e;
      }
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  @Override
  public <A> void lock(
      long position,
      long size,
      boolean shared,
      A attachment,
      CompletionHandler<FileLock, ? super A> handler) {
    notify(requireNonNull(handler), attachment, lock(position, size, shared));
  }

  @Override
  public @Nullable FileLock tryLock(long position, long size, boolean shared) throws IOException {
    return reserve(position, size, shared).attempt();
  }

  private RecordLock reserve(long position, long size, boolean shared) throws IOException {
    if (shared) {
      file.requireReadable();
    } else {
      file.requireWritable();
    }
    file.requireOpen();
    return new RecordLock(this, file, position, size, shared).reserve();
  }

  @Override
  public boolean isOpen() {
    return file.descriptor.isOpen();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private CompletableFuture<Integer> transfer(Operation<Integer> operation) {
    Deed.TRANSFERS_ASYNCHRONOUSLY.noteFor(file.process);
    return start(operation, Runnable::run);
  }

  private <T> CompletableFuture<T> start(Operation<T> operation, Executor otherwise) {
    if (!isOpen()) {
      return CompletableFuture.failedFuture(new ClosedChannelException());
    }
    Pending<T> result = new Pending<>();
    (executor == null ? otherwise : executor)
        .execute(
            () -> {
              try {
                result.complete(operation.perform());
              } catch (IOException | RuntimeException e) {
                result.completeExceptionally(isOpen() ? e : new AsynchronousCloseException());
              }
            });
    return result;
  }

  /** A handler runs on the executor, where what it throws is an uncaught exception. */
  @SuppressWarnings("FutureReturnValueIgnored") // The stage only hands a task over.
  private <T, A> void notify(
      CompletionHandler<T, ? super A> handler, A attachment, CompletableFuture<T> result) {
    result.whenComplete(
        (value, failure) -> {
          Runnable call =
              failure == null
                  ? () -> handler.completed(value, attachment)
                  : () -> handler.failed(failure, attachment);
          try {
            (executor == null ? POOL : executor).execute(call);
          } catch (RejectedExecutionException shutDownMeanwhile) {
            call.run();
          }
        });
  }

  /** The property is the one that {@link AsynchronousChannelGroup} documents. */
  private static ThreadFactory threadFactory() {
    String name = System.getProperty("java.nio.channels.DefaultThreadPool.threadFactory");
    if (name == null) {
      return task -> {
        Thread thread = new Thread(task, "inodium-async");
        thread.setDaemon(true);
        return thread;
      };
    }
    try {
      return Class.forName(name, true, ClassLoader.getSystemClassLoader())
          .asSubclass(ThreadFactory.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot create the thread factory " + name, e);
    }
  }
}
