package dev.inodium.kernel.file;

import static dev.inodium.vfs.Errno.ENOMEM;
import static dev.inodium.vfs.Errno.EPIPE;
import static dev.inodium.vfs.OpenFlags.O_DIRECT;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Fifo;
import dev.inodium.kernel.pipe.Pipe;
import dev.inodium.kernel.wait.Channel;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.OpenFlags;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One end of a pipe, or both ends of a FIFO opened with O_RDWR. See pipe(7) and fifo(7). */
public final class OpenPipe extends Description {
  private enum Need {
    BYTES,
    ROOM,
    READER,
    WRITER
  }

  private final Fifo fifo;
  private final Pipe pipe;

  public OpenPipe(Services services, Entry entry, OpenFlags flags, Credentials opener) {
    super(services, entry, flags, opener);
    fifo = (Fifo) entry.inode();
    pipe = fifo.pipe();
    pipe.open(flags.readable(), flags.writable());
    changed();
  }

  private void changed() {
    services.waits().wake(pipe);
  }

  private Channel until(Need need) {
    return new Channel(pipe, need);
  }

  /** What an open of this end sleeps on. */
  public Channel untilPartner() {
    return until(flags().readable() ? Need.WRITER : Need.READER);
  }

  @Override
  void closed() {
    pipe.close(flags().readable(), flags().writable(), services.memory());
    changed();
  }

  @Override
  public boolean isSeekable() {
    return false;
  }

  /**
   * Says, each time it is asked, whether the open that made this end may return: whether the other
   * end has been there.
   */
  public BooleanSupplier hasPartner() {
    boolean reads = flags().readable();
    if ((reads ? pipe.writers() : pipe.readers()) > 0 || flags().has(O_NONBLOCK)) {
      return () -> true;
    }
    long before = reads ? pipe.writersEver() : pipe.readersEver();
    return () -> before != (reads ? pipe.writersEver() : pipe.readersEver());
  }

  @Override
  public <T> T read(Caller caller, ReadTarget<T> into, long at) throws ErrnoException {
    return services
        .waits()
        .complete(
            caller,
            new FileWait<T>(this) {
              private boolean waiting;

              @Override
              public @Nullable T attempt() throws ErrnoException {
                int count = Math.min(into.capacity(), pipe.available());
                if (count > 0) {
                  pipe.read(into.room(count), count, services.memory());
                  noteAccess();
                  changed();
                } else if (into.capacity() > 0 && pipe.writers() > 0) {
                  // Setting O_NONBLOCK wakes nobody.
                  if (!waiting) {
                    requireMayWait("the pipe is empty");
                  }
                  waiting = true;
                  return null;
                }
                return into.result();
              }

              @Override
              public Channel channel() {
                return until(Need.BYTES);
              }
            });
  }

  @Override
  public int write(Caller caller, ByteBuffer from, long at) throws ErrnoException {
    if (!from.hasRemaining()) {
      return 0;
    }
    services.memory().requireRoom(ENOMEM);
    return services.waits().complete(caller, new Write(from));
  }

  /** A write goes on until every byte is in the pipe, or nobody is left to read. */
  private final class Write extends FileWait<Integer> {
    private final ByteBuffer from;
    private final int start;
    private boolean waiting;

    Write(ByteBuffer from) {
      super(OpenPipe.this);
      this.from = from;
      this.start = from.position();
    }

    @Override
    public @Nullable Integer attempt() throws ErrnoException {
      if (pipe.readers() == 0) {
        if (progress() == 0) {
          throw EPIPE.because("nobody has the pipe open for reading");
        }
        return partialResult();
      }
      long before = progress();
      if (!waiting) {
        pipe.topUp(from);
      }
      pipe.append(from, flags().has(O_DIRECT), services.memory());
      if (progress() > before) {
        changed();
      }
      if (!from.hasRemaining() || (progress() > before && flags().has(O_NONBLOCK))) {
        return partialResult();
      }
      if (!waiting) {
        requireMayWait("the pipe is full");
      }
      waiting = true;
      return null;
    }

    @Override
    public Channel channel() {
      return until(Need.ROOM);
    }

    private long progress() {
      return (long) from.position() - start;
    }

    @Override
    public @Nullable Integer partialResult() {
      if (progress() == 0) {
        return null;
      }
      // Only a named pipe keeps times.
      if (entry().parent() != null) {
        services.tree().attributes().passedThrough(fifo);
      }
      return (int) progress();
    }
  }
}
