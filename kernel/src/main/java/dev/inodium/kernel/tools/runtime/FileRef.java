package dev.inodium.kernel.tools.runtime;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * A name of a file that follows it through renames, for a door that is asked by inode and has to
 * call by path. It does not keep the file alive, and looking at it is no call.
 */
public final class FileRef {
  private final Internals kernel;
  private final Entry entry;

  private FileRef(Internals kernel, Entry entry) {
    this.kernel = kernel;
    this.entry = entry;
  }

  public static FileRef ofWorkingDirectory(Internals kernel, int pid) {
    return kernel.locked(
        () ->
            new FileRef(
                kernel, requireNonNull(kernel.tasks().find(pid)).workingDirectory().entry()));
  }

  public static FileRef ofDescriptor(Internals kernel, int pid, int fd) {
    return kernel.locked(
        () ->
            new FileRef(
                kernel,
                requireNonNull(requireNonNull(kernel.tasks().find(pid)).descriptors().find(fd))
                    .entry()));
  }

  /** The same object for all names of one file. */
  public Object identity() {
    return entry.inode();
  }

  public boolean isSameName(FileRef other) {
    return entry == other.entry;
  }

  public Stat stat() {
    return kernel.locked(entry.inode()::stat);
  }

  public boolean hasXattr(Bytes name) {
    return kernel.locked(() -> entry.inode().xattrs().containsKey(name));
  }

  /** What this directory has under a name, or the root of what is mounted there. */
  public Optional<FileRef> child(Bytes name) {
    return kernel.locked(
        () ->
            Optional.ofNullable(
                    entry.inode() instanceof Directory directory ? directory.find(name) : null)
                .map(
                    found ->
                        new FileRef(
                            kernel,
                            found.inode() instanceof Directory below
                                ? below.topmost().entry()
                                : found)));
  }

  /** The relative path from a directory, or empty if the name is removed or not under it. */
  public Optional<PathName> pathFrom(FileRef top) {
    return kernel.locked(
        () -> {
          Deque<Bytes> names = new ArrayDeque<>();
          for (Entry at = entry; at != top.entry; ) {
            Directory above = at.parent() != null ? at.parent() : at.inode().volume().mountPoint();
            if (above == null || at.isRemoved()) {
              return Optional.empty();
            }
            if (at.parent() != null) {
              names.addFirst(at.name());
            }
            at = above.entry();
          }
          PathName path = names.isEmpty() ? PathName.of(".") : PathName.of(names.removeFirst());
          for (Bytes name : names) {
            path = path.child(name);
          }
          return Optional.of(path);
        });
  }
}
