package dev.inodium.conformance.host;

import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.StandardLayout;
import dev.inodium.vfs.UnixProcess;

/** Gives each system a fresh file system for its root. */
@FunctionalInterface
public interface RootFileSystem {
  /** The usual one. */
  RootFileSystem TMPFS =
      (worker, root) ->
          worker.call(
              Sys.MOUNT,
              "inodium",
              Supervisor.ROOT,
              "tmpfs",
              Mounts.flags(root.flags(), false),
              Mounts.data(root));

  /** Mounts it on {@link Supervisor#ROOT}, in the worker's own namespace. */
  void mount(Worker worker, MountOptions options) throws ErrnoException;

  /** Mounts it with the standard layout, and returns what is left to do once it is the root. */
  default Remainder mountWithLayout(Worker worker, MountOptions options, UnixProcess observer)
      throws ErrnoException {
    mount(worker, options);
    return () -> StandardLayout.install(observer);
  }

  /** Whether its calls sleep until a FUSE server has answered. */
  default boolean isFuse() {
    return false;
  }

  /** Work that has to wait until the file system is the root. */
  interface Remainder {
    void finish() throws ErrnoException;
  }
}
