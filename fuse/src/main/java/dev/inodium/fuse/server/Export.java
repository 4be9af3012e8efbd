package dev.inodium.fuse.server;

import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ESTALE;

import dev.inodium.fuse.protocol.Replies;
import dev.inodium.fuse.protocol.Request;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.tools.runtime.FileRef;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Resource;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongSupplier;

/**
 * The working directory of one process, as the real kernel knows it: the numbers of its files and
 * of those that are open, and whose they are. The real kernel checks the programs' permissions.
 */
final class Export {
  final UnixProcess process;
  final Caching caching;
  final Internals kernel;
  final Node top;

  private final LongSupplier freshIds;
  private final Owners owners;
  private final long device;
  private final Map<Long, Node> nodes = new HashMap<>();
  private final IdentityHashMap<Object, Node> byIdentity = new IdentityHashMap<>();
  private final Map<Long, Handle> handles = new HashMap<>();

  /**
   * The calls are made by a child of the process, whose umask and descriptors are the mount's own.
   */
  Export(UnixProcess parent, Caching caching, long topId, LongSupplier freshIds, int uid, int gid)
      throws ErrnoException {
    this.kernel =
        Internals.behind(parent)
            .orElseThrow(() -> new IllegalArgumentException(parent + " does not run on a Kernel"));
    this.caching = caching;
    this.freshIds = freshIds;
    this.process =
        kernel
            .shield()
            .around(
                () -> {
                  UnixProcess child = parent.fork();
                  child.umask(Mode.of(0));
                  child.setrlimit(Resource.RLIMIT_NOFILE, 1 << 20);
                  return child;
                });
    UnixProcess unobserved = kernel.unobserved(process.pid()).orElseThrow();
    this.owners =
        new Owners(
            unobserved.getresuid().effective(), unobserved.getresgid().effective(), uid, gid);
    this.top = new Node(topId, FileRef.ofWorkingDirectory(kernel, process.pid()));
    this.device = top.file().stat().dev();
    nodes.put(topId, top);
    byIdentity.put(top.file().identity(), top);
  }

  /**
   * The server's user and the one who mounted trade places, so that the latter owns what is made.
   */
  record Owners(int ownUid, int ownGid, int realUid, int realGid) {
    int uid(int uid) {
      return uid == ownUid ? realUid : uid == realUid ? ownUid : uid;
    }

    int gid(int gid) {
      return gid == ownGid ? realGid : gid == realGid ? ownGid : gid;
    }
  }

  Owners owners() {
    return owners;
  }

  Node node(long id) throws ErrnoException {
    Node node = nodes.get(id);
    if (node == null) {
      throw ESTALE.because("the file belongs to an earlier run");
    }
    return node;
  }

  boolean knows(FileRef file) {
    return byIdentity.containsKey(file.identity());
  }

  void forget(long id, long count) {
    Node node = nodes.get(id);
    if (node != null && node != top) {
      node.lookups -= count;
      if (node.lookups <= 0) {
        nodes.remove(id);
        byIdentity.remove(node.file().identity());
      }
    }
  }

  /** Empty if every name that is known has been removed. */
  Optional<PathName> findPath(Node node) {
    while (true) {
      Optional<PathName> path = node.file().pathFrom(top.file());
      if (path.isPresent() || node.names.size() == 1) {
        return path;
      }
      node.names.remove(node.names.size() - 1);
    }
  }

  PathName path(Node node) throws ErrnoException {
    return findPath(node).orElseThrow(() -> ENOENT.because("the file has been removed"));
  }

  PathName path(Node directory, Bytes name) throws ErrnoException {
    return directory == top ? PathName.of(name) : path(directory).child(name);
  }

  interface ByPath<T> {
    T call(PathName path) throws ErrnoException;
  }

  interface ByDescriptor<T> {
    T call(int fd) throws ErrnoException;
  }

  /** Makes a call on a file by its name, or if it has none through a descriptor. */
  <T> T on(Node node, ByPath<T> byPath, ByDescriptor<T> byDescriptor) throws ErrnoException {
    return isOnlyOpen(node) ? byDescriptor.call(node.handles.get(0).fd) : byPath.call(path(node));
  }

  static FileRef child(Node directory, Bytes name) throws ErrnoException {
    return directory.file().child(name).orElseThrow(() -> ENOENT.because("the name is gone"));
  }

