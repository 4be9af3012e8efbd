package dev.inodium.kernel.tools.inotify;

import static dev.inodium.vfs.Errno.ESRCH;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.kernel.inode.Volume;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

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
  private final Map<Inode, Watch> watches = new LinkedHashMap<>();
  private final MutationListener listener = new Listener();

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
    if (watches.isEmpty()) {
      internals.tree().addListener(listener);
    }
    return watches.computeIfAbsent(entry.inode(), inode -> watch);
  }

  public void remove(Watch watch) {
    internals.locked(() -> drop(inode -> watch.equals(watches.get(inode))));
  }

  /** Removes every watch, and returns them. */
  public List<Watch> clear() {
    return internals.locked(() -> drop(inode -> true));
  }

  private List<Watch> drop(Predicate<Inode> which) {
    List<Watch> dropped = new ArrayList<>();
    for (Inode inode : watches.keySet().stream().filter(which).toList()) {
      dropped.add(requireNonNull(watches.remove(inode)));
    }
    if (watches.isEmpty()) {
      internals.tree().removeListener(listener);
    }
    return dropped;
  }

  private void report(@Nullable Directory directory, Change change, Bytes name) {
    Watch watch = watches.get(directory);
    if (watch != null) {
      watch.changed(change, name);
    }
  }

  /** A removed file that is still open goes on reporting under its last name, as on Linux. */
  private void report(Entry entry, Change change) {
    report(entry.parent(), change, entry.name());
  }

  private final class Listener implements MutationListener {
    @Override
    public void entryAdded(Entry entry) {
      report(entry, Change.CREATED);
    }

    @Override
    public void entryRemoved(Entry entry) {
      // Linux tells a removed directory's own watch before its parent's.
      if (entry.holds() == 0) {
        freed(entry.inode());
      }
      report(entry, Change.DELETED);
    }

    @Override
    public void entryMoved(Entry entry, Directory from, Bytes oldName, @Nullable Entry replaced) {
      report(from, Change.DELETED, oldName);
      report(entry, Change.CREATED);
    }

    @Override
    public void entriesExchanged(Entry first, Entry second) {
      report(second, Change.DELETED);
      report(first, Change.CREATED);
      report(first, Change.DELETED);
      report(second, Change.CREATED);
    }

    @Override
    public void written(Entry file, long offset, int count) {
      report(file, Change.MODIFIED);
    }

    @Override
    public void punched(Entry file, long offset, long count) {
      report(file, Change.MODIFIED);
    }

    @Override
    public void resized(Entry file) {
      report(file, Change.MODIFIED);
    }

    @Override
    public void attributesChanged(Entry entry) {
      report(entry, Change.MODIFIED);
    }

    @Override
    public void freed(Inode inode) {
      if (watches.containsKey(inode)) {
        drop(inode::equals).forEach(Watch::ended);
      }
    }

    @Override
    public void unmounted(Volume volume) {
      drop(inode -> inode.volume() == volume).forEach(Watch::ended);
    }
  }
}
