package dev.inodium.kernel.tools.inotify;

import static dev.inodium.vfs.Errno.ESRCH;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A set of watched directories. A watch follows its inode through renames, and does not keep it
 * alive.
 */
public final class Inotify {
  /** What happened to a name in a watched directory. A rename is a deletion and a creation. */
  public enum Change {
    CREATED,
    DELETED,
    MODIFIED
  }

  /**
   * Hears of one directory. It is called under the kernel's lock, and so must not wait or make
   * calls.
   */
  public interface Watch {
    void changed(Change change, Bytes name);

    /** The directory is gone, and the watch with it: IN_IGNORED. */
    void ended();
  }

  private final Internals internals;
  private final Map<Watch, Inode> watched = new LinkedHashMap<>();

  public Inotify(Kernel kernel) {
    internals = Internals.of(kernel);
  }

  /**
   * Watches a directory that the process may read. If it is watched already, that watch stays and
   * is returned.
   */
  public Watch add(int pid, PathName path, Watch watch) throws ErrnoException {
    Object outcome =
        internals.locked(
            () -> {
              try {
                return addLocked(pid, path, watch);
              } catch (ErrnoException e) {
                return e;
              }
            });
    if (outcome instanceof ErrnoException failure) {
      throw failure.in("inotify_add_watch", path);
    }
    return (Watch) outcome;
  }

  private Watch addLocked(int pid, PathName path, Watch watch) throws ErrnoException {
    Task task = internals.tasks().find(pid);
    if (task == null) {
      throw ESRCH.because("the process has ended");
    }
    Entry entry = internals.walker().toTarget(task, path);
    Permissions.require(task.credentials(), entry, Permissions.READ);
    Watch kept = WatchedInodes.of(internals.tree()).add(entry.inode(), this, watch);
    watched.put(kept, entry.inode());
    return kept;
  }

  public void remove(Watch watch) {
    internals.locked(() -> drop(watch));
  }

  /** Removes every watch, and returns them. */
  public List<Watch> clear() {
    return internals.locked(() -> List.copyOf(watched.keySet()).stream().map(this::drop).toList());
  }

  Watch drop(Watch watch) {
    Inode inode = watched.remove(watch);
    if (inode != null) {
      WatchedInodes.of(internals.tree()).remove(inode, this);
    }
    return watch;
  }
}
