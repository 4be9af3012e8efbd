package dev.inodium.nio.channel;

import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Whence;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;

/**
 * An open file as {@code java.io} uses one. An interrupt does not disturb its calls, and channels
 * can share its descriptor. Calls on a closed one throw {@link ClosedChannelException}.
 */
public final class StreamFile {
  private final OpenFile file;

  StreamFile(OpenFile file) {
    this.file = file;
  }

  /** Has the owner closed when the file system is. */
  public void closeWithFileSystem(Closeable owner) throws IOException {
    file.descriptor.ownedBy(owner);
  }

  public boolean isOpen() {
    return file.descriptor.isOpen();
  }

  /** One read(2). Returns -1 at the end of the file. */
  public int read(ByteBuffer into) throws IOException {
    return file.read(into, OpenFile.AT_OFFSET);
  }

  /** One write(2), which may be short. */
  public int write(ByteBuffer from) throws IOException {
    return file.write(from, OpenFile.AT_OFFSET);
  }

  public long seek(long offset, Whence whence) throws IOException {
    return file.seek(offset, whence);
  }

  public Stat status() throws IOException {
    return file.status();
  }

  public void resize(long size) throws IOException {
    file.resize(size);
  }

  public void sync() throws IOException {
    file.force(true);
  }

  /** A channel on the same descriptor. Closing it closes {@code stream}, which closes this. */
  public FileChannel channel(boolean readable, boolean writable, Closeable stream) {
    OpenFile shared = file.sharedWith(stream, readable, writable);
    FileChannel channel = InodiumFileChannel.open(shared);
    shared.closeOnInterrupt(channel);
    return channel;
  }

  public void close() throws IOException {
    file.close();
  }
}
