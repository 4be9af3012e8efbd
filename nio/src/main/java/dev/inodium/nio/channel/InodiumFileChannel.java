package dev.inodium.nio.channel;

import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_SET;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.internal.RuntimeNotes.Deed;
import dev.inodium.nio.jdk.Quirks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.FileLockInterruptionException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A file channel. {@link SegmentChannel} extends it. */
class InodiumFileChannel extends FileChannel {
  final OpenFile file;

  InodiumFileChannel(OpenFile file) {
    this.file = file;
  }

  static FileChannel open(OpenFile file) {
    return Quirks.MAPS_SEGMENTS ? SegmentChannel.of(file) : new InodiumFileChannel(file);
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return readable().read(into, OpenFile.AT_OFFSET);
  }

  @Override
  public int read(ByteBuffer into, long position) throws IOException {
    requireNonNull(into);
    requireNotNegative(position, "position");
    return readable().read(into, position);
  }

  @Override
  public long read(ByteBuffer[] into, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, into.length);
    return Vectors.scatter(readable(), Arrays.asList(into).subList(offset, offset + length));
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return writable().write(from, OpenFile.AT_OFFSET);
  }

  @Override
  public int write(ByteBuffer from, long position) throws IOException {
    requireNonNull(from);
    requireNotNegative(position, "position");
    return writable().write(from, position);
  }

  @Override
  public long write(ByteBuffer[] from, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, from.length);
    return Vectors.gather(writable(), Arrays.asList(from).subList(offset, offset + length));
  }

  @Override
  public long position() throws IOException {
    return file.position();
  }

  @Override
  public FileChannel position(long position) throws IOException {
    file.requireOpen();
    file.seek(requireNotNegative(position, "position"), SEEK_SET);
    return this;
  }

  @Override
  public long size() throws IOException {
    return file.size();
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    file.requireOpen();
    requireNotNegative(size, "size");
    long position = writable().seek(0, SEEK_CUR);
    file.shorten(size);
    if (position > size) {
      file.seek(size, SEEK_SET);
    }
    return this;
  }

  @Override
  public void force(boolean metadata) throws IOException {
    file.force(metadata);
  }

  @Override
  public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
    return Transfers.to(this, position, count, target);
  }

  @Override
  public long transferFrom(ReadableByteChannel source, long position, long count)
      throws IOException {
    return Transfers.from(this, source, position, count);
  }

  @Override
  public MappedByteBuffer map(MapMode mode, long position, long size) throws IOException {
    if (size > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("Size exceeds Integer.MAX_VALUE");
    }
    requireNonNull(mode, "Mode is null");
    file.requireOpen();
    requireNotNegative(position, "position");
    requireNotNegative(size, "size");
    if (position + size < 0) {
      throw new IllegalArgumentException("Position + size overflow");
    }
    if (mode != MapMode.READ_ONLY && mode != MapMode.READ_WRITE && mode != MapMode.PRIVATE) {
      throw new UnsupportedOperationException(mode + " needs non-volatile memory");
    }
    if (mode != MapMode.READ_ONLY) {
      file.requireWritable();
    }
    if (readable().size() < position + size) {
      if (!file.isWritable()) {
        throw new IOException("Channel not open for writing - cannot extend file to required size");
      }
      file.resize(position + size);
    }
    Deed.MAPS_A_FILE.noteFor(file.process);
    return file.opener.mappings().map(file, mode, position, (int) size);
  }

  @Override
  public FileLock lock(long position, long size, boolean shared) throws IOException {
    RecordLock lock = reserve(position, size, shared);
    try {
      return lock.await();
    } catch (ClosedByInterruptException e) {
      throw new FileLockInterruptionException();
    }
  }

  @Override
  public @Nullable FileLock tryLock(long position, long size, boolean shared) throws IOException {
    return reserve(position, size, shared).attempt();
  }

  private RecordLock reserve(long position, long size, boolean shared) throws IOException {
    return new RecordLock(this, shared ? readable() : writable(), position, size, shared).reserve();
  }

  @Override
  protected void implCloseChannel() throws IOException {
    file.close();
  }

  OpenFile readable() throws ClosedChannelException {
    file.requireOpen();
    file.requireReadable();
    return file;
  }

  OpenFile writable() throws ClosedChannelException {
    file.requireOpen();
    file.requireWritable();
    return file;
  }

  static long requireNotNegative(long value, String what) {
    if (value < 0) {
      throw new IllegalArgumentException("Negative " + what);
    }
    return value;
  }
}
