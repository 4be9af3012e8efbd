package dev.inodium.grader.sandbox;

import static dev.inodium.vfs.MountFlags.MS_NODEV;
import static dev.inodium.vfs.OpenFlags.O_PATH;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.conformance.host.Supervisor;
import dev.inodium.conformance.host.Sys;
import dev.inodium.conformance.host.Worker;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Makes a mount namespace show a {@link View}: an empty file system goes over each hidden folder,
 * and what is shown inside one is mounted back in.
 */
final class Covers {
  private final Worker init;
  private final Set<Path> folders = new HashSet<>();

  private Covers(Worker init) {
    this.init = init;
  }

  static void lay(Worker init, View view) throws ErrnoException {
    Covers covers = new Covers(init);
    Map<Path, Boolean> changes = view.changes();
    // Once it is covered, only a descriptor leads to a file.
    Map<Path, Long> originals = new HashMap<>();
    for (Map.Entry<Path, Boolean> change : changes.entrySet()) {
      if (change.getValue()) {
        Path shown = change.getKey();
        originals.put(shown, init.call(Sys.OPENAT, AT_FDCWD, shown.toString(), O_PATH));
      }
    }
    for (Path path : changes.keySet()) {
      Long original = originals.get(path);
      if (original == null) {
        covers.hide(path);
      } else {
        covers.show(path, original);
      }
    }
    for (Map.Entry<Path, Path> alias : view.hiddenAliases().entrySet()) {
      covers.makeFoldersAbove(alias.getKey());
      covers.make(Sys.SYMLINKAT, alias.getValue().toString(), AT_FDCWD, alias.getKey().toString());
    }
  }

  private void hide(Path path) throws ErrnoException {
    try {
      if (Files.isDirectory(path)) {
        init.call(Sys.MOUNT, "inodium", path.toString(), "tmpfs", MS_NODEV, "size=64k,mode=755");
      } else {
        init.call(Sys.MOUNT, "/dev/null", path.toString(), 0, Supervisor.MS_BIND, 0);
      }
    } catch (ErrnoException e) {
      // What has gone, or is closed to the grader, cannot be read by the model either.
      if (e.errno() != Errno.ENOENT && e.errno() != Errno.EACCES) {
        throw e;
      }
    }
  }

  private void show(Path path, long original) throws ErrnoException {
    makeFoldersAbove(path);
    if (Files.isDirectory(path)) {
      make(Sys.MKDIRAT, AT_FDCWD, path.toString(), 0755);
    } else {
      make(Sys.MKNODAT, AT_FDCWD, path.toString(), Mode.of(FileType.REGULAR, 0644), 0);
    }
    init.call(
        Sys.MOUNT,
        "/proc/self/fd/" + original,
        path.toString(),
        0,
        Supervisor.MS_BIND | Supervisor.MS_REC,
        0);
    init.call(Sys.CLOSE, original);
  }

  private void makeFoldersAbove(Path path) throws ErrnoException {
    Path parent = path.getParent();
    if (parent != null && folders.add(parent)) {
      makeFoldersAbove(parent);
      make(Sys.MKDIRAT, AT_FDCWD, parent.toString(), 0755);
    }
  }

  private void make(Sys call, Object... arguments) throws ErrnoException {
    try {
      init.call(call, arguments);
    } catch (ErrnoException e) {
      if (e.errno() != Errno.EEXIST && e.errno() != Errno.EROFS) {
        throw e;
      }
    }
  }
}
