package dev.inodium.conformance.host;

import static dev.inodium.vfs.Errno.EAGAIN;
import static dev.inodium.vfs.OpenFlags.O_NOCTTY;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;

/**
 * A real pseudo-terminal of one system's own, set up as the emulator's terminal is: canonical,
 * without echo or editing.
 */
final class Pty {
  private static final int TCSETS = 0x5402;
  private static final int TIOCSCTTY = 0x540e;
  private static final int TIOCSPTLCK = 0x40045431;
  private static final int TIOCGPTPEER = 0x5441;
  private static final int ICANON = 2;
  private static final int EIGHT_BITS_AND_READ = 0xbf;

  private final Worker owner;
  private final long master;
  private final long slave;

  /**
   * Makes it the controlling terminal of the worker's session, and so what {@code /dev/tty} opens.
   * The worker must still be in the base.
   */
  Pty(Worker owner) throws ErrnoException {
    this.owner = owner;
    owner.call(Sys.MOUNT, "inodium", Supervisor.ROOT, "devpts", 0, "newinstance,ptmxmode=600");
    master =
        owner.call(
            Sys.OPENAT, AT_FDCWD, Supervisor.ROOT + "/ptmx", O_RDWR.or(O_NOCTTY).or(O_NONBLOCK));
    owner.call(Sys.IOCTL, master, TIOCSPTLCK, Structs.longs(0));
    slave = owner.call(Sys.IOCTL, master, TIOCGPTPEER, O_RDWR.or(O_NOCTTY));
    owner.call(Sys.UMOUNT, Supervisor.ROOT, Supervisor.MNT_DETACH);
    owner.call(Sys.IOCTL, slave, TIOCSCTTY, 0);
    int endOfFileKey = 17 + 4;
    owner.call(
        Sys.IOCTL,
        slave,
        TCSETS,
        Structs.longs(0, 0, 0, 0, 0)
            .putInt(8, EIGHT_BITS_AND_READ)
            .putInt(12, ICANON)
            .put(endOfFileKey, (byte) 4));
  }

  void type(Bytes input) throws ErrnoException {
    owner.mailbox.data(input.length()).put(input.asBuffer());
    owner.call(Sys.WRITE, master, Mailbox.DATA, input.length());
    // The kernel delivers input in the background, and finishes that before it answers a poll.
    long pollIn = 1L << 32;
    owner.call(Sys.POLL, Structs.longs(slave | pollIn), 1, 0);
  }

  Bytes takeOutput() throws ErrnoException {
    Bytes output = Bytes.EMPTY;
    try {
      while (true) {
        output =
            output.concat(
                Bytes.readFrom(
                    owner.mailbox.data((int) owner.call(Sys.READ, master, Mailbox.DATA, 65536))));
      }
    } catch (ErrnoException e) {
      if (e.errno() != EAGAIN) {
        throw e;
      }
      return output;
    }
  }
}
