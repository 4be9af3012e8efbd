package dev.inodium.fuse.server;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.ENODATA;
import static dev.inodium.vfs.Errno.EOPNOTSUPP;
import static dev.inodium.vfs.Errno.ERANGE;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.fuse.protocol.Replies;
import dev.inodium.fuse.protocol.Request;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.XattrFlags;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** The requests that read and set the status and the extended attributes of a file. */
final class StatusRequests {
  // What a SETATTR sets.
  private static final int MODE = 1;
  private static final int UID = 1 << 1;
  private static final int GID = 1 << 2;
  private static final int SIZE = 1 << 3;
  private static final int ATIME = 1 << 4;
  private static final int MTIME = 1 << 5;
  private static final int THROUGH_HANDLE = 1 << 6;
  private static final int ATIME_NOW = 1 << 7;
  private static final int MTIME_NOW = 1 << 8;
  private static final int DROPS_SET_ID = 1 << 11;

  private static final Bytes CAPABILITIES = Bytes.of("security.capability");

  private final Export export;
  private final UnixProcess process;

  StatusRequests(Export export) {
    this.export = export;
    this.process = export.process;
  }

  void getattr(Request request, ByteBuffer out) throws ErrnoException {
    Node node = export.node(request.node());
    // The call is for traces and faults. A directory's status is asked for at every step of a path.
    if (node.type != FileType.DIRECTORY
        && (!node.handles.isEmpty() || export.findPath(node).isPresent())) {
      export.on(node, process::lstat, process::fstat);
    }
    putStatus(node, out);
  }

  private void putStatus(Node node, ByteBuffer out) {
    Replies.validity(out, export.caching.secondsForStatus(node.type));
    export.putAttributes(node, out);
  }

  void setattr(Request request, ByteBuffer out) throws ErrnoException {
    Node node = export.node(request.node());
    int valid = request.int32();
    long handle = request.skip(4).int64();
    long size = request.int64();
    long atime = request.skip(8).int64();
    long mtime = request.int64();
    Times times =
        new Times(
            time(valid, ATIME, ATIME_NOW, atime, request.skip(8).int32()),
            time(valid, MTIME, MTIME_NOW, mtime, request.int32()));
    Mode mode = Mode.of(request.skip(4).int32() & 07777);
    int uid = export.owners().uid(request.skip(4).int32());
    int gid = export.owners().gid(request.int32());

    if ((valid & (UID | GID)) != 0) {
      chown(
          node, (valid & UID) == 0 ? Ids.UNCHANGED : uid, (valid & GID) == 0 ? Ids.UNCHANGED : gid);
    } else if ((valid & ~DROPS_SET_ID) == 0) {
      // A chown that keeps both ids, or the notice before a write to a set-id file.
      export.unfailing(() -> chown(node, Ids.UNCHANGED, Ids.UNCHANGED));
    } else if ((valid & DROPS_SET_ID) != 0) {
      export.dropSetId(node);
    }
    if ((valid & MODE) != 0) {
      export.chmod(node, mode);
    }
    if ((valid & SIZE) != 0) {
      if ((valid & THROUGH_HANDLE) != 0) {
        process.ftruncate(export.handle(handle).fd, size);
      } else {
        export.change(
            node, path -> process.truncate(path, size), fd -> process.ftruncate(fd, size));
      }
    } else if ((valid & (ATIME | MTIME)) != 0) {
      export.change(
          node,
          path -> process.utimensat(AT_FDCWD, path, times, AT_SYMLINK_NOFOLLOW),
          fd -> process.futimens(fd, times));
    }
    putStatus(node, out);
  }

  private void chown(Node node, int uid, int gid) throws ErrnoException {
    export.change(node, path -> process.lchown(path, uid, gid), fd -> process.fchown(fd, uid, gid));
  }

  private static Timespec time(int valid, int given, int now, long seconds, int nanoseconds) {
    return (valid & given) == 0
        ? Timespec.UTIME_OMIT
        : (valid & now) != 0 ? Timespec.UTIME_NOW : new Timespec(seconds, nanoseconds);
  }

  void statfs(ByteBuffer out) throws ErrnoException {
    StatVfs space = process.statvfs(".");
    out.putLong(space.blocks()).putLong(space.bfree()).putLong(space.bfree());
    out.putLong(space.files()).putLong(space.ffree());
    out.putInt(space.bsize()).putInt(space.namemax()).putInt(space.bsize()).put(new byte[28]);
  }

  // The calls on extended attributes follow links, so a link has none.

  void getxattr(Request request, ByteBuffer out) throws ErrnoException {
    Node node = export.node(request.node());
    int room = request.int32();
    Bytes name = request.skip(4).name();
    // The real kernel asks for capabilities by itself, before it changes a file.
    if (node.type == FileType.SYMLINK
        || (name.equals(CAPABILITIES) && !node.file().hasXattr(name))) {
      throw ENODATA.because("there is no such attribute");
    }
    putSized(
        export.on(node, path -> process.getxattr(path, name), fd -> process.fgetxattr(fd, name)),
        room,
        out);
  }

  void listxattr(Request request, ByteBuffer out) throws ErrnoException {
    Node node = export.node(request.node());
    ByteArrayOutputStream list = new ByteArrayOutputStream();
    if (node.type != FileType.SYMLINK) {
      for (Bytes name : export.on(node, process::listxattr, process::flistxattr)) {
        if (request.uid() == 0 || !name.startsWith(Bytes.of("trusted."))) {
          list.writeBytes(name.toByteArray());
          list.write(0);
        }
      }
    }
    putSized(Bytes.copyOf(list.toByteArray()), request.int32(), out);
  }

  private static void putSized(Bytes value, int room, ByteBuffer out) throws ErrnoException {
    if (room == 0) {
      out.putInt(value.length()).putInt(0);
    } else if (room < value.length()) {
      throw ERANGE.because("the buffer is too small");
    } else {
      out.put(value.asBuffer());
    }
  }

  void setxattr(Request request) throws ErrnoException {
    Node node = noLink(request);
    int length = request.int32();
    XattrFlags flags = new XattrFlags(request.int32());
    Bytes name = request.name();
    Bytes value = request.bytes(length);
    export.change(
        node,
        path -> process.setxattr(path, name, value, flags),
        fd -> process.fsetxattr(fd, name, value, flags));
  }

  void removexattr(Request request) throws ErrnoException {
    Node node = noLink(request);
    Bytes name = request.name();
    export.change(
        node, path -> process.removexattr(path, name), fd -> process.fremovexattr(fd, name));
  }

  private Node noLink(Request request) throws ErrnoException {
    Node node = export.node(request.node());
    if (node.type == FileType.SYMLINK) {
      throw EOPNOTSUPP.because("a symbolic link has no extended attributes here");
    }
    return node;
  }
}
