package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.image.InodeImage;
import dev.inodium.kernel.image.Metadata;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.vfs.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Map;

/**
 * 64-bit hashes that can be kept up to date by adding and subtracting. Among a million states, two
 * share one by chance about once in 40 million explorations. Replay tokens hold them, so the
 * functions must stay as they are.
 */
final class Fingerprints {
  private static final long ODD = 0x9e3779b97f4a7c15L;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Fingerprints() {}

  static long of(long first, long second) {
    return SeededRandom.mix(SeededRandom.mix(first + ODD) + second * ODD);
  }

  static long of(Bytes bytes) {
    return of(bytes.length(), ofContents(0, bytes.toByteArray()));
  }

  /** What bytes at an offset add to the hash of their file. */
  static long ofContents(long offset, byte[] bytes) {
    long sum = 0;
    int whole = bytes.length & -Long.BYTES;
    for (int i = 0; i < whole; i += Long.BYTES) {
      sum += ofWord(offset + i, (long) WORDS.get(bytes, i));
    }
    long last = 0;
    for (int i = bytes.length - 1; i >= whole; i--) {
      last = last << 8 | (bytes[i] & 0xff);
    }
    return sum + ofWord(offset + whole, last);
  }

  private static long ofWord(long offset, long word) {
    return word == 0 ? 0 : SeededRandom.mix(word ^ SeededRandom.mix(offset + ODD));
  }

  /** Of all but the contents, the times and the inode's number. */
  static long of(InodeImage inode, Metadata metadata) {
    long hash = of(inode.type().bits() | metadata.mode(), of(inode.target().bytes()));
    hash = of(hash, of(metadata.uid(), metadata.gid()));
    hash = of(hash, of(inode.device().major(), inode.device().minor()));
    for (Map.Entry<Bytes, Bytes> xattr : metadata.xattrs().entrySet()) {
      hash = of(hash, of(of(xattr.getKey()), of(xattr.getValue())));
    }
    return hash;
  }
}
