package dev.inodium.nio.provider;

import static java.util.Objects.requireNonNull;

import dev.inodium.nio.path.Uris;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.nio.file.FileSystemNotFoundException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds file systems by the name in a URI. One without a name gets it when it first needs one. The
 * references are weak, so that an unclosed file system is no leak.
 */
final class Registry {
  private static final ReferenceQueue<InodiumFileSystem> COLLECTED = new ReferenceQueue<>();
  private static final Map<String, Named> BY_NAME = new HashMap<>();

  private static final class Named extends WeakReference<InodiumFileSystem> {
    final String name;

    Named(String name, InodiumFileSystem fileSystem) {
      super(fileSystem, COLLECTED);
      this.name = name;
    }
  }

  private Registry() {}

  static synchronized String nameOf(InodiumFileSystem fileSystem) {
    String wanted = "fs-" + fileSystem.serial();
    while (fileSystem.name == null && !claim(wanted, fileSystem)) {
      wanted += "x";
    }
    return requireNonNull(fileSystem.name);
  }

  /** Gives the name to the file system, unless an open one has it. */
  static synchronized boolean claim(String name, InodiumFileSystem fileSystem) {
    while (COLLECTED.poll() instanceof Named gone) {
      BY_NAME.remove(gone.name, gone);
    }
    if (find(name) != null) {
      return false;
    }
    BY_NAME.put(name, new Named(name, fileSystem));
    fileSystem.name = name;
    return true;
  }

  static InodiumFileSystem get(URI uri) {
    String name = Uris.authority(uri);
    InodiumFileSystem found = find(name);
    if (found == null) {
      throw new FileSystemNotFoundException(
          "no open file system is named "
              + name
              + "; one that nothing refers to any more is forgotten");
    }
    return found;
  }

  private static synchronized @Nullable InodiumFileSystem find(String name) {
    Named named = BY_NAME.get(name);
    InodiumFileSystem found = named == null ? null : named.get();
    return found != null && found.isOpen() ? found : null;
  }
}
