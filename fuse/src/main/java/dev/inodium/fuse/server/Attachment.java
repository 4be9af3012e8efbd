package dev.inodium.fuse.server;

import static dev.inodium.vfs.Errno.EIO;
import static dev.inodium.vfs.Errno.ESTALE;

import dev.inodium.fuse.protocol.Request;
import dev.inodium.vfs.ErrnoException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The files of one process, for as long as a server shows them. */
public final class Attachment implements AutoCloseable {
  final Export export;

  private final Observations seen = new Observations();
  private final NameRequests names;
  private final FileRequests files;
  private final StatusRequests status;
  private @Nullable Throwable failure;
  private boolean isClosed;

  Attachment(Export export) {
    this.export = export;
    this.names = new NameRequests(export);
    this.files = new FileRequests(export, seen);
    this.status = new StatusRequests(export);
  }

  public Observations observations() {
    return seen;
  }

  /** Puts the body of the reply in the buffer. */
  synchronized void serve(Request request, ByteBuffer out) throws ErrnoException {
    if (isClosed) {
      throw ESTALE.because("the run is over");
    }
    try {
      if (request.opcode().changes()) {
        seen.beforeChange(request);
      }
      dispatch(request, out);
    } catch (RuntimeException | Error e) {
      // The program must get an answer, or it would wait for ever.
      failure = failure == null ? e : failure;
      throw EIO.because("the server failed");
    }
  }

  private void dispatch(Request request, ByteBuffer out) throws ErrnoException {
    switch (request.opcode()) {
      case LOOKUP -> names.lookup(request, out);
      case READLINK -> names.readlink(request, out);
      case SYMLINK -> names.symlink(request, out);
      case MKNOD -> names.mknod(request, out);
      case MKDIR -> names.mkdir(request, out);
      case LINK -> names.link(request, out);
      case UNLINK -> names.unlink(request);
      case RMDIR -> names.rmdir(request);
      case RENAME, RENAME2 -> names.rename(request);
      case OPEN -> files.open(request, out);
      case CREATE, TMPFILE -> files.create(request, out);
      case OPENDIR -> files.opendir(request, out);
      case READ -> files.read(request, out);
      case READDIR -> files.readdir(request, out);
      case WRITE -> files.write(request, out);
      case FSYNC, FSYNCDIR -> files.fsync(request);
      case FALLOCATE -> files.fallocate(request);
      case LSEEK -> files.lseek(request, out);
      case FLUSH -> files.flush(request);
      case RELEASE, RELEASEDIR -> export.release(export.handle(request.int64()));
      case SYNCFS -> export.process.sync();
      case GETATTR -> status.getattr(request, out);
      case SETATTR -> status.setattr(request, out);
      case STATFS -> status.statfs(out);
      case GETXATTR -> status.getxattr(request, out);
      case LISTXATTR -> status.listxattr(request, out);
      case SETXATTR -> status.setxattr(request);
      case REMOVEXATTR -> status.removexattr(request);
      default ->
          throw new IllegalStateException("the server answers " + request.opcode() + " itself");
    }
  }

  synchronized void forget(long node, long count) {
    export.forget(node, count);
  }

  /**
   * Closes what the programs have open. Their further calls fail with ESTALE.
   *
   * @throws IllegalStateException if a request could not be served, so that its program got EIO
   */
  @Override
  public synchronized void close() {
    if (isClosed) {
      return;
    }
    isClosed = true;
    try {
      export.unfailing(export.process::exit);
    } catch (ErrnoException e) {
      // ESRCH: the kernel has been closed first.
    }
    if (failure instanceof OutOfMemoryError exhausted) {
      throw exhausted;
    }
    if (failure != null) {
      throw new IllegalStateException("the FUSE server failed: " + failure, failure);
    }
  }
}
