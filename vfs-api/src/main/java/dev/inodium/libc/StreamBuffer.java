package dev.inodium.libc;

import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ESPIPE;
import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_END;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.Whence;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The state behind a stream: a descriptor, one buffer that serves both directions, and the flags.
 *
 * <p>The buffer is a window on the file. While reading, {@code next} to {@code end} is what has
 * been read ahead, and the kernel's offset stands at {@code end}. While writing, {@code dirty} to
 * {@code next} is what the kernel has not seen yet. Where the window lies decides when it is full,
 * so it is placed as glibc places it.
 */
final class StreamBuffer {
  /** A smaller buffer is not worth keeping transfers aligned to. */
  private static final int SMALLEST_BLOCK = 128;

  private static final long UNKNOWN = -1;

  final int fd;
  final OpenFlags flags;
  boolean eof;
  boolean error;

  /** Negative for bytes, positive for wide characters, and 0 until first used. */
  int orientation;

  /** Whether freopen kept the descriptor, which may then allow reads that a new one would not. */
  boolean keptDescriptor;

  /**
   * How many bytes the last {@link #write} took, also if it failed. As in glibc, those that a
   * failed flush lost count.
   */
  int taken;

  /** What fopen or freopen was given. */
  @Nullable PathName path;

  private final UnixProcess process;

  private final Runnable beforeInteractiveRead;
  private final Deque<Byte> pushedBack = new ArrayDeque<>(0);
  private Buffering buffering;
  private byte[] buffer = new byte[0];
  private boolean writing;
  private int next;
  private int end;
  private int dirty;

  /** Where a byte was last pushed back. glibc no longer counts what lies before as input. */
  private int start;

  /** The kernel's offset, if a seek has told it. */
  private long offset = UNKNOWN;

  StreamBuffer(
      UnixProcess process,
      int fd,
      OpenFlags flags,
      Buffering buffering,
      Runnable beforeInteractiveRead) {
    this.process = process;
    this.fd = fd;
    this.flags = flags;
    this.buffering = buffering;
    this.beforeInteractiveRead = beforeInteractiveRead;
  }

  /** What fork leaves in the child, unwritten output included. */
  StreamBuffer copy(UnixProcess child, Runnable beforeChildReads) {
    StreamBuffer copy = new StreamBuffer(child, fd, flags, buffering, beforeChildReads);
    copy.eof = eof;
    copy.error = error;
    copy.orientation = orientation;
    copy.keptDescriptor = keptDescriptor;
    copy.path = path;
    copy.pushedBack.addAll(pushedBack);
    copy.buffer = buffer.clone();
    copy.writing = writing;
    copy.next = next;
    copy.end = end;
    copy.dirty = dirty;
    copy.start = start;
    copy.offset = offset;
    return copy;
  }

  Buffering buffering() {
    return buffering;
  }

  void setBuffering(Buffering mode, int size) throws ErrnoException {
    if (mode == Buffering.NONE || size > 0) {
      sync();
      buffer = new byte[mode == Buffering.NONE ? 1 : size];
      emptyWindow();
    } else if (mode == Buffering.FULL) {
      buffering = mode;
      allocate();
    }
    buffering = mode;
  }

  /** The buffer comes with the first use, which is also when a terminal is noticed. */
  private void allocate() {
    if (buffer.length > 0) {
      return;
    }
    int size = buffering == Buffering.NONE ? 1 : Stdio.BUFSIZ;
    try {
      if (buffering != Buffering.NONE) {
        Stat stat = process.fstat(fd);
        size = stat.blksize() > 0 ? Math.min(size, stat.blksize()) : size;
        if (stat.type() == FileType.CHARACTER_DEVICE && process.isatty(fd)) {
          buffering = Buffering.LINE;
        }
      }
    } catch (ErrnoException e) {
      // The defaults do; the transfer that follows reports what is wrong.
    }
    buffer = new byte[size];
  }

  private void emptyWindow() {
    next = 0;
    end = 0;
    dirty = 0;
    start = 0;
  }

  private int wholeBlocks(int count) {
    return buffer.length < SMALLEST_BLOCK ? count : count - count % buffer.length;
  }

  void orientToBytes() {
    if (orientation > 0) {
      throw new IllegalStateException(
          "fwide made this stream wide, so it takes no byte functions until freopen");
    }
    orientation = -1;
  }

  private ErrnoException failed(ErrnoException cause) {
    error = true;
    return cause;
  }

