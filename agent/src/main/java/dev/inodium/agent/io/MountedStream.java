package dev.inodium.agent.io;

import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_END;
import static java.util.Objects.requireNonNull;

import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.route.Route;
import dev.inodium.nio.channel.StreamFile;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Whence;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.SyncFailedException;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * The open file behind a {@link FileDescriptor} in a mount. It takes the place of the descriptor's
 * first stream, so that finding it needs no table. The descriptor's number stays -1, so native code
 * that is given it fails.
 */
public final class MountedStream implements Closeable {
  private static final VarHandle OWNER = Jdk.field(FileDescriptor.class, "parent", Closeable.class);

  /** Unused on Unix, but any value other than -1 makes the descriptor valid. */
  private static final VarHandle HANDLE = Jdk.field(FileDescriptor.class, "handle", long.class);

  private final StreamFile file;
  private final Closeable stream;

  private MountedStream(StreamFile file, Closeable stream) {
    this.file = file;
    this.stream = stream;
  }

  static @Nullable MountedStream of(@Nullable FileDescriptor descriptor) {
    return descriptor != null && (Closeable) OWNER.get(descriptor) instanceof MountedStream ours
        ? ours
        : null;
  }

  static void open(Closeable stream, String path, Route route, OpenFlags flags) throws IOException {
    StreamFile file;
    try {
      file = requireNonNull(route.mount()).view().opener().stream(route.inKernel(), flags);
    } catch (ErrnoException e) {
      throw notFound(path, e.errno().message());
    }
    if (!flags.writable()) {
      refuseDirectory(file, path);
    }
    file.closeWithFileSystem(file::close);
    FileDescriptor descriptor = StreamHooks.descriptorOf(stream);
    OWNER.set(descriptor, (Closeable) new MountedStream(file, stream));
    HANDLE.set(descriptor, 0L);
  }

  private static void refuseDirectory(StreamFile file, String path) throws FileNotFoundException {
    String refusal;
    try {
      if (file.status().type() != FileType.DIRECTORY) {
        return;
      }
      refusal = EISDIR.message();
    } catch (IOException e) {
      refusal = e.getMessage();
    }
    FileNotFoundException failure = notFound(path, refusal);
    try {
      file.close();
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
    throw failure;
  }

  private static FileNotFoundException notFound(String path, @Nullable String reason) {
    return new FileNotFoundException(path + " (" + reason + ")");
  }

  static IOException closed() {
    return new IOException("Stream Closed");
  }

  int read(byte[] into, int offset, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(into, offset, length);
    try {
      return length == 0 ? 0 : file.read(buffer);
    } catch (ClosedChannelException e) {
      throw closed();
    }
  }

  void write(byte[] from, int offset, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(from, offset, length);
    try {
      while (buffer.hasRemaining()) {
        file.write(buffer);
      }
    } catch (ClosedChannelException e) {
      throw closed();
    }
  }

  long seek(long offset, Whence whence) throws IOException {
    try {
      return file.seek(offset, whence);
    } catch (ClosedChannelException e) {
      throw closed();
    }
  }

  Stat status() throws IOException {
    try {
      return file.status();
    } catch (ClosedChannelException e) {
      throw closed();
    }
  }

  void setLength(long length) throws IOException {
    long position = seek(0, SEEK_CUR);
    file.resize(length);
    if (position > length) {
      seek(0, SEEK_END);
    }
  }

  int available() throws IOException {
    Stat status = status();
    return status.type() != FileType.REGULAR
        ? 0
        : (int) Math.max(0, Math.min(Integer.MAX_VALUE, status.size() - seek(0, SEEK_CUR)));
  }

  boolean isRegular() throws IOException {
    try {
      return file.status().type() == FileType.REGULAR;
    } catch (ClosedChannelException e) {
      // Here alone the JDK does not check first.
      throw new IOException(EBADF.message());
    }
  }

  void sync() throws SyncFailedException {
    try {
      file.sync();
    } catch (IOException e) {
      throw DiskNatives.syncFailed();
    }
  }

  FileChannel channel(boolean readable, boolean writable) {
    return file.channel(readable, writable, stream);
  }

  void release(FileDescriptor descriptor) throws IOException {
    HANDLE.set(descriptor, -1L);
    file.close();
  }

  /** The descriptor closes all its streams when one is closed. */
  @Override
  public void close() throws IOException {
    stream.close();
  }
}
