package dev.inodium.fuse;

import dev.inodium.fuse.mount.DirectMount;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/**
 * The working directory of a process, mounted so that native libraries and child processes can use
 * it. It needs 64-bit Linux and the package fuse3, but no root.
 *
 * <pre>{@code
 * try (FuseMount mount = FuseMount.of(kernel.init())) {
 *   new ProcessBuilder("sqlite3", mount.path() + "/db", "create table t(x)").start().waitFor();
 * }
 * }</pre>
 *
 * <p>Calls are made by a child of the process, so faults, traces and capacities apply. The user who
 * runs the JVM appears to own what the process's user owns. If the JVM dies, the mount goes too.
 */
public final class FuseMount implements AutoCloseable {
  private final DirectMount mount;

  private FuseMount(DirectMount mount) {
    this.mount = mount;
  }

  /**
   * Mounts at a new temporary directory, which closing removes.
   *
   * @throws UnsupportedOperationException if this machine cannot, naming what it lacks
   * @throws IllegalArgumentException if the process does not run on a {@code Kernel}
   */
  public static FuseMount of(UnixProcess process) throws IOException {
    return new FuseMount(DirectMount.of(process));
  }

  /** As {@link #of(UnixProcess)}, over a directory that exists and is empty. */
  public static FuseMount of(UnixProcess process, Path directory) throws IOException {
    return new FuseMount(DirectMount.over(directory, process, /* isOnlyUser= */ false));
  }

  /**
   * For exploring crashes and faults. Each piece of code gets a mount of its own, and is given the
   * path of that.
   */
  public static Scenario<Path> scenario() {
    return Scenario.through(
        process -> {
          try {
            return DirectMount.of(process);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        DirectMount::path);
  }

  /** The mount point, on the default file system. */
  public Path path() {
    return mount.path();
  }

  /** Unmounts. A program that still has a file open gets errors from then on. */
  @Override
  public void close() throws IOException {
    mount.close();
  }
}
