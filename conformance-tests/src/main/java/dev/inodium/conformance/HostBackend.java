package dev.inodium.conformance;

import static java.util.Objects.requireNonNull;

import dev.inodium.conformance.host.Host;
import dev.inodium.conformance.host.RootFileSystem;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixSystem;

/**
 * The real kernel, on a private file system that is all its processes can see. It needs x86-64
 * Linux 5.12 or later, and root or unprivileged user namespaces.
 */
public final class HostBackend implements Backend {
  private final Host host;

  private final HostFileSystem fileSystem;
  private final RootFileSystem root;

  private HostBackend(Host host, HostFileSystem fileSystem) {
    this.host = host;
    this.fileSystem = fileSystem;
    this.root = host.prepare(fileSystem.toString());
  }

  /**
   * Starts the backend on tmpfs, with as much as this machine allows.
   *
   * @throws HostUnavailableException if that is nothing
   */
  public static HostBackend start() {
    return start(HostFileSystem.TMPFS);
  }

  /**
   * Starts the backend on a file system of your choice.
   *
   * @throws HostUnavailableException if this machine lacks something that it needs
   */
  public static HostBackend start(HostFileSystem fileSystem) {
    requireNonNull(fileSystem, "fileSystem");
    Host host = Host.start(true, HostUnavailableException::new);
    try {
      return new HostBackend(host, fileSystem);
    } catch (RuntimeException e) {
      host.close();
      throw e;
    }
  }

  /** The file system of each system's root. */
  public HostFileSystem fileSystem() {
    return fileSystem;
  }

  /** Whether processes can take any user id and make device nodes, which needs root. */
  public boolean isPrivileged() {
    return host.isPrivileged();
  }

  /**
   * This machine's {@code fs.protected_*} settings. They hold for the whole machine, so the backend
   * never changes them.
   */
  public Protections protections() {
    return host.protections();
  }

  /** Whether the kernel is Linux 6.18, which the emulator follows, or later. */
  public boolean hasCurrentKernel() {
    return Host.isKernelCurrent();
  }

  /**
   * This backend, for a comparison in which every result counts.
   *
   * @throws HostUnavailableException unless {@link #hasCurrentKernel}
   */
  public HostBackend requireCurrentKernel() {
    if (!hasCurrentKernel()) {
      throw new HostUnavailableException(
          "the emulator follows Linux 6.18, and this is "
              + System.getProperty("os.version")
              + ", which differs in known ways. Scripts still run on it");
    }
    return this;
  }

  /**
   * Starts a system. Default {@code fs.protected_*} settings stand for the machine's own.
   *
   * @throws HostUnavailableException if the configuration asks for other settings, or for devices
   *     without root
   */
  @Override
  public UnixSystem boot(SystemConfig config) {
    return host.boot(config, root);
  }

  /** Ends every process that the backend has started. */
  @Override
  public void close() {
    host.close();
  }
}
