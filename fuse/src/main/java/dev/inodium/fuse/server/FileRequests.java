package dev.inodium.fuse.server;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NOATIME;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_TMPFILE;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_DATA;
import static dev.inodium.vfs.Whence.SEEK_HOLE;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.fuse.protocol.Opcode;
import dev.inodium.fuse.protocol.Request;
import dev.inodium.kernel.internal.MappingTable;
import dev.inodium.kernel.tools.runtime.FileRef;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.util.OptionalInt;

/** The requests that open files and directories, and those on what is open. */
final class FileRequests {
  private static final int OPEN_DROPS_SET_ID = 1;
  private static final int WRITE_IS_OF_MAPPED_PAGES = 1;
  private static final int WRITE_DROPS_SET_ID = 4;

  /** The real kernel sees to the other flags: it appends by offset, and syncs by a request. */
  private static final OpenFlags PASSED_ON =
      O_WRONLY.or(O_RDWR).or(O_TRUNC).or(O_EXCL).or(O_NOATIME);

  private final Export export;
  private final UnixProcess process;
  private final Observations seen;

  FileRequests(Export export, Observations seen) {
    this.export = export;
    this.process = export.process;
    this.seen = seen;
  }

  void open(Request request, ByteBuffer out) throws ErrnoException {
    Node node = export.node(request.node());
    OpenFlags flags = new OpenFlags(request.int32()).and(PASSED_ON).without(O_EXCL);
    if (flags.has(O_TRUNC)) {
      seen.beforeChange(request);
    }
    int fd =
        export.on(node, path -> process.open(path, flags, Mode.of(0)), open -> reopen(node, flags));
    if ((request.int32() & OPEN_DROPS_SET_ID) != 0) {
      export.dropSetId(node);
    }
    export.putHandle(node, fd, out);
  }

  /** Through {@code /proc/self/fd}, a program can open a file that has no name. */
  private int reopen(Node node, OpenFlags flags) throws ErrnoException {
    for (Handle handle : node.handles) {
      OpenFlags has = export.kernel.shield().around(() -> process.fcntlGetFl(handle.fd));
      if ((has.readable() || !flags.readable())
          && (has.writable() || !(flags.writable() || flags.has(O_TRUNC)))) {
        if (flags.has(O_TRUNC)) {
          process.ftruncate(handle.fd, 0);
        }
        return export.kernel.shield().around(() -> process.dup(handle.fd));
      }
    }
    throw EACCES.because("a removed file can be opened again only as it is open already");
  }

  void create(Request request, ByteBuffer out) throws ErrnoException {
    Node directory = export.node(request.node());
    OpenFlags flags = new OpenFlags(request.int32()).and(PASSED_ON);
    Mode mode = Mode.of(request.int32() & 07777);
    Bytes name = request.skip(8).name();
    int fd =
        request.opcode() == Opcode.TMPFILE
            ? process.open(
                export.path(directory), flags.without(O_WRONLY).or(O_RDWR).or(O_TMPFILE), mode)
            : process.open(export.path(directory, name), flags.or(O_CREAT), mode);
    FileRef file = FileRef.ofDescriptor(export.kernel, process.pid(), fd);
    export.handOver(request, directory, file, OptionalInt.of(fd));
    export.putHandle(export.putEntry(file, out), fd, out);
  }

  void opendir(Request request, ByteBuffer out) throws ErrnoException {
    Node node = export.node(request.node());
    export.putHandle(
        node,
        export.on(
            node,
            path -> process.open(path, O_DIRECTORY, Mode.of(0)),
            open -> reopen(node, O_RDONLY)),
        out);
  }

  void read(Request request, ByteBuffer out) throws ErrnoException {
    Handle handle = export.handle(request.int64());
    long offset = request.int64();
    process.pread(handle.fd, out.limit(out.position() + request.int32()), offset);
  }

  void write(Request request, ByteBuffer out) throws ErrnoException {
    Handle handle = export.handle(request.int64());
    long offset = request.int64();
    int how = request.skip(4).int32();
    OpenFlags flags = new OpenFlags(request.skip(8).int32());
    if ((how & WRITE_IS_OF_MAPPED_PAGES) != 0) {
      seen.noteStores();
    }
    if ((how & WRITE_DROPS_SET_ID) != 0) {
      export.dropSetId(handle.node);
    }
    int count = process.pwrite(handle.fd, request.skip(4).body(), offset);
    if (flags.has(O_DSYNC) && (how & WRITE_IS_OF_MAPPED_PAGES) == 0) {
      MappingTable.Extent before = handle.awaitingSync;
      long from = before == null ? offset : Math.min(offset, before.offset());
      long to =
          before == null
              ? offset + count
              : Math.max(offset + count, before.offset() + before.count());
      handle.awaitingSync = new MappingTable.Extent(from, to - from);
    }
    out.putInt(count).putInt(0);
  }

  void fsync(Request request) throws ErrnoException {
    Handle handle = export.handle(request.int64());
    boolean dataOnly = (request.int32() & 1) != 0;
    MappingTable.Extent written = handle.awaitingSync;
    handle.awaitingSync = null;
    // The sync that ends a synchronous write promises nothing about the file's other bytes.
    if (written != null) {
      export.kernel.mappings().syncPart(process, handle.fd, written, dataOnly);
    } else if (dataOnly) {
      process.fdatasync(handle.fd);
    } else {
      process.fsync(handle.fd);
    }
  }

  void fallocate(Request request) throws ErrnoException {
    Handle handle = export.handle(request.int64());
    long offset = request.int64();
    long length = request.int64();
    process.fallocate(handle.fd, new FallocateFlags(request.int32()), offset, length);
  }

  /** The real kernel asks only for SEEK_DATA and SEEK_HOLE. */
  void lseek(Request request, ByteBuffer out) throws ErrnoException {
    Handle handle = export.handle(request.int64());
    long offset = request.int64();
    out.putLong(
        process.lseek(
            handle.fd, offset, request.int32() == SEEK_DATA.number() ? SEEK_DATA : SEEK_HOLE));
  }

  /** Comes at each close by the program, while the file may stay open under another descriptor. */
  void flush(Request request) throws ErrnoException {
    if (export.caching == Caching.FOR_FAULTS) {
      Handle handle = export.handle(request.int64());
      process.close(export.kernel.shield().around(() -> process.dup(handle.fd)));
    }
  }

  void readdir(Request request, ByteBuffer out) throws ErrnoException {
    Handle handle = export.handle(request.int64());
    long position = request.int64();
    int end = out.position() + request.int32();
    if (position != handle.position) {
      export.unfailing(() -> process.lseek(handle.fd, position, SEEK_SET));
      handle.position = position;
    }
    long device = handle.node.file().stat().dev();
    // An entry takes at most four thirds as much room here as in the call.
    for (DirEntry entry : process.getdents(handle.fd, (end - out.position()) / 4 * 3)) {
      out.putLong(export.inodeNumber(device, entry.ino())).putLong(entry.next());
      out.putInt(entry.name().length()).putInt(entry.type().bits() >> 12);
      out.put(entry.name().asBuffer()).put(new byte[-entry.name().length() & 7]);
      handle.position = entry.next();
    }
  }
}
