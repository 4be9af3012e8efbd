package dev.inodium.nio.provider;

import dev.inodium.nio.attribute.NamedAttributes;
import dev.inodium.nio.attribute.Principals;
import dev.inodium.nio.channel.Opener;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.Accounts;
import dev.inodium.nio.path.Host;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.Uris;
import dev.inodium.nio.path.View;
import dev.inodium.nio.watch.InodiumWatchService;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One process's view of a kernel. */
public final class InodiumFileSystem extends View {
  private final boolean ownsProcess;
  private final Opener opener;
  private final @Nullable Host host;

  /** Guarded by the registry. */
  @Nullable String name;

  InodiumFileSystem(UnixProcess process, PathName workingDirectory, boolean ownsProcess) {
    this(process, workingDirectory, ownsProcess, null, null);
  }

  private InodiumFileSystem(
      UnixProcess process,
      PathName workingDirectory,
      boolean ownsProcess,
      @Nullable InodiumFileSystem sibling,
      @Nullable Host host) {
    super(process, workingDirectory, sibling);
    this.ownsProcess = ownsProcess;
    this.host = host;
    opener = new Opener(this, sibling == null ? null : sibling.opener);
  }

  /** The same process as part of another file system. Closing the result leaves this one open. */
  public InodiumFileSystem within(Host other) {
    return new InodiumFileSystem(process(), workingDirectory(), false, this, other);
  }

  /** This file system through a process of its own, which ends when the result is closed. */
  InodiumFileSystem sibling(UnixProcess process, PathName workingDirectory) {
    return new InodiumFileSystem(process, workingDirectory, true, this, null);
  }

  public Opener opener() {
    return opener;
  }

  /** Within a host, it must differ from those of the host and of other kernels. */
  @Override
  public long deviceNumber(long inKernel) {
    return host == null ? inKernel : (serial() << 44) + inKernel;
  }

  @Override
  public Accounts accounts() {
    return host != null ? host : new Principals(processEvenIfClosed());
  }

  @Override
  public Path present(InodiumPath path) {
    return host != null ? host.path(path.name()) : path;
  }

  static Opener openerOf(InodiumPath path) {
    return ((InodiumFileSystem) path.getFileSystem()).opener;
  }

  @Override
  public String authority() {
    return Registry.nameOf(this);
  }

  @Override
  public FileSystemProvider provider() {
    return InodiumProvider.INSTANCE;
  }

  @Override
  public boolean isReadOnly() {
    return false;
  }

  @Override
  public Iterable<FileStore> getFileStores() {
    return Store.all(this);
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return NamedAttributes.VIEWS;
  }

  @Override
  public UserPrincipalLookupService getUserPrincipalLookupService() {
    return new Principals(process());
  }

  @Override
  public WatchService newWatchService() {
    return InodiumWatchService.open(this, null);
  }

  @Override
  public void close() throws IOException {
    resources()
        .close(
            () -> {
              if (ownsProcess) {
                Restart.attempt(processEvenIfClosed()::exit);
              }
            });
  }

  @Override
  public String toString() {
    return Uris.SCHEME + "://" + authority();
  }
}
