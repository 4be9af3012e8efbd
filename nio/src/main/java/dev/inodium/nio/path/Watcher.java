package dev.inodium.nio.path;

import java.io.IOException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;

/** A watch service with which paths can register. */
public interface Watcher extends WatchService {
  WatchKey register(
      InodiumPath directory, WatchEvent.Kind<?>[] kinds, WatchEvent.Modifier[] modifiers)
      throws IOException;
}
