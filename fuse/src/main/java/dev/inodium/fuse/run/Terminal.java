package dev.inodium.fuse.run;

import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_NOCTTY;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.fuse.protocol.Libc;
import java.io.File;
import java.nio.ByteBuffer;

/**
 * A pseudo-terminal for a program's standard output. Into a pipe, most languages print nothing
 * until they end, and an acknowledgement would then seem to come after the sync that it should wait
 * for.
 */
final class Terminal implements AutoCloseable {
  private final int master;
  private final ByteBuffer buffer = Libc.allocate(4096);

  /** Where the program prints. */
  final File device;

  Terminal() {
    master = Libc.posix_openpt(O_RDWR.or(O_NOCTTY).or(O_NONBLOCK).or(O_CLOEXEC).bits());
    if (master < 0
        || Libc.unlockpt(master) != 0
        || Libc.ptsname_r(master, Libc.addressOf(buffer), buffer.capacity()) != 0) {
      close();
      throw new CannotRun("there is no pseudo-terminal for the command's output; mount /dev/pts");
    }
    String name = UTF_8.decode(buffer).toString();
    device = new File(name.substring(0, name.indexOf(0)));
  }

  /** Never waits, and is empty only if all that has been printed has been read. */
  byte[] read() {
    byte[] bytes =
        new byte[(int) Math.max(0, Libc.read(master, Libc.addressOf(buffer), buffer.capacity()))];
    buffer.get(0, bytes);
    return bytes;
  }

  @Override
  public void close() {
    Libc.close(master);
  }
}
