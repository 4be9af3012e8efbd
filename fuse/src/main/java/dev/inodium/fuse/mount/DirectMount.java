package dev.inodium.fuse.mount;

import dev.inodium.fuse.protocol.Libc;
import dev.inodium.fuse.server.Caching;
import dev.inodium.fuse.server.Server;
import dev.inodium.kernel.tools.runtime.BlindSpots;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** A mount in the JVM's own namespace, which every process of its user can see. */
public final class DirectMount implements BlindSpots, AutoCloseable {
  private final Path path;
  private final boolean ownsPath;
  private final Fusermount.Mounted mounted;
  private final Server server;
  private final AtomicBoolean isClosed = new AtomicBoolean();

  private DirectMount(UnixProcess process, Path path, boolean ownsPath, Caching caching)
      throws IOException {
    this.path = path;
    this.ownsPath = ownsPath;
    this.mounted = Fusermount.mountHere(path);
    try {
      this.server = Server.of(mounted.device(), process, caching, Libc.geteuid(), Libc.getegid());
    } catch (IOException | RuntimeException e) {
      mounted.device().close();
      unmount();
      throw e;
    }
    server.attachment().observations().follow(() -> {});
  }

  /** At a new temporary directory, for files that Java code may change too. */
  public static DirectMount of(UnixProcess process) throws IOException {
    Fusermount.require();
    Path fresh = Files.createTempDirectory("inodium-").toRealPath();
    try {
      return new DirectMount(process, fresh, /* ownsPath= */ true, Caching.NONE);
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(fresh);
      throw e;
    }
  }

  /**
   * Over an empty directory.
   *
   * @param isOnlyUser whether every change will go through the mount, so that caches stay right
   */
  public static DirectMount over(Path directory, UnixProcess process, boolean isOnlyUser)
      throws IOException {
    Fusermount.require();
    try (Stream<Path> entries = Files.list(directory)) {
      if (entries.findAny().isPresent()) {
        throw new DirectoryNotEmptyException(directory.toString());
      }
    }
    return new DirectMount(
        process,
        directory.toRealPath(),
        /* ownsPath= */ false,
        isOnlyUser ? Caching.FULL : Caching.NONE);
  }

  public Path path() {
    return path;
  }

  /** Waits until somebody has unmounted it. */
  public void await() throws InterruptedException {
    server.join();
  }

  @Override
  public List<String> gaps() {
    return server.attachment().observations().gaps();
  }

  @Override
  public List<String> doubts() {
    return server.attachment().observations().doubts();
  }

  @Override
  public void close() throws IOException {
    if (!isClosed.getAndSet(true)) {
      try {
        unmount();
      } finally {
        server.stop();
        server.attachment().close();
      }
    }
  }

  private void unmount() throws IOException {
    Fusermount.unmount(path);
    mounted.release();
    if (ownsPath) {
      Files.deleteIfExists(path);
    }
  }
}
