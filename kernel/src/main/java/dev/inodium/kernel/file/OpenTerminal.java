package dev.inodium.kernel.file;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.device.Terminal;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.wait.Channel;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.OpenFlags;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A description of the terminal. See tty(4). */
public final class OpenTerminal extends Description {
  private final Terminal terminal;

  public OpenTerminal(
      Services services, Entry entry, OpenFlags flags, Credentials opener, Terminal terminal) {
    super(services, entry, flags, opener);
    this.terminal = terminal;
  }

  @Override
  public boolean isSeekable() {
    return false;
  }

  @Override
  public <T> T read(Caller caller, ReadTarget<T> into, long at) throws ErrnoException {
    if (!terminal.isTurnOf(this) || (into.capacity() > 0 && !terminal.hasLine())) {
      requireMayWait("no whole line has been typed");
    }
    return services
        .waits()
        .complete(
            caller,
            new FileWait<T>(this) {
              @Override
              public @Nullable T attempt() {
                if (!terminal.isTurnOf(this)) {
                  return null;
                }
                if (into.capacity() == 0) {
                  return into.result();
                }
                if (!terminal.hasLine()) {
                  terminal.keepTurn(this);
                  return null;
                }
                Bytes text = terminal.read(into.capacity());
                into.room(text.length()).put(text.asBuffer());
                return into.result();
              }

              @Override
              public Channel channel() {
                return new Channel(terminal, terminal);
              }

              @Override
              protected void giveBack() {
                terminal.endTurn(this);
                services.waits().wake(terminal);
              }
            });
  }

  @Override
  public int write(Caller caller, ByteBuffer from, long at) throws ErrnoException {
    int count = from.remaining();
    terminal.write(Bytes.readFrom(from.duplicate()));
    from.position(from.limit());
    return count;
  }
}
