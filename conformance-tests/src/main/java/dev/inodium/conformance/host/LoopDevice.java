package dev.inodium.conformance.host;

import static dev.inodium.vfs.Errno.EBUSY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A loop device that a worker holds open. It is attached with LO_FLAGS_AUTOCLEAR, so the kernel
 * frees it once it is neither open nor mounted. Both end with the jail, however the JVM ends.
 */
final class LoopDevice implements AutoCloseable {
  private static final int LOOP_CONFIGURE = 0x4c0a;
  private static final int LOOP_CTL_GET_FREE = 0x4c82;
  private static final int LO_FLAGS_AUTOCLEAR = 4;
  private static final int CONFIG_SIZE = 304;
  private static final int CONFIG_FLAGS = 60;
  private static final int MOST_ATTEMPTS = 100;

  private final Worker worker;
  private final String path;
  private final long fd;

  private LoopDevice(Worker worker, FileType type, DeviceNumber number) throws ErrnoException {
    this.worker = worker;
    // All systems share the base, where the node is made.
    this.path = "/" + type.shortName() + worker.pid;
    worker.call(
        Sys.MKNODAT,
        AT_FDCWD,
        path,
        Mode.of(type, 0600),
        Structs.device(number.major(), number.minor()));
    try {
      this.fd = worker.call(Sys.OPENAT, AT_FDCWD, path, O_RDWR);
    } catch (ErrnoException e) {
      worker.call(Sys.UNLINKAT, AT_FDCWD, path, 0);
      throw e;
    }
  }

  /** Attaches a free device to a file that the worker has open. */
  static LoopDevice attach(Worker worker, long file, Unavailable unavailable) {
    ByteBuffer config =
        ByteBuffer.allocate(CONFIG_SIZE)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(0, (int) file)
            .putInt(CONFIG_FLAGS, LO_FLAGS_AUTOCLEAR);
    try (LoopDevice control =
        new LoopDevice(worker, FileType.CHARACTER_DEVICE, new DeviceNumber(10, 237))) {
      for (int attempt = 1; ; attempt++) {
        long index = worker.call(Sys.IOCTL, control.fd, LOOP_CTL_GET_FREE);
        LoopDevice device = new LoopDevice(worker, FileType.BLOCK_DEVICE, numberOf(index));
        try {
          worker.call(Sys.IOCTL, device.fd, LOOP_CONFIGURE, config);
          return device;
        } catch (ErrnoException e) {
          device.close();
          // Another program may have taken it since it was free.
          if (e.errno() != EBUSY || attempt == MOST_ATTEMPTS) {
            throw e;
          }
        }
      }
    } catch (IOException e) {
      throw unavailable.because(
          "the host backend needs a loop device, and cannot attach one ("
              + e.getMessage()
              + "); tmpfs and overlay work without");
    }
  }

  /** The minor number is not the index where loop devices can have partitions. */
  private static DeviceNumber numberOf(long index) throws IOException {
    Path file = Path.of("/sys/block/loop" + index + "/dev");
    if (!Files.exists(file)) {
      return new DeviceNumber(7, (int) index);
    }
    String[] parts = Files.readString(file).strip().split(":", 2);
    return new DeviceNumber(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
  }

  /** Its node, in the worker's view. */
  String path() {
    return path;
  }

  @Override
  public void close() throws ErrnoException {
    worker.call(Sys.CLOSE, fd);
    worker.call(Sys.UNLINKAT, AT_FDCWD, path, 0);
  }
}
