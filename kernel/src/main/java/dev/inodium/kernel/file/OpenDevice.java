package dev.inodium.kernel.file;

import static dev.inodium.vfs.Errno.ENOSPC;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Whence;
import java.nio.ByteBuffer;

/** A description of one of the memory devices. See null(4), full(4) and random(4). */
public final class OpenDevice extends Description {
  /** What the device does. */
  public enum Kind {
    NULL,
    ZERO,
    FULL,
    RANDOM
  }

  private final Kind kind;
  private final SeededRandom entropy;

  public OpenDevice(
      Services services,
      Entry entry,
      OpenFlags flags,
      Credentials opener,
      Kind kind,
      SeededRandom entropy) {
    super(services, entry, flags, opener);
    this.kind = kind;
    this.entropy = entropy;
  }

  @Override
  public <T> T read(Caller caller, ReadTarget<T> into, long at) {
    int count = kind == Kind.NULL ? 0 : into.capacity();
    ByteBuffer room = into.room(count);
    for (int i = 0; i < count; i++) {
      room.put(kind == Kind.RANDOM ? (byte) entropy.next() : 0);
    }
    return into.result();
  }

  @Override
  public int write(Caller caller, ByteBuffer from, long at) throws ErrnoException {
    if (kind == Kind.FULL) {
      throw ENOSPC.because("the full device is always full");
    }
    int count = from.remaining();
    from.position(from.limit());
    return count;
  }

  @Override
  public long seek(long distance, Whence whence) {
    return 0;
  }
}
