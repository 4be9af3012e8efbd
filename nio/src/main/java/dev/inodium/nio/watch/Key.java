package dev.inodium.nio.watch;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static java.nio.file.StandardWatchEventKinds.OVERFLOW;

import dev.inodium.kernel.tools.inotify.Inotify;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.View;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One watched directory and its pending events. Its monitor is taken under the kernel's lock, never
 * the other way round.
 */
final class Key implements WatchKey, Inotify.Watch {
  private static final int MOST_EVENTS = 512;

  private static final class Event<T> implements WatchEvent<T> {
    private final Kind<T> kind;
    private final @Nullable T context;
    private int count = 1;

    Event(Kind<T> kind, @Nullable T context) {
      this.kind = kind;
      this.context = context;
    }

    @Override
    public Kind<T> kind() {
      return kind;
    }

    @Override
    public int count() {
      return count;
    }

    @Override
    public @Nullable T context() {
      return context;
    }
  }

  private final InodiumWatchService service;
  private final InodiumPath directory;
  private final List<Event<?>> events = new ArrayList<>();
  private volatile Set<WatchEvent.Kind<?>> wanted;
  private volatile boolean valid = true;
  private boolean signalled;

  Key(InodiumWatchService service, InodiumPath directory, Set<WatchEvent.Kind<?>> wanted) {
    this.service = service;
    this.directory = directory;
    this.wanted = wanted;
  }

  void want(Set<WatchEvent.Kind<?>> kinds) {
    wanted = kinds;
  }

  void invalidate() {
    valid = false;
  }

  @Override
  public synchronized void changed(Inotify.Change change, Bytes name) {
    WatchEvent.Kind<Path> kind =
        switch (change) {
          case CREATED -> ENTRY_CREATE;
          case DELETED -> ENTRY_DELETE;
          case MODIFIED -> ENTRY_MODIFY;
        };
    if (!wanted.contains(kind)) {
      return;
    }
    View view = directory.getFileSystem();
    Path context = view.present(view.path(PathName.of(name)));
    Event<?> earlier = repeatedBy(kind, context);
    if (earlier != null) {
      earlier.count++;
    } else if (events.size() < MOST_EVENTS) {
      events.add(new Event<>(kind, context));
    } else {
      events.clear();
      events.add(new Event<>(OVERFLOW, null));
    }
    signal();
  }

  /**
   * An event repeats the last one; a modification also repeats the last event for its name; and
   * nothing follows an overflow.
   */
  private @Nullable Event<?> repeatedBy(WatchEvent.Kind<Path> kind, Path context) {
    for (int i = events.size() - 1; i >= 0; i--) {
      Event<?> event = events.get(i);
      if (event.kind == OVERFLOW) {
        return event;
      }
      if (context.equals(event.context)) {
        return event.kind == kind ? event : null;
      }
      if (kind != ENTRY_MODIFY) {
        break;
      }
    }
    return null;
  }

  @Override
  public synchronized void ended() {
    invalidate();
    signal();
  }

  private void signal() {
    if (!signalled) {
      signalled = true;
      service.enqueue(this);
    }
  }

  @Override
  public boolean isValid() {
    return valid;
  }

  @Override
  public synchronized List<WatchEvent<?>> pollEvents() {
    List<WatchEvent<?>> taken = new ArrayList<>(events);
    events.clear();
    return taken;
  }

  @Override
  public synchronized boolean reset() {
    if (signalled && valid) {
      signalled = false;
      if (!events.isEmpty()) {
        signal();
      }
    }
    return valid;
  }

  @Override
  public void cancel() {
    service.forget(this);
    invalidate();
  }

  @Override
  public Path watchable() {
    return directory.getFileSystem().present(directory);
  }
}
