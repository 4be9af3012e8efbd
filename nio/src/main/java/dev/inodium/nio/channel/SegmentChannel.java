package dev.inodium.nio.channel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.Buffer;
import java.nio.channels.FileChannel;

/**
 * The channel of Java 21 and later, whose {@link FileChannel} has a {@code map} that returns a
 * MemorySegment. Lucene depends on it. Java 17 lacks the types, so this class is compiled against
 * the declarations in {@code src/main/declarations}, and is not loaded there.
 */
final class SegmentChannel extends InodiumFileChannel {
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
    Runnable release = MappedMemory.hold(buffer);
    try {
      return segmentOf(buffer, arena, release);
    } catch (RuntimeException refused) {
      release.run();
      throw refused;
    }
  }

  private static MemorySegment segmentOf(Buffer buffer, Arena arena, Runnable release) {
    MappedSegments mapped = MappedSegments.INSTANCE;
    if (mapped != null) {
      return (MemorySegment) mapped.of(buffer, arena, release);
    }
    try {
      return MemorySegment.ofBuffer(buffer).reinterpret(arena, closed -> release.run());
    } catch (IllegalCallerException e) {
      throw new UnsupportedOperationException(
          "to map a file in memory as a MemorySegment, load the Inodium agent, or run with"
              + " --sun-misc-unsafe-memory-access=allow or --enable-native-access; this JVM denies"
              + " both",
          e);
    }
  }
}
