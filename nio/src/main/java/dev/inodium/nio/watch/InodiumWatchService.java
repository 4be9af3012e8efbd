package dev.inodium.nio.watch;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static java.nio.file.StandardWatchEventKinds.OVERFLOW;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.tools.inotify.Inotify;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.View;
import dev.inodium.nio.path.Watcher;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import java.io.IOException;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.NotDirectoryException;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A queue of the keys that have events. */
public final class InodiumWatchService implements Watcher {
  private final View view;
  private final Inotify inotify;
  private final Deque<Key> ready = new ArrayDeque<>();
  private final @Nullable Consumer<WatchKey> otherQueue;
  private volatile boolean closed;

  private InodiumWatchService(View view, Kernel kernel, @Nullable Consumer<WatchKey> otherQueue) {
    this.otherQueue = otherQueue;
    this.view = view;
    this.inotify = new Inotify(kernel);
  }

  /** With {@code otherQueue}, keys that have events go there and not to this service. */
  public static Watcher open(View view, @Nullable Consumer<WatchKey> otherQueue) {
    if (!(view.process().system() instanceof Kernel kernel)) {
      throw new UnsupportedOperationException("only a process of a Kernel can watch directories");
    }
    InodiumWatchService service = new InodiumWatchService(view, kernel, otherQueue);
    if (!view.resources().add(service)) {
      throw new ClosedFileSystemException();
    }
    return service;
  }

  @Override
  public WatchKey register(
      InodiumPath directory, WatchEvent.Kind<?>[] kinds, WatchEvent.Modifier[] modifiers)
      throws IOException {
    if (!view.sharesFilesWith(directory.getFileSystem())) {
      throw new ProviderMismatchException("the watch service belongs to another file system");
    }
    Set<WatchEvent.Kind<?>> wanted = standardKinds(kinds);
    requireOpen();
    for (WatchEvent.Modifier modifier : modifiers) {
      // The sensitivities are for providers that poll.
      if (!modifier.getClass().getName().equals("com.sun.nio.file.SensitivityWatchEventModifier")) {
        throw new UnsupportedOperationException("Modifier not supported");
      }
    }
    Key key;
    try {
      if (directory.stat(true).type() != FileType.DIRECTORY) {
        throw new NotDirectoryException(directory.toString());
      }
      key =
          (Key)
              inotify.add(
                  directory.process().pid(), directory.forCall(), new Key(this, directory, wanted));
    } catch (ErrnoException e) {
      throw Errors.of(e, directory);
    }
    key.want(wanted);
    if (closed) {
      key.cancel();
      throw new ClosedWatchServiceException();
    }
    return key;
  }

  private static Set<WatchEvent.Kind<?>> standardKinds(WatchEvent.Kind<?>[] kinds) {
    Set<WatchEvent.Kind<?>> wanted = new HashSet<>();
    for (WatchEvent.Kind<?> kind : kinds) {
      if (kind == ENTRY_CREATE || kind == ENTRY_DELETE || kind == ENTRY_MODIFY) {
        wanted.add(kind);
      } else if (kind != OVERFLOW) {
        throw new UnsupportedOperationException(kind.name());
      }
    }
    if (wanted.isEmpty()) {
      throw new IllegalArgumentException("No events to register");
    }
    return wanted;
  }

  void forget(Key key) {
    inotify.remove(key);
  }

  void enqueue(Key key) {
    if (otherQueue != null) {
      otherQueue.accept(key);
      return;
    }
    synchronized (ready) {
      ready.add(key);
      ready.notifyAll();
    }
  }

  @Override
  public @Nullable WatchKey poll() {
    synchronized (ready) {
      requireOpen();
      return ready.poll();
    }
  }

  @Override
  public @Nullable WatchKey poll(long timeout, TimeUnit unit) throws InterruptedException {
    requireOpen();
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    long left = unit.toNanos(timeout);
    long deadline = System.nanoTime() + left;
    synchronized (ready) {
      while (ready.isEmpty() && !closed && left > 0) {
        TimeUnit.NANOSECONDS.timedWait(ready, left);
        left = deadline - System.nanoTime();
      }
      return poll();
    }
  }

  @Override
  public WatchKey take() throws InterruptedException {
    return requireNonNull(poll(Long.MAX_VALUE, TimeUnit.NANOSECONDS));
  }

  @Override
  public void close() {
    synchronized (ready) {
      closed = true;
      ready.clear();
      ready.notifyAll();
    }
    view.resources().remove(this);
    inotify.clear().forEach(watch -> ((Key) watch).invalidate());
  }

  private void requireOpen() {
    if (closed) {
      throw new ClosedWatchServiceException();
    }
  }
}
