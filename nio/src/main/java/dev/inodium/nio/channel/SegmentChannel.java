package dev.inodium.nio.channel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.Buffer;
import java.nio.channels.FileChannel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The channel of Java 21 and later, whose {@link FileChannel} has a {@code map} that returns a
 * MemorySegment. Lucene depends on it. Java 17 lacks the types, so this class is compiled against
 * the declarations in {@code src/main/declarations}, and is not loaded there.
 */
final class SegmentChannel extends InodiumFileChannel {
  /**
   * Keeps memory until its arena closes, which the global one never does. A buffer hashes by
   * content, hence the wrappers.
   */
  private static final Set<AtomicReference<Buffer>> IN_ARENAS = ConcurrentHashMap.newKeySet();

  private SegmentChannel(OpenFile file) {
    super(file);
  }

  static FileChannel of(OpenFile file) {
    return new SegmentChannel(file);
  }

  /** Overrides the method of Java 21 and later. */
  public MemorySegment map(MapMode mode, long position, long size, Arena arena) throws IOException {
    requireNonNull(arena, "Arena is null");
    Buffer buffer = map(mode, position, size);
    AtomicReference<Buffer> hold = new AtomicReference<>(buffer);
    IN_ARENAS.add(hold);
    try {
      return MemorySegment.ofBuffer(buffer).reinterpret(arena, closed -> IN_ARENAS.remove(hold));
    } catch (RuntimeException refused) {
      IN_ARENAS.remove(hold);
      throw refused;
    }
  }
}
