package dev.inodium.nio.channel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** readv(2) and writev(2), as one read or write of a joined buffer, which keeps them atomic. */
final class Vectors {
  /** The most buffers that Linux takes at once. */
  private static final int IOV_MAX = 1024;

  private Vectors() {}

  static long scatter(OpenFile file, List<ByteBuffer> all) throws IOException {
    List<ByteBuffer> buffers = usable(file, all);
    if (all.stream().anyMatch(ByteBuffer::isReadOnly)) {
      throw new IllegalArgumentException("Read-only buffer");
    }
    ByteBuffer joined = ByteBuffer.allocate(room(buffers));
    int count = file.read(joined, OpenFile.AT_OFFSET);
    joined.flip();
    for (ByteBuffer buffer : buffers) {
      int part = Math.min(buffer.remaining(), joined.remaining());
      buffer.put(joined.slice(joined.position(), part));
      joined.position(joined.position() + part);
    }
    return count;
  }

  static long gather(OpenFile file, List<ByteBuffer> all) throws IOException {
    List<ByteBuffer> buffers = usable(file, all);
    ByteBuffer joined = ByteBuffer.allocate(room(buffers));
    for (ByteBuffer buffer : buffers) {
      joined.put(buffer.slice(buffer.position(), Math.min(buffer.remaining(), joined.remaining())));
    }
    int count = file.write(joined.flip(), OpenFile.AT_OFFSET);
    int left = count;
    for (ByteBuffer buffer : buffers) {
      int part = Math.min(buffer.remaining(), left);
      buffer.position(buffer.position() + part);
      left -= part;
    }
    return count;
  }

  private static List<ByteBuffer> usable(OpenFile file, List<ByteBuffer> all) throws IOException {
    List<ByteBuffer> buffers =
        all.stream().filter(ByteBuffer::hasRemaining).limit(IOV_MAX).toList();
    file.make(
        () -> {
          for (ByteBuffer buffer : buffers) {
            file.requireAligned(buffer, OpenFile.AT_OFFSET);
          }
          return 0;
        });
    return buffers;
  }

  private static int room(List<ByteBuffer> buffers) {
    return (int) Math.min(1 << 30, buffers.stream().mapToLong(ByteBuffer::remaining).sum());
  }
}
