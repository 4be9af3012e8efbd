package dev.inodium.nio.channel;

import dev.inodium.nio.jdk.Quirks;
import dev.inodium.nio.jdk.TrustedLookup;
import dev.inodium.nio.jdk.UnsafeAccess;
import java.io.IOException;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Memory outside the heap that starts on a page, as a mapping does, and lives while any buffer that
 * was handed out does.
 */
final class DirectMemory {
  private static final int PAGE = 4096;
  private static final ReferenceQueue<ByteBuffer> UNUSED = new ReferenceQueue<>();
  private static final Set<Anchor> ANCHORS = ConcurrentHashMap.newKeySet();

  /** Holds the memory until a buffer is collected. */
  private static final class Anchor extends PhantomReference<ByteBuffer> {
    @SuppressWarnings("unused") // Being reachable is its job.
    private final DirectMemory memory;

    Anchor(ByteBuffer buffer, DirectMemory memory) {
      super(buffer, UNUSED);
      this.memory = memory;
    }
  }

  /** The buffer that owns the memory, and to which all its slices refer. */
  private final ByteBuffer owner;

  private final int start;
  private final int size;

  private DirectMemory(ByteBuffer owner, int start, int size) {
    this.owner = owner;
    this.start = start;
    this.size = size;
  }

  static DirectMemory within(AddressSpace space, long position, int size) {
    return new DirectMemory(space.part(position, size), 0, size);
  }

  static DirectMemory allocate(int size) throws IOException {
    try {
      return tryToAllocate(size);
    } catch (OutOfMemoryError first) {
      // That ran the collector, so more anchors can go now.
      try {
        return tryToAllocate(size);
      } catch (OutOfMemoryError e) {
        throw new IOException("Map failed", e);
      }
    }
  }

  private static DirectMemory tryToAllocate(int size) {
    for (Reference<?> anchor = UNUSED.poll(); anchor != null; anchor = UNUSED.poll()) {
      ANCHORS.remove(anchor);
    }
    int slack = size > Integer.MAX_VALUE - PAGE ? 0 : PAGE;
    ByteBuffer all = ByteBuffer.allocateDirect(size + slack);
    return new DirectMemory(all, slack == 0 ? 0 : PAGE - all.alignmentOffset(0, PAGE), size);
  }

  ByteBuffer bytes() {
    return owner.slice(start, size);
  }

  /** Gives this memory for as long as something else keeps it. */
  Supplier<Optional<DirectMemory>> weakly() {
    WeakReference<ByteBuffer> weak = new WeakReference<>(owner);
    int from = start;
    int count = size;
    return () ->
        Optional.ofNullable(weak.get()).map(buffer -> new DirectMemory(buffer, from, count));
  }

  /**
   * A buffer for the user.
   *
   * @param witness is reachable for as long as the buffer or any slice of it is
   */
  record Exposed(MappedByteBuffer buffer, Object witness) {}

  Exposed expose(int from, int count, boolean readOnly, MappedMemory.Sync sync) {
    ByteBuffer part = owner.slice(start + from, count);
    MappedByteBuffer buffer = (MappedByteBuffer) (readOnly ? part.asReadOnlyBuffer() : part);
    if (TrustedLookup.isGranted()) {
      return new Exposed(buffer, MappedMemory.adopt(buffer, this, sync));
    }
    if (!Quirks.WARNS_OF_UNSAFE && disown(buffer)) {
      ANCHORS.add(new Anchor(buffer, this));
      return new Exposed(buffer, buffer);
    }
    return new Exposed(buffer, owner);
  }

  /**
   * Lucene, Kafka and Netty unmap with Unsafe.invokeCleaner, which refuses a slice. A buffer that
   * has forgotten its parent passes, and having no cleaner frees nothing. Its own slices then refer
   * to it, and so keep its anchor.
   */
  private static boolean disown(ByteBuffer buffer) {
    try {
      UnsafeAccess.set(buffer, UnsafeAccess.offsetOf("java.nio.DirectByteBuffer", "att"), null);
      return true;
    } catch (LinkageError e) {
      // The buffer works all the same, and only cannot be unmapped.
      return false;
    }
  }
}
