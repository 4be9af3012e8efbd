package dev.inodium.fuse.server;

import static dev.inodium.vfs.AtFlags.AT_EMPTY_PATH;
import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.ENOMEM;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.fuse.protocol.Opcode;
import dev.inodium.fuse.protocol.Replies;
import dev.inodium.fuse.protocol.Request;
import dev.inodium.kernel.tools.runtime.FileRef;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The requests that find, add and remove names. */
final class NameRequests {
  /** A lookup that failed. */
  private record Failed(int pid, long directory, Bytes name, ErrnoException failure) {}

  private final Export export;
  private final UnixProcess process;
  private @Nullable Failed lastFailed;

  NameRequests(Export export) {
    this.export = export;
    this.process = export.process;
  }

  void lookup(Request request, ByteBuffer out) throws ErrnoException {
    Node directory = export.node(request.node());
    Bytes name = request.name();
    Failed failed = lastFailed;
    // When a name that it knows fails, the real kernel asks once more, which would hide a fault.
    if (failed != null
        && failed.pid == request.pid()
        && failed.directory == directory.id
        && failed.name.equals(name)) {
      lastFailed = null;
      throw failed.failure;
    }
    try {
      if (process.statIfExists(export.path(directory, name), AT_SYMLINK_NOFOLLOW).isEmpty()) {
        Replies.noEntry(out, export.caching.secondsForName());
      } else {
        export.putEntry(directory, name, out);
      }
    } catch (ErrnoException e) {
      boolean isKnown = directory.file().child(name).filter(export::knows).isPresent();
      lastFailed =
          isKnown && e.errno() != ENOMEM && e.errno() != EINTR
              ? new Failed(request.pid(), directory.id, name, e)
              : null;
      throw e;
    }
  }

  void readlink(Request request, ByteBuffer out) throws ErrnoException {
    out.put(process.readlink(export.path(export.node(request.node()))).asBuffer());
  }

  void symlink(Request request, ByteBuffer out) throws ErrnoException {
    Bytes name = request.name();
    PathName target = PathName.of(request.name());
    create(request, name, out, path -> process.symlink(target, path));
  }

  void mknod(Request request, ByteBuffer out) throws ErrnoException {
    Mode mode = Mode.of(request.int32());
    DeviceNumber device = Replies.deviceOf(request.int32());
    create(
        request,
        request.skip(8).name(),
        out,
        path -> process.mknod(path, mode, device.major(), device.minor()));
  }

  void mkdir(Request request, ByteBuffer out) throws ErrnoException {
    Mode mode = Mode.of(request.int32() & 07777);
    create(request, request.skip(4).name(), out, path -> process.mkdir(path, mode));
  }

  private void create(Request request, Bytes name, ByteBuffer out, Export.Change<PathName> call)
      throws ErrnoException {
    Node directory = export.node(request.node());
    call.make(export.path(directory, name));
    FileRef made = Export.child(directory, name);
    export.handOver(request, directory, made, OptionalInt.empty());
    export.putEntry(made, out);
  }

  void link(Request request, ByteBuffer out) throws ErrnoException {
    Node file = export.node(request.int64());
    Node directory = export.node(request.node());
    Bytes name = request.name();
    PathName newPath = export.path(directory, name);
    export.change(
        file,
        path -> process.link(path, newPath),
        fd -> process.linkat(fd, PathName.EMPTY, AT_FDCWD, newPath, AT_EMPTY_PATH));
    export.putEntry(directory, name, out);
  }

  void unlink(Request request) throws ErrnoException {
    process.unlink(export.path(export.node(request.node()), request.name()));
  }

  void rmdir(Request request) throws ErrnoException {
    process.rmdir(export.path(export.node(request.node()), request.name()));
  }

  void rename(Request request) throws ErrnoException {
    Node newDirectory = export.node(request.int64());
    int flags = request.opcode() == Opcode.RENAME2 ? (int) request.int64() : 0;
    PathName from = export.path(export.node(request.node()), request.name());
    PathName to = export.path(newDirectory, request.name());
    if (flags == 0) {
      process.rename(from, to);
    } else {
      process.renameat2(AT_FDCWD, from, AT_FDCWD, to, new RenameFlags(flags));
    }
  }
}
