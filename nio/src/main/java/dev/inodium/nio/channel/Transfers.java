package dev.inodium.nio.channel;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.Errno.ENODEV;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.nio.jdk.Quirks;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Stat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/**
 * Moves bytes between channels. An error after some have moved ends the transfer short, as in
 * sendfile(2).
 */
final class Transfers {
  private static final int BETWEEN_FILES = 64 * 1024;

  /** What the JDK hands to, or asks of, a channel that it does not know. */
  private static final int WITH_OTHERS = 8 * 1024;

  private static final int WORTH_MAPPING = 16 * 1024;

  /** One side of a transfer, given how many bytes have moved. */
  private interface Side {
    int move(ByteBuffer buffer, long done) throws IOException;
  }

  private Transfers() {}

  static long to(InodiumFileChannel source, long position, long count, WritableByteChannel target)
      throws IOException {
    requireOpen(source, target);
    OpenFile from = source.readable();
    if (target instanceof InodiumFileChannel ours) {
      ours.writable();
    } else if (target instanceof FileChannel other && !Thread.currentThread().isInterrupted()) {
      // The JDK refuses a channel that is not for writing, even if there is nothing to move.
      other.write(ByteBuffer.allocate(0));
    }
    requireRange(position, count);
    try {
      long size = from.size();
      if (position > size) {
        return 0;
      }
      if (target instanceof InodiumFileChannel ours) {
        requireNoDirectory(from, ours.file);
        requireRights(from, ours.file, size, Math.min(count, size - position), true);
      }
      // A device has no size, and newer JDKs read it all the same.
      long most = size == 0 && Quirks.NEWER_TRANSFERS ? count : Math.min(count, size - position);
      Side reading =
          target instanceof InodiumFileChannel
              ? mapped(from, position)
              : (buffer, done) -> from.read(buffer, position + done);
      return copy(
          reading,
          (buffer, done) -> target.write(buffer),
          most,
          target instanceof FileChannel ? BETWEEN_FILES : WITH_OTHERS);
    } catch (ClosedByInterruptException e) {
      throw closingBoth(e, source, target);
    }
  }

  static long from(InodiumFileChannel target, ReadableByteChannel source, long position, long count)
      throws IOException {
    requireOpen(target, source);
    if (Quirks.NEWER_TRANSFERS && source instanceof InodiumFileChannel ours) {
      ours.readable();
    }
    OpenFile to = target.writable();
    requireRange(position, count);
    Side writing = (buffer, done) -> to.write(buffer, position + done);
    try {
      if (!Quirks.NEWER_TRANSFERS && position > to.size()) {
        return 0;
      }
      if (source instanceof InodiumFileChannel ours) {
        requireNoDirectory(ours.file, to);
        if (!ours.file.mayCopyTo(to)) {
          long size = ours.readable().size();
          long left = Math.min(count, size - ours.file.position());
          requireRights(
              ours.file, to, size, Quirks.NEWER_TRANSFERS && left > 0 ? count : left, false);
        }
      }
      if (!(source instanceof InodiumFileChannel ours)
          || readsAsAStream(ours.file, to, position, count)) {
        return copy((buffer, done) -> source.read(buffer), writing, count, WITH_OTHERS);
      }
      // By position, so that the source moves on only by what was written.
      OpenFile from = ours.readable();
      long start = from.position();
      long moved =
          copy(mapped(from, start), writing, Math.min(count, from.size() - start), BETWEEN_FILES);
      from.seek(start + moved, SEEK_SET);
      return moved;
    } catch (ClosedByInterruptException e) {
      throw closingBoth(e, target, source);
    }
  }

  /**
   * Newer JDKs do so for a source without a size, and for a short transfer that copy_file_range(2)
   * refuses.
   */
  private static boolean readsAsAStream(OpenFile from, OpenFile to, long position, long count)
      throws IOException {
    if (!Quirks.NEWER_TRANSFERS) {
      return false;
    }
    Stat source = from.status();
    if (source.size() == 0 || count >= WORTH_MAPPING) {
      return source.size() == 0;
    }
    Stat target = to.status();
    long start = from.position();
    boolean overlaps =
        source.isSameFile(target)
            && Math.abs(start - position) < Math.min(count, source.size() - start);
    return to.appends() || source.dev() != target.dev() || overlaps;
  }

  /** Between files, older JDKs map the source, and so give mmap's error for a directory. */
  private static Side mapped(OpenFile source, long start) {
    return (buffer, done) -> {
      try {
        return source.read(buffer, start + done);
      } catch (IOException e) {
        throw !Quirks.NEWER_TRANSFERS && EISDIR.message().equals(e.getMessage())
            ? new IOException(ENODEV.message())
            : e;
      }
    };
  }

  /**
   * A stream that was made from another's descriptor may lack the right that its channel claims.
   * The error is that of the JDK's first call, which it may make even if there is nothing to move.
   */
  private static void requireRights(
      OpenFile from, OpenFile to, long size, long count, boolean sending) throws IOException {
    if (from.mayCopyTo(to)) {
      return;
    }
    if (Quirks.NEWER_TRANSFERS ? size > 0 && !to.appends() : sending) {
      throw new IOException(EBADF.message());
    }
    if (!from.mayRead() && count >= (Quirks.NEWER_TRANSFERS ? WORTH_MAPPING : 1)) {
      throw new IOException(EACCES.message());
    }
  }

  /** Newer JDKs begin with copy_file_range(2), which refuses a directory even for no bytes. */
  private static void requireNoDirectory(OpenFile from, OpenFile to) throws IOException {
    if (Quirks.NEWER_TRANSFERS && !to.appends() && from.status().type() == FileType.DIRECTORY) {
      throw new IOException(EISDIR.message());
    }
  }

  private static long copy(Side reading, Side writing, long count, int chunk) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate((int) Math.max(0, Math.min(count, chunk)));
    long done = 0;
    try {
      while (done < count
          && reading.move(buffer.clear().limit((int) Math.min(count - done, chunk)), done) > 0) {
        done += writing.move(buffer.flip(), done);
        if (buffer.hasRemaining()) {
          break;
        }
      }
    } catch (IOException e) {
      if (done == 0) {
        throw e;
      }
    }
    return done;
  }

  private static void requireOpen(Channel first, Channel second) throws ClosedChannelException {
    if (!first.isOpen() || !second.isOpen()) {
      throw new ClosedChannelException();
    }
  }

  private static void requireRange(long position, long count) {
    InodiumFileChannel.requireNotNegative(position, "position");
    InodiumFileChannel.requireNotNegative(count, "count");
  }

  private static IOException closingBoth(IOException interrupt, Channel ours, Channel other)
      throws IOException {
    ours.close();
    if (Quirks.NEWER_TRANSFERS) {
      other.close();
    }
    return interrupt;
  }
}
