package dev.inodium.agent.nio;

import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.route.MountPoint;
import dev.inodium.agent.route.MountTable;
import dev.inodium.nio.watch.InodiumWatchService;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets a watch service of the JDK watch directories in mounts. Each mount gets a service of
 * Inodium's, whose keys join the queue of the JDK's.
 */
public final class Watches {
  private static final Class<?> JDK_SERVICE = Jdk.type("sun.nio.fs.AbstractWatchService");
  private static final MethodHandle ENQUEUE =
      Jdk.method(JDK_SERVICE, "enqueueKey", void.class, WatchKey.class);
  private static final MethodHandle IS_OPEN = Jdk.method(JDK_SERVICE, "isOpen", boolean.class);

  private record Place(MountPoint mount, WatchService service) {}

  private static final Map<Place, WatchService> OPEN = new HashMap<>();

  private Watches() {}

  static WatchService within(MountPoint mount, WatchService service) {
    if (!JDK_SERVICE.isInstance(service)) {
      throw new ProviderMismatchException();
    }
    synchronized (OPEN) {
      if (!Jdk.call(() -> (boolean) IS_OPEN.invoke(service))) {
        throw new ClosedWatchServiceException();
      }
      OPEN.keySet().removeIf(place -> !place.mount.view().isOpen());
      return OPEN.computeIfAbsent(
          new Place(mount, service),
          unused ->
              InodiumWatchService.open(
                  mount.view(), key -> Jdk.call(() -> ENQUEUE.invoke(service, key))));
    }
  }

  /** Closes Inodium's services, and leaves the JDK's own to the JDK. */
  public static @Nullable Object close(WatchService service) throws IOException {
    for (MountPoint mount : MountTable.all()) {
      WatchService ours;
      synchronized (OPEN) {
        ours = OPEN.remove(new Place(mount, service));
      }
      if (ours != null) {
        ours.close();
      }
    }
    return null;
  }
}
