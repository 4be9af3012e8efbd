package dev.inodium.nio.channel;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import dev.inodium.nio.jdk.Quirks;
import dev.inodium.nio.jdk.TrustedLookup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Room for the first GiB of one file, so that its writable mappings share memory however they
 * overlap. The operating system gives it pages only as they are touched. It needs the agent.
 */
final class AddressSpace {
  private static final long SIZE = 1L << 30;
  private static final int PAGE = 4096;
  private static final ReferenceQueue<AddressSpace> UNUSED = new ReferenceQueue<>();
  private static final Map<Reference<?>, Long> ALLOCATED = new ConcurrentHashMap<>();

  private static final MethodHandle ALLOCATE;
  private static final MethodHandle FREE;
  private static final MethodHandle WRAP;

  static {
    try {
      MethodHandles.Lookup jdk = TrustedLookup.get();
      Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
      Object unsafe = jdk.findStatic(type, "getUnsafe", methodType(type)).invoke();
      ALLOCATE = jdk.bind(unsafe, "allocateMemory", methodType(long.class, long.class));
      FREE = jdk.bind(unsafe, "freeMemory", methodType(void.class, long.class));
      WRAP =
          jdk.findConstructor(
              Class.forName("java.nio.DirectByteBuffer"),
              methodType(
                  void.class,
                  long.class,
                  int.class,
                  Object.class,
                  Class.forName(
                      Quirks.MAPS_SEGMENTS
                          ? "java.lang.foreign.MemorySegment"
                          : "jdk.internal.access.foreign.MemorySegmentProxy")));
    } catch (Throwable e) {
      throw new LinkageError("this JDK has other buffers than expected", e);
    }
  }

  private final long base;

  private AddressSpace(long base) {
    this.base = base;
  }

  static boolean fits(long position, int size) {
    return position + size <= SIZE;
  }

  /** Null if the system will not reserve so much. */
  static @Nullable AddressSpace reserve() {
    try {
      for (Reference<?> gone = UNUSED.poll(); gone != null; gone = UNUSED.poll()) {
        FREE.invokeExact((long) requireNonNull(ALLOCATED.remove(gone)));
      }
      long address = (long) ALLOCATE.invokeExact(SIZE + PAGE);
      AddressSpace space = new AddressSpace((address + PAGE - 1) / PAGE * PAGE);
      ALLOCATED.put(new PhantomReference<>(space, UNUSED), address);
      return space;
    } catch (OutOfMemoryError e) {
      return null;
    } catch (Throwable e) {
      throw new LinkageError("cannot reserve memory", e);
    }
  }

  /** A buffer that keeps this alive. */
  ByteBuffer part(long position, int size) {
    try {
      return (ByteBuffer) WRAP.invoke(base + position, size, this, null);
    } catch (Throwable e) {
      throw new LinkageError("cannot create a buffer", e);
    }
  }
}
