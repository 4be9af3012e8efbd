package dev.inodium.nio.channel;

import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_CUR;

import dev.inodium.kernel.internal.GuardedTransfers;
import dev.inodium.nio.attribute.FileKey;
import dev.inodium.nio.descriptor.Descriptor;
import dev.inodium.nio.jdk.Callers;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.jdk.Unobserved;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.Whence;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What channels and streams have in common: calls on one descriptor, with the JDK's rules for
 * errors, interrupts and closing.
 */
final class OpenFile implements BooleanSupplier {
  /** Given in place of a position, means the descriptor's own offset. */
  static final long AT_OFFSET = GuardedTransfers.AT_OFFSET;

  private static final int BLOCK = 4096;

  interface Calls {
    long make() throws IOException;
  }

  interface Query<T> {
    T make() throws IOException;
  }

  final Opener opener;
  final Descriptor descriptor;
  final UnixProcess process;
  final int fd;
  private final OpenFlags flags;

  /** Differs from {@link #flags} for a stream that was made from the descriptor of another. */
  private OpenFlags openedWith;

  private @Nullable Closeable interruptible;
  private volatile @Nullable FileKey key;

  /** The {@code java.io} stream whose descriptor this shares. */
  private final @Nullable Closeable stream;

  /** The {@link Mappings#version} at which this file was last found to have no mapping. */
  private volatile int unmappedAt = -1;

  OpenFile(Opener opener, Descriptor descriptor, OpenFlags flags, @Nullable Closeable stream) {
    this.stream = stream;
    this.opener = opener;
    this.descriptor = descriptor;
    this.process = descriptor.process();
    this.fd = descriptor.number();
    this.flags = flags;
    this.openedWith = flags;
  }

  /** For the channel of a stream, whose rights are those of the stream's class. */
  OpenFile sharedWith(Closeable owner, boolean readable, boolean writable) {
    OpenFlags access = !writable ? O_RDONLY : readable ? O_RDWR : O_WRONLY;
    OpenFile shared =
        new OpenFile(opener, descriptor, appends() ? access.or(O_APPEND) : access, owner);
    shared.openedWith = openedWith;
    return shared;
  }

  /** Whether the kernel would let a transfer read this file and write the other. */
  boolean mayCopyTo(OpenFile target) {
    return mayRead() && target.openedWith.writable();
  }

  boolean syncsWrites() {
    return openedWith.has(O_DSYNC);
  }

  boolean mayRead() {
    return openedWith.readable();
  }

  void closeOnInterrupt(Closeable channel) {
    interruptible = channel;
  }

  boolean isWritable() {
    return flags.writable();
  }

  boolean appends() {
    return flags.has(O_APPEND);
  }

  void requireOpen() throws ClosedChannelException {
    if (!descriptor.isOpen()) {
      throw new ClosedChannelException();
    }
  }

  void requireReadable() {
    if (!flags.readable()) {
      throw new NonReadableChannelException();
    }
  }

  void requireWritable() {
    if (!flags.writable()) {
      throw new NonWritableChannelException();
    }
  }

  /**
   * Makes the calls, again after EINTR. An interrupt closes a {@link FileChannel}, and does nothing
   * to the others.
   */
  long make(Calls calls) throws IOException {
    return make(calls, interruptible);
  }

  /** As {@link #make(Calls)}, for calls whose result is an object. */
  <T> T get(Query<T> query) throws IOException {
    List<T> result = new ArrayList<>(1);
    make(
        () -> {
          result.add(query.make());
          return 0;
        });
    return result.get(0);
  }

  long makeUninterruptibly(Calls calls) throws IOException {
    return make(calls, null);
  }

