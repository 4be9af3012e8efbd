package dev.inodium.nio.differential;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A program's watch service. Events may arrive late, so every look at them first waits for a marker
 * that is made after them.
 */
final class Watching implements Closeable {
  /** Closing a real one takes tens of milliseconds, so all programs share it. */
  private static WatchService real;

  private final World world;
  private final List<WatchKey> keys = new ArrayList<>();
  private final List<WatchKey> signalled = new ArrayList<>();
  private WatchService service;
  private WatchKey marker;

  Watching(World world) {
    this.world = world;
  }

  private static synchronized WatchService real() throws IOException {
    if (real == null) {
      real = FileSystems.getDefault().newWatchService();
    }
    return real;
  }

  Object register(Path directory, List<WatchEvent.Kind<?>> kinds) throws Exception {
    if (marker == null) {
      service = world.fs == FileSystems.getDefault() ? real() : world.fs.newWatchService();
      marker = world.path(world.layout.markers()).register(service, ENTRY_CREATE, ENTRY_DELETE);
    }
    catchUp();
    WatchKey key = directory.register(service, kinds.toArray(new WatchEvent.Kind<?>[0]));
    if (!keys.contains(key)) {
      keys.add(key);
    }
    return List.of(keys.indexOf(key), key.watchable().toString());
  }

  void cancel(int index) throws Exception {
    catchUp();
    if (index < keys.size()) {
      keys.get(index).cancel();
    }
  }

  /** Counts are left out: inotify merges repeats that happen to be unread. */
  List<Object> events() throws Exception {
    catchUp();
    List<Object> seen = new ArrayList<>();
    for (WatchKey key : signalled) {
      seen.add(
          List.of(
              keys.indexOf(key),
              key.pollEvents().stream()
                  .map(
                      event ->
                          event.kind()
                              + " "
                              + String.valueOf(event.context()).replaceAll("\\d{9,}", "N"))
                  .toList(),
              key.reset()));
    }
    signalled.clear();
    seen.add(keys.stream().map(WatchKey::isValid).toList());
    return seen;
  }

  private void catchUp() throws Exception {
    if (marker == null) {
      return;
    }
    Path file = world.path(world.layout.markers()).resolve("marker");
    if (!Files.deleteIfExists(file)) {
      Files.createFile(file);
    }
    while (true) {
      WatchKey key = service.poll(world.strict ? 60_000 : 200, TimeUnit.MILLISECONDS);
      if (key == null) {
        throw new TimeoutException();
      }
      if (key == marker) {
        break;
      }
      if (keys.contains(key)) {
        signalled.add(key);
      }
    }
    marker.pollEvents();
    marker.reset();
  }

  @Override
  public void close() {
    keys.forEach(WatchKey::cancel);
    keys.clear();
  }
}