  /** The next byte without taking it, or EOF. */
  int peek() throws ErrnoException {
    orientToBytes();
    if (!pushedBack.isEmpty()) {
      return pushedBack.element() & 0xff;
    }
    stopWriting();
    if (next == end && !eof) {
      requireReadable();
      allocate();
      if (buffering != Buffering.FULL) {
        beforeInteractiveRead.run();
      }
      emptyWindow();
      Bytes data = readFromKernel(buffer.length);
      data.asBuffer().get(buffer, 0, data.length());
      end = data.length();
      // At the end of the file, POSIX lets the program go on through the descriptor.
      offset = eof ? UNKNOWN : offset;
    }
    return next < end ? buffer[next] & 0xff : Stdio.EOF;
  }

  int get() throws ErrnoException {
    int c = peek();
    if (c != Stdio.EOF && pushedBack.poll() == null) {
      next++;
    }
    return c;
  }

  void unget(byte c) throws ErrnoException {
    stopWriting();
    if (pushedBack.isEmpty() && next > start && buffer[next - 1] == c) {
      next--;
    } else {
      pushedBack.push(c);
      start = next;
    }
    eof = false;
  }

  /** Adds up to {@code count} bytes. Whole blocks go past the buffer. */
  void read(ByteArrayOutputStream into, int count) throws ErrnoException {
    allocate();
    try {
      stopWriting();
    } catch (ErrnoException e) {
      // Output is stuck once another process has moved the offset. A read past the buffer drops it.
      if (!hasOutput() || count < buffer.length) {
        throw e;
      }
      writing = false;
      emptyWindow();
    }
    while (into.size() < count) {
      int wanted = count - into.size();
      if (!pushedBack.isEmpty()) {
        into.write(pushedBack.pop());
      } else if (next < end) {
        int held = Math.min(wanted, end - next);
        into.write(buffer, next, held);
        next += held;
      } else if (wanted < buffer.length) {
        if (peek() == Stdio.EOF) {
          return;
        }
      } else {
        emptyWindow();
        if (keptDescriptor) {
          requireReadable();
        }
        Bytes data = readFromKernel(wholeBlocks(Math.min(wanted, FileCalls.MAX_READ)));
        if (data.isEmpty()) {
          return;
        }
        into.writeBytes(data.toByteArray());
      }
    }
  }

  private void requireReadable() throws ErrnoException {
    if (!flags.readable()) {
      throw failed(EBADF.because("the stream is not open for reading").in("read"));
    }
  }

  private void requireWritable() throws ErrnoException {
    if (!flags.writable()) {
      throw failed(EBADF.because("the stream is not open for writing").in("write"));
    }
  }

  private Bytes readFromKernel(int count) throws ErrnoException {
    try {
      Bytes data = process.read(fd, count);
      eof |= data.isEmpty();
      offset = offset == UNKNOWN ? UNKNOWN : offset + data.length();
      return data;
    } catch (ErrnoException e) {
      throw failed(e);
    }
  }

  void put(byte c) throws ErrnoException {
    startWriting();
    if (next == buffer.length) {
      flush();
    }
    buffer[next++] = c;
    if (buffering == Buffering.NONE || (buffering == Buffering.LINE && c == '\n')) {
      flush();
    }
  }

  /**
   * Fills the buffer; if more is left, writes it out, then whole blocks directly, and keeps the
   * rest.
   */
  void write(Bytes data) throws ErrnoException {
    orientToBytes();
    int length = data.length();
    int room = writing && buffering != Buffering.NONE ? buffer.length - next : 0;
    int lines = 0;
    if (buffering == Buffering.LINE && room >= length) {
      lines = length;
      while (lines > 0 && data.byteAt(lines - 1) != '\n') {
        lines--;
      }
    }
    taken = lines > 0 ? lines : Math.min(room, length);
    data.asBuffer().get(buffer, next, taken);
    next += taken;
    if (taken == length && lines == 0) {
      return;
    }
    startWriting();
    flush();
    int direct = wholeBlocks(length - taken);
    if (direct > 0) {
      writeToKernel(data.slice(taken, taken + direct), count -> taken += count);
    }
    for (; taken < length; taken++) {
      put(data.byteAt(taken));
    }
  }

  void print(List<Printf.Piece> pieces) throws ErrnoException {
    orientToBytes();
    requireWritable();
    if (buffering == Buffering.NONE) {
      // Even without a buffer, one call makes one write.
      write(Printf.join(pieces));
      return;
    }
    for (Printf.Piece piece : pieces) {
      if (piece.byteByByte()) {
        for (byte c : piece.data().toByteArray()) {
          put(c);
        }
      } else {
        write(piece.data());
      }
    }
  }