  /** Hands out what a directory has under a name. */
  Node putEntry(Node directory, Bytes name, ByteBuffer out) throws ErrnoException {
    return putEntry(child(directory, name), out);
  }

  Node putEntry(FileRef file, ByteBuffer out) {
    Node node =
        byIdentity.computeIfAbsent(file.identity(), key -> new Node(freshIds.getAsLong(), file));
    nodes.put(node.id, node);
    node.lookups++;
    node.names.removeIf(file::isSameName);
    node.names.add(file);
    Replies.entry(out, node.id, caching.secondsForName(), caching.secondsForStatus(node.type));
    putAttributes(node, out);
    return node;
  }

  void putAttributes(Node node, ByteBuffer out) {
    Stat stat = node.file().stat();
    Replies.attributes(
        out,
        stat,
        inodeNumber(stat.dev(), stat.ino()),
        owners.uid(stat.uid()),
        owners.gid(stat.gid()));
  }

  /** All the file systems under the directory appear as one. */
  long inodeNumber(long dev, long ino) {
    return dev == device ? ino : dev << 48 | ino;
  }

  void putHandle(Node node, int fd, ByteBuffer out) {
    Handle handle = new Handle(freshIds.getAsLong(), node, fd);
    handles.put(handle.id, handle);
    node.handles.add(handle);
    out.putLong(handle.id)
        .putInt(node.type == FileType.DIRECTORY ? 0 : caching.openFlags())
        .putInt(0);
  }

  Handle handle(long id) throws ErrnoException {
    Handle handle = handles.get(id);
    if (handle == null) {
      throw ESTALE.because("the file was opened in an earlier run");
    }
    return handle;
  }

  /** The program's close has long returned, so this one cannot fail. */
  void release(Handle handle) throws ErrnoException {
    handles.remove(handle.id);
    handle.node.handles.remove(handle);
    unfailing(() -> process.close(handle.fd));
  }

  interface Calls {
    void make() throws ErrnoException;
  }

  /** For calls that are the server's own business, and no program's. */
  void unfailing(Calls calls) throws ErrnoException {
    kernel
        .shield()
        .around(
            () -> {
              calls.make();
              return 0;
            });
  }

  /** Gives a new file to the user who asked for it, if that is not the server's. */
  void handOver(Request request, Node directory, FileRef file, OptionalInt fd)
      throws ErrnoException {
    int uid = owners.uid(request.uid());
    int gid = owners.gid(request.gid());
    if (uid == owners.ownUid && gid == owners.ownGid) {
      return;
    }
    int group = directory.file().stat().mode().has(Mode.S_ISGID) ? Ids.UNCHANGED : gid;
    Mode mode = file.stat().mode();
    unfailing(
        () -> {
          // A change of owner clears the set-id bits.
          if (fd.isPresent()) {
            process.fchown(fd.getAsInt(), uid, group);
            if (!file.stat().mode().equals(mode)) {
              process.fchmod(fd.getAsInt(), mode);
            }
          } else {
            PathName path = file.pathFrom(top.file()).orElseThrow();
            process.lchown(path, uid, group);
            if (!file.stat().mode().equals(mode)) {
              process.chmod(path, mode);
            }
          }
        });
  }

  /** Makes the change that the real kernel asks for when a user who is not root alters a file. */
  void dropSetId(Node node) throws ErrnoException {
    int mode = node.file().stat().mode().bits();
    Mode kept = Mode.of(mode & ~((mode & 0010) == 0 ? 04000 : 06000));
    if (kept.bits() != mode && node.type == FileType.REGULAR) {
      unfailing(() -> chmod(node, kept));
    }
  }

  void chmod(Node node, Mode mode) throws ErrnoException {
    change(node, path -> process.chmod(path, mode), fd -> process.fchmod(fd, mode));
  }

  interface Change<A> {
    void make(A file) throws ErrnoException;
  }

  /** As {@link #on}, for a call without a result. */
  void change(Node node, Change<PathName> byPath, Change<Integer> byDescriptor)
      throws ErrnoException {
    if (isOnlyOpen(node)) {
      byDescriptor.make(node.handles.get(0).fd);
    } else {
      byPath.make(path(node));
    }
  }

  private boolean isOnlyOpen(Node node) {
    return !node.handles.isEmpty() && findPath(node).isEmpty();
  }
}
