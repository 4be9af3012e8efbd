package dev.inodium.fuse.protocol;

import dev.inodium.vfs.Bytes;
import java.nio.ByteBuffer;

/**
 * One request of the real kernel.
 *
 * @param node the file that it is about, or the directory of the name that it is about
 * @param pid the thread that waits for it, or 0 if the kernel asks of its own accord
 * @param body its arguments, to be read in order
 */
public record Request(
    Opcode opcode, long unique, long node, int uid, int gid, int pid, ByteBuffer body) {
  public int int32() {
    return body.getInt();
  }

  public long int64() {
    return body.getLong();
  }

  public Request skip(int bytes) {
    body.position(body.position() + bytes);
    return this;
  }

  /** A string that ends in a zero. */
  public Bytes name() {
    int length = 0;
    while (body.get(body.position() + length) != 0) {
      length++;
    }
    Bytes name = bytes(length);
    skip(1);
    return name;
  }

  public Bytes bytes(int count) {
    Bytes bytes = Bytes.readFrom(body.slice(body.position(), count));
    skip(count);
    return bytes;
  }
}
