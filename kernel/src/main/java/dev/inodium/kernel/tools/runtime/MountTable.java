package dev.inodium.kernel.tools.runtime;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** What Linux shows in {@code /proc/mounts}. */
public final class MountTable {
  private MountTable() {}

  /** The paths at which file systems are mounted, from the true root, which comes first. */
  public static List<PathName> mountPoints(Kernel kernel) {
    Internals internals = Internals.of(kernel);
    return internals.locked(
        () -> {
          Volume root = internals.volumes().root();
          return internals.volumes().all().stream()
              .filter(volume -> volume == root || volume.mountPoint() != null)
              .map(volume -> pathOf(volume.root(), root.root()))
              .distinct()
              .toList();
        });
  }

  private static PathName pathOf(Directory directory, Directory root) {
    Deque<Bytes> names = new ArrayDeque<>();
    for (Directory at = directory.bottommost(root);
        at != root;
        at = requireNonNull(at.parent()).bottommost(root)) {
      names.addFirst(at.entry().name());
    }
    PathName path = PathName.of("/");
    for (Bytes name : names) {
      path = path.child(name);
    }
    return path;
  }
}