  private long make(Calls calls, @Nullable Closeable closedByInterrupt) throws IOException {
    if (!descriptor.enter()) {
      throw new ClosedChannelException();
    }
    boolean interrupted = false;
    try {
      while (true) {
        if (closedByInterrupt != null
            && Thread.currentThread().isInterrupted()
            && !Callers.isReadAllBytes()) {
          closedByInterrupt.close();
          throw new ClosedByInterruptException();
        }
        try {
          return calls.make();
        } catch (ErrnoException e) {
          if (!descriptor.isOpen()) {
            throw new AsynchronousCloseException();
          }
          if (e.errno() != EINTR) {
            throw Errors.plain(e);
          }
          if (closedByInterrupt == null || Callers.isReadAllBytes()) {
            interrupted |= Thread.interrupted();
          }
        }
      }
    } finally {
      descriptor.leave();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Returns -1 at the end of the file. */
  int read(ByteBuffer into, long position) throws IOException {
    GuardedTransfers kernel = opener.transfers();
    if (kernel != null && isPlain(into) && !into.isReadOnly()) {
      try {
        int count = kernel.readIf(this, fd, into, position);
        if (count != GuardedTransfers.DECLINED) {
          return count == 0 ? -1 : count;
        }
      } catch (ErrnoException e) {
        throw Errors.plain(e);
      }
    }
    return (int) make(() -> readOnce(into, position));
  }

  int write(ByteBuffer from, long position) throws IOException {
    GuardedTransfers kernel = opener.transfers();
    if (kernel != null && isPlain(from)) {
      try {
        int count = kernel.writeIf(this, fd, from, position);
        if (count != GuardedTransfers.DECLINED) {
          return count;
        }
      } catch (ErrnoException e) {
        throw Errors.plain(e);
      }
    }
    return (int) make(() -> writeOnce(from, position));
  }

  /**
   * Whether a transfer is one call and nothing more, and so need not mark the descriptor in use.
   */
  private boolean isPlain(ByteBuffer buffer) {
    return buffer.hasRemaining()
        && !flags.has(O_DIRECT)
        && !Thread.currentThread().isInterrupted()
        && isKnownUnmapped();
  }

  private boolean isKnownUnmapped() {
    Mappings mappings = opener.activeMappings();
    return mappings == null || mappings.version() == unmappedAt;
  }

  /** The kernel's mappings if this file has any, and else null. */
  private @Nullable Mappings mappings() throws ErrnoException {
    if (isKnownUnmapped()) {
      return null;
    }
    Mappings mappings = opener.mappings();
    int version = mappings.version();
    if (mappings.has(key())) {
      return mappings;
    }
    unmappedAt = version;
    return null;
  }

  /** The guard of a plain transfer. */
  @Override
  public boolean getAsBoolean() {
    return descriptor.isOpen();
  }

  private int readOnce(ByteBuffer into, long position) throws IOException {
    requireAligned(into, position);
    if (into.isReadOnly()) {
      throw new IllegalArgumentException("Read-only buffer");
    }
    if (!into.hasRemaining()) {
      return 0;
    }
    Mappings mappings = mappings();
    if (mappings != null) {
      mappings.writeBack(
          process, key(), position == AT_OFFSET ? offset() : position, into.remaining());
    }
    try {
      int count =
          position == AT_OFFSET ? process.read(fd, into) : process.pread(fd, into, position);
      return count == 0 ? -1 : count;
    } catch (ErrnoException e) {
      return nothingIfUnavailable(e);
    }
  }

  private int writeOnce(ByteBuffer from, long position) throws IOException {
    requireAligned(from, position);
    if (!from.hasRemaining()) {
      return 0;
    }
    Mappings mappings = mappings();
    if (mappings == null) {
      return put(from, position);
    }
    long start =
        flags.has(O_APPEND)
            ? process.fstat(fd).size()
            : position == AT_OFFSET ? process.lseek(fd, 0, SEEK_CUR) : position;
    mappings.writeBack(process, key(), start, from.remaining());
    int count = put(from, position);
    mappings.written(key(), start, from.slice(from.position() - count, count));
    return count;
  }

  /** The program did not ask for it, so no interceptor sees the call. */
  private long offset() throws ErrnoException {
    return Unobserved.of(process).lseek(fd, 0, SEEK_CUR);
  }

  private int put(ByteBuffer from, long position) throws ErrnoException {
    try {
      return position == AT_OFFSET ? process.write(fd, from) : process.pwrite(fd, from, position);
    } catch (ErrnoException e) {
      return nothingIfUnavailable(e);
    }
  }

  private static int nothingIfUnavailable(ErrnoException failure) throws ErrnoException {
    if (failure.errno() != EAGAIN) {
      throw failure;
    }
    return 0;
  }

  void requireAligned(ByteBuffer buffer, long position) throws IOException {
    if (flags.has(O_DIRECT)) {
      requireWholeBlocks("Channel position", position == AT_OFFSET ? positionOnce() : position);
      if (buffer.isDirect() && buffer.alignmentOffset(buffer.position(), BLOCK) != 0) {
        throw misaligned("Current location of the bytebuffer", buffer.position());
      }
      requireWholeBlocks("Number of remaining bytes", buffer.remaining());
    }
  }

  private static void requireWholeBlocks(String what, long value) throws IOException {
    if (value % BLOCK != 0) {
      throw misaligned(what, value);
    }
  }

  private static IOException misaligned(String what, long value) {
    return new IOException(
        what + " (" + value + ") is not a multiple of the block size (" + BLOCK + ")");
  }

  long size() throws IOException {
    return make(() -> process.fstat(fd).size());
  }

  Stat status() throws IOException {
    return get(() -> process.fstat(fd));
  }

  long position() throws IOException {
    return make(this::positionOnce);
  }

  private long positionOnce() throws ErrnoException {
    return flags.has(O_APPEND) ? process.fstat(fd).size() : process.lseek(fd, 0, SEEK_CUR);
  }

  long seek(long offset, Whence whence) throws IOException {
    return make(() -> process.lseek(fd, offset, whence));
  }

  /** Cuts the file, but never extends it. */
  void shorten(long size) throws IOException {
    if (size < size()) {
      resize(size);
    }
  }

  void resize(long size) throws IOException {
    make(
        () -> {
          process.ftruncate(fd, size);
          noteSize(size);
          return 0;
        });
  }

  /** Tells the file's mappings that it was cut. */
  void noteSize(long size) throws ErrnoException {
    Mappings mappings = opener.activeMappings();
    if (mappings != null) {
      mappings.truncated(key(), size);
    }
  }

  void force(boolean metadata) throws IOException {
    make(
        () -> {
          writeBackMappings();
          if (metadata) {
            process.fsync(fd);
          } else {
            process.fdatasync(fd);
          }
          return 0;
        });
  }

  void writeBackMappings() throws ErrnoException {
    Mappings mappings = mappings();
    if (mappings != null) {
      mappings.writeBack(process, key(), 0, Long.MAX_VALUE);
    }
  }

  FileKey key() throws ErrnoException {
    FileKey known = key;
    if (known == null) {
      known = FileKey.of(process, Restart.get(() -> process.fstat(fd)));
      key = known;
    }
    return known;
  }

  void close() throws IOException {
    FileKey known = key;
    try {
      if (known != null && descriptor.isOpen()) {
        opener.locks().forgetAll(known, this);
        // Closing a mapped channel does not fail for this; the next read or force reports it.
        Restart.attempt(this::writeBackMappings);
      }
      if (stream != null) {
        stream.close();
      }
      descriptor.close();
    } catch (ErrnoException e) {
      throw Errors.plain(e);
    }
  }
}