  private void startWriting() throws ErrnoException {
    orientToBytes();
    if (writing) {
      return;
    }
    requireWritable();
    allocate();
    next = Math.max(0, next - pushedBack.size());
    pushedBack.clear();
    if (next == buffer.length) {
      emptyWindow();
    }
    dirty = next;
    writing = true;
  }

  private void stopWriting() throws ErrnoException {
    flush();
    writing = false;
  }

  private boolean hasOutput() {
    return writing && next > dirty;
  }

  /** Hands unwritten output to the kernel. As in glibc, what the kernel refuses is lost. */
  void flush() throws ErrnoException {
    if (hasOutput()) {
      writeToKernel(Bytes.copyOf(buffer, dirty, next), count -> {});
    }
  }

  private void writeToKernel(Bytes data, IntConsumer progress) throws ErrnoException {
    if (flags.has(O_APPEND)) {
      offset = UNKNOWN;
    } else if (dirty != end) {
      offset = process.lseek(fd, (long) dirty - end, SEEK_CUR);
    }
    emptyWindow();
    try {
      for (int done = 0; done < data.length(); ) {
        int count =
            process.write(
                fd, data.slice(done, done + Math.min(data.length() - done, FileCalls.MAX_READ)));
        done += count;
        progress.accept(count);
        offset = offset == UNKNOWN ? UNKNOWN : offset + count;
      }
    } catch (ErrnoException e) {
      throw failed(e);
    }
  }

  /**
   * Makes the kernel's offset the stream's: writes what is unwritten, and gives back what was read
   * ahead.
   */
  void sync() throws ErrnoException {
    flush();
    int ahead = end - next + pushedBack.size();
    if (ahead > 0 && !writing) {
      try {
        process.lseek(fd, -ahead, SEEK_CUR);
      } catch (ErrnoException e) {
        if (e.errno() == ESPIPE) {
          return;
        }
        throw e;
      }
      end = next;
      if (!pushedBack.isEmpty()) {
        pushedBack.clear();
        emptyWindow();
      }
    }
    offset = UNKNOWN;
  }

  long tell() throws ErrnoException {
    if (hasOutput() && flags.has(O_APPEND)) {
      offset = process.lseek(fd, 0, SEEK_END);
      return offset + next - dirty;
    }
    long kernel = offset == UNKNOWN ? process.lseek(fd, 0, SEEK_CUR) : offset;
    return kernel + next - end - pushedBack.size();
  }

  void seek(long distance, Whence whence) throws ErrnoException {
    if (whence != SEEK_SET && whence != SEEK_CUR && whence != SEEK_END) {
      throw EINVAL.because("a stream seeks from SEEK_SET, SEEK_CUR or SEEK_END").in("fseek");
    }
    boolean hadInput = end > start || hasOutput();
    int pushed = pushedBack.size();
    pushedBack.clear();
    stopWriting();
    allocate();
    if (whence == SEEK_SET) {
      seekTo(distance, hadInput);
    } else if (whence == SEEK_CUR) {
      long fromKernel = distance - (end - next) - pushed;
      if (offset == UNKNOWN) {
        seekInKernel(fromKernel, SEEK_CUR);
      } else {
        seekTo(offset + fromKernel, hadInput);
      }
    } else {
      Stat stat = process.fstat(fd);
      if (stat.type() == FileType.REGULAR) {
        seekTo(stat.size() + distance, hadInput);
      } else {
        seekInKernel(distance, SEEK_END);
      }
    }
    eof = false;
  }

  /**
   * Stays in the window if it can, and else reads the block around the target, so that later reads
   * are aligned.
   */
  private void seekTo(long target, boolean readsAhead) throws ErrnoException {
    if (offset != UNKNOWN && target >= offset - end && target < offset) {
      next = (int) (target - (offset - end));
      start = 0;
      // Another process may have moved the shared offset.
      process.lseek(fd, offset, SEEK_SET);
      return;
    }
    int within = flags.readable() && target > 0 ? (int) (target & (buffer.length - 1)) : 0;
    seekInKernel(target - within, SEEK_SET);
    if (within == 0) {
      return;
    }
    Bytes data;
    try {
      data = process.read(fd, readsAhead ? buffer.length : within);
    } catch (ErrnoException e) {
      data = Bytes.EMPTY;
    }
    if (data.length() < within) {
      seekInKernel((long) within - data.length(), SEEK_CUR);
      return;
    }
    data.asBuffer().get(buffer, 0, data.length());
    next = within;
    end = data.length();
    offset += end;
  }

  private void seekInKernel(long distance, Whence whence) throws ErrnoException {
    offset = process.lseek(fd, distance, whence);
    emptyWindow();
  }
}
