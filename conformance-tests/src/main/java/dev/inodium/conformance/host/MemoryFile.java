package dev.inodium.conformance.host;

import dev.inodium.vfs.ErrnoException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * A file that exists only in memory, and that the JVM's child reaches through {@code /proc}.
 * Nothing is left on any disk.
 */
final class MemoryFile implements AutoCloseable {
  private static final int MFD_CLOEXEC = 1;
  private static final ByteBuffer EMPTY_NAME = ByteBuffer.allocateDirect(1);

  private final long fd;

  MemoryFile() throws ErrnoException {

    fd = Libc.call(Sys.MEMFD_CREATE, Libc.address(EMPTY_NAME), MFD_CLOEXEC, 0, 0);

    if (fd < 0) {
      throw Sys.MEMFD_CREATE.failure(fd);
    }
  }

  Path path() throws IOException {
    return Path.of("/proc/self").toRealPath().resolve("fd/" + fd);
  }

  @Override
  public void close() {
    Libc.call(Sys.CLOSE, fd, 0, 0, 0);
  }
}
