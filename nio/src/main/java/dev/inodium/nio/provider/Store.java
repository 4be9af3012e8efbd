package dev.inodium.nio.provider;

import static dev.inodium.vfs.MountFlags.MS_RDONLY;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.tools.runtime.MountTable;
import dev.inodium.nio.attribute.NamedAttributes;
import dev.inodium.nio.attribute.Views;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.Uris;
import dev.inodium.nio.path.View;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.StatVfs;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileStoreAttributeView;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A mounted file system. As the JDK's, it asks for its figures through the path by which it was
 * found.
 */
final class Store extends FileStore {
  private final InodiumPath file;
  private final InodiumPath mountPoint;
  private final long device;
  private final boolean readOnly;

  private Store(InodiumPath file, InodiumPath mountPoint, long device) throws IOException {
    this.file = file;
    this.mountPoint = mountPoint;
    this.device = device;
    this.readOnly = figures().flags().has(MS_RDONLY);
  }

  static Store of(InodiumPath file) throws IOException {
    try {
      long device = file.stat(true).dev();
      InodiumPath top = file.toRealPath();
      for (InodiumPath up = top.getParent();
          up != null && up.stat(true).dev() == device;
          up = up.getParent()) {
        top = up;
      }
      return new Store(file, top, device);
    } catch (ErrnoException e) {
      throw Errors.of(e, file);
    }
  }

  /** Those that the process can reach. */
  static List<FileStore> all(View view) {
    List<PathName> points =
        view.process().system() instanceof Kernel kernel
            ? MountTable.mountPoints(kernel)
            : List.of(PathName.of("/"));
    return points.stream().map(view::path).flatMap(Store::ifReachable).distinct().toList();
  }

  private static Stream<FileStore> ifReachable(InodiumPath path) {
    try {
      return Stream.of(of(path));
    } catch (IOException e) {
      return Stream.empty();
    }
  }

  private StatVfs figures() throws IOException {
    try {
      return Restart.get(() -> file.process().statvfs(file.forCall()));
    } catch (ErrnoException e) {
      throw Errors.of(e, file);
    }
  }

  @Override
  public String name() {
    return Uris.SCHEME;
  }

  @Override
  public String type() {
    return "tmpfs";
  }

  @Override
  public boolean isReadOnly() {
    return readOnly;
  }

  @Override
  public long getTotalSpace() throws IOException {
    return bytes(StatVfs::blocks);
  }

  @Override
  public long getUsableSpace() throws IOException {
    return bytes(StatVfs::bfree);
  }

  @Override
  public long getUnallocatedSpace() throws IOException {
    return getUsableSpace();
  }

  @Override
  public long getBlockSize() throws IOException {
    return figures().bsize();
  }

  private long bytes(ToLongFunction<StatVfs> blocks) throws IOException {
    StatVfs figures = figures();
    long count = blocks.applyAsLong(figures);
    return count > Long.MAX_VALUE / figures.bsize() ? Long.MAX_VALUE : count * figures.bsize();
  }

  @Override
  public boolean supportsFileAttributeView(Class<? extends FileAttributeView> type) {
    return Views.of(file, type, true) != null;
  }

  @Override
  public boolean supportsFileAttributeView(String name) {
    return NamedAttributes.VIEWS.contains(name);
  }

  @Override
  public <V extends FileStoreAttributeView> @Nullable V getFileStoreAttributeView(Class<V> type) {
    requireNonNull(type);
    return null;
  }

  @Override
  public Object getAttribute(String name) throws IOException {
    return switch (name) {
      case "totalSpace" -> getTotalSpace();
      case "usableSpace", "unallocatedSpace" -> getUsableSpace();
      default -> throw new UnsupportedOperationException("'" + name + "' not recognized");
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Store that
        && device == that.device
        && file.getFileSystem().sharesFilesWith(that.file.getFileSystem());
  }

  @Override
  public int hashCode() {
    return Long.hashCode(device);
  }

  @Override
  public String toString() {
    return mountPoint + " (" + name() + ")";
  }
}
