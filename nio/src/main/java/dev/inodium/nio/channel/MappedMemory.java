package dev.inodium.nio.channel;

import dev.inodium.nio.jdk.TrustedLookup;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;

/**
 * With the agent, makes a direct buffer a mapping in the JDK's eyes. The JDK calls msync(2) for a
 * buffer that has a {@link FileDescriptor}, and passes that on to slices and segments. So each
 * mapping gets an invalid descriptor whose owner is one of these, and the agent diverts the call.
 */
public final class MappedMemory implements Closeable {
  /** msync(2) for bytes counted from the start of the buffer. */
  interface Sync {
    Sync NOTHING = (from, count) -> {};

    void range(long from, long count) throws IOException;
  }

  private static final class Fields {
    static final VarHandle OWNER = find(FileDescriptor.class, "parent", Closeable.class);
    static final MethodHandle SET_DESCRIPTOR;
    static final MethodHandle SET_PARENT_BUFFER;
    static final VarHandle ADDRESS = find(Buffer.class, "address", long.class);

    static {
      try {
        MethodHandles.Lookup jdk = TrustedLookup.get();
        SET_DESCRIPTOR = jdk.findSetter(MappedByteBuffer.class, "fd", FileDescriptor.class);
        SET_PARENT_BUFFER =
            jdk.findSetter(Class.forName("java.nio.DirectByteBuffer"), "att", Object.class);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("this JDK has other buffers than expected", e);
      }
    }

    private static VarHandle find(Class<?> owner, String name, Class<?> type) {
      try {
        return TrustedLookup.get().findVarHandle(owner, name, type);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("this JDK lacks " + owner.getName() + "." + name, e);
      }
    }
  }

  /** The global arena never closes. A buffer hashes by content, hence the wrappers. */
  private static final Set<AtomicReference<Buffer>> IN_ARENAS = ConcurrentHashMap.newKeySet();

  @SuppressWarnings("unused") // Being reachable is its job.
  private final DirectMemory memory;

  private final long address;
  private final Sync sync;

  private MappedMemory(DirectMemory memory, long address, Sync sync) {
    this.memory = memory;
    this.address = address;
    this.sync = sync;
  }

  /** The buffer also forgets that it is a slice, so that Unsafe.invokeCleaner accepts it. */
  static FileDescriptor adopt(ByteBuffer buffer, DirectMemory memory, Sync sync) {
    FileDescriptor marker = new FileDescriptor();
    Fields.OWNER.set(marker, new MappedMemory(memory, (long) Fields.ADDRESS.get(buffer), sync));
    try {
      Fields.SET_DESCRIPTOR.invoke(buffer, marker);
      Fields.SET_PARENT_BUFFER.invoke(buffer, (Object) null);
      return marker;
    } catch (Throwable e) {
      throw new LinkageError("cannot mark a buffer as mapped", e);
    }
  }

  /** Whether the address lies in a mapping that was handed out as a segment. */
  public static boolean isInSegment(long address) {
    return IN_ARENAS.stream()
        .map(AtomicReference::get)
        .anyMatch(
            buffer -> {
              long start = (long) Fields.ADDRESS.get(buffer);
              return address >= start && address - start <= buffer.capacity();
            });
  }

  /** Keeps a segment's memory until the result is run. */
  static Runnable hold(Buffer buffer) {
    AtomicReference<Buffer> hold = new AtomicReference<>(buffer);
    IN_ARENAS.add(hold);
    return () -> IN_ARENAS.remove(hold);
  }

  /** Makes the bytes at these addresses durable. */
  public void force(long from, long count) throws IOException {
    sync.range(from - address, count);
  }

  /** Never called: only a Closeable can own a descriptor. */
  @Override
  public void close() {}
}
