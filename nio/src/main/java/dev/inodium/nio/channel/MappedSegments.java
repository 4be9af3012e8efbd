package dev.inodium.nio.channel;

import static java.lang.invoke.MethodType.methodType;

import dev.inodium.nio.jdk.TrustedLookup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.nio.Buffer;
import java.nio.MappedByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Makes segments that the JDK takes for mapped, so that they can be forced and loaded. No public
 * method does that for memory which the JDK did not map itself.
 */
record MappedSegments(
    MethodHandle address,
    MethodHandle unmapper,
    MethodHandle session,
    MethodHandle onClose,
    MethodHandle create) {
  /** Null where the JDK's private parts are out of reach. */
  static final @Nullable MappedSegments INSTANCE = find();

  private static @Nullable MappedSegments find() {
    try {
      MethodHandles.Lookup jdk = TrustedLookup.get();
      Class<?> unmapper = Class.forName("jdk.internal.access.foreign.UnmapperProxy");
      Class<?> session = Class.forName("jdk.internal.foreign.MemorySessionImpl");
      return new MappedSegments(
          jdk.findGetter(Buffer.class, "address", long.class),
          jdk.findVirtual(MappedByteBuffer.class, "unmapper", methodType(unmapper)),
          jdk.findStatic(
              session,
              "toMemorySession",
              methodType(session, Class.forName("java.lang.foreign.Arena"))),
          jdk.findVirtual(session, "addCloseAction", methodType(void.class, Runnable.class)),
          jdk.findConstructor(
              Class.forName("jdk.internal.foreign.MappedMemorySegmentImpl"),
              methodType(void.class, long.class, unmapper, long.class, boolean.class, session)));
    } catch (ReflectiveOperationException | LinkageError e) {
      return null;
    }
  }

  /** Without the agent the buffer has no unmapper, and forcing the segment does nothing. */
  Object of(Buffer buffer, Object arena, Runnable release) {
    try {
      Object scope = session.invoke(arena);
      onClose.invoke(scope, release);
      return create.invoke(
          address.invoke(buffer),
          unmapper.invoke(buffer),
          (long) buffer.capacity(),
          buffer.isReadOnly(),
          scope);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("cannot create a memory segment", e);
    }
  }
}
