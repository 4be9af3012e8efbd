package dev.inodium.fuse.protocol;

import static dev.inodium.vfs.Errno.EINTR;
import static dev.inodium.vfs.Errno.ENOENT;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.Errno;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A descriptor of {@code /dev/fuse} that belongs to a mount. One thread reads it and replies. */
public final class Device {
  /** The most bytes in one read or write. */
  public static final int MOST_BYTES = 1 << 20;

  private static final int REQUEST_HEADER = 40;
  private static final int REPLY_HEADER = 16;
  private static final int INVALIDATE_ENTRY = 3;

  private final int fd;
  private final ByteBuffer in = Libc.allocate(MOST_BYTES + 8192);
  private final ByteBuffer out = Libc.allocate(MOST_BYTES + 8192);
  private final ByteBuffer notice = Libc.allocate(512);
  private final long inAddress = Libc.addressOf(in);
  private final long outAddress = Libc.addressOf(out);
  private boolean isClosed;

  public Device(int fd) {
    this.fd = fd;
  }

  /** Waits for a request, which holds until the next. Null once the mount is gone. */
  public @Nullable Request next() {
    long count = Libc.read(fd, inAddress, in.capacity());
    // ENOENT means that a request was interrupted before it could be read.
    while (count < 0 && (Libc.errno() == EINTR.number() || Libc.errno() == ENOENT.number())) {
      count = Libc.read(fd, inAddress, in.capacity());
    }
    if (count < REQUEST_HEADER) {
      return null;
    }
    in.clear().limit((int) count).position(REQUEST_HEADER);
    return new Request(
        Opcode.of(in.getInt(4)),
        in.getLong(8),
        in.getLong(16),
        in.getInt(24),
        in.getInt(28),
        in.getInt(32),
        in);
  }

  /** Room for the body of a reply. */
  public ByteBuffer beginReply() {
    return out.clear().position(REPLY_HEADER);
  }

  public void reply(Request request) {
    send(request, out.position(), 0);
  }

  public void refuse(Request request, Errno errno) {
    send(request, REPLY_HEADER, -errno.number());
  }

  /** It fails only if nobody waits for the reply any more. */
  private void send(Request request, int length, int error) {
    out.putInt(0, length).putInt(4, error).putLong(8, request.unique());
    Libc.write(fd, outAddress, length);
  }

  /**
   * Makes the real kernel look a name up again. Not for the thread that replies, since it waits.
   */
  public synchronized void invalidate(long directory, Bytes name) {
    notice.clear().putInt(0).putInt(INVALIDATE_ENTRY).putLong(0);
    notice.putLong(directory).putInt(name.length()).putInt(0).put(name.asBuffer()).put((byte) 0);
    if (!isClosed) {
      Libc.write(fd, Libc.addressOf(notice.putInt(0, notice.position())), notice.position());
    }
  }

  /** From now on, whoever uses the mount gets an error. */
  public synchronized void close() {
    isClosed = true;
    Libc.close(fd);
  }
}
