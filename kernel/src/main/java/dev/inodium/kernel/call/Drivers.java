package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENXIO;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_PATH;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.device.Terminal;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.Listing;
import dev.inodium.kernel.file.OpenDevice;
import dev.inodium.kernel.file.OpenDirectory;
import dev.inodium.kernel.file.OpenPipe;
import dev.inodium.kernel.file.OpenRegularFile;
import dev.inodium.kernel.file.OpenTerminal;
import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Fifo;
import dev.inodium.kernel.inode.Inode;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.OpenFlags;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the right kind of description for an inode. */
public final class Drivers {
  public static final DeviceNumber NULL = new DeviceNumber(1, 3);

  private static final DeviceNumber TTY = new DeviceNumber(5, 0);

  private final Services services;
  private final Function<Directory, Listing> order;
  private final SeededRandom entropy;
  private final Terminal terminal;

  public Drivers(
      Services services,
      Function<Directory, Listing> order,
      SeededRandom entropy,
      Terminal terminal) {
    this.services = services;
    this.order = order;
    this.entropy = entropy;
    this.terminal = terminal;
  }

  /** The caller gets the description's first reference. */
  public Description open(Entry entry, OpenFlags flags, Credentials who) throws ErrnoException {
    Inode inode = entry.inode();
    if (flags.has(O_PATH)) {
      return new Description(services, entry, flags, who);
    }
    if (inode instanceof RegularFile) {
      return new OpenRegularFile(services, entry, flags, who);
    }
    if (inode instanceof Directory) {
      return new OpenDirectory(services, entry, flags, who, order);
    }
    if (inode instanceof Fifo fifo) {
      if (!flags.readable() && !flags.writable()) {
        throw EINVAL.because("a FIFO is opened for reading, writing or both");
      }
      if (!flags.readable() && flags.has(O_NONBLOCK) && fifo.pipe().readers() == 0) {
        throw ENXIO.because("nobody has the FIFO open for reading, and O_NONBLOCK forbids waiting");
      }
      return new OpenPipe(services, entry, flags, who);
    }
    if (inode.type() == FileType.CHARACTER_DEVICE) {
      OpenDevice.Kind kind = memoryDevice(inode.device());
      if (kind != null) {
        return new OpenDevice(services, entry, flags, who, kind, entropy);
      }
      if (inode.device().equals(TTY)) {
        return new OpenTerminal(services, entry, flags, who, terminal);
      }
    }
    throw ENXIO.because(
        inode.type() == FileType.SOCKET
            ? "a socket cannot be opened"
            : "there is no device " + inode.device());
  }

  private static OpenDevice.@Nullable Kind memoryDevice(DeviceNumber device) {
    return device.major() != 1
        ? null
        : switch (device.minor()) {
          case 3 -> OpenDevice.Kind.NULL;
          case 5 -> OpenDevice.Kind.ZERO;
          case 7 -> OpenDevice.Kind.FULL;
          case 8, 9 -> OpenDevice.Kind.RANDOM;
          default -> null;
        };
  }
}
