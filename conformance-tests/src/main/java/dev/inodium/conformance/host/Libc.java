package dev.inodium.conformance.host;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;

/** The few system calls that the JVM makes itself, all of them on its own memory. */
final class Libc {
  static {
    Native.register(Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  private static native long syscall(long number, long a, long b, long c, long d);

  static long call(Sys sys) {
    return call(sys, 0, 0, 0, 0);
  }

  /** The result, or minus the errno. */
  static long call(Sys sys, long a, long b, long c, long d) {
    long result = syscall(sys.number, a, b, c, d);
    return result == -1 ? -Native.getLastError() : result;
  }

  static long address(ByteBuffer direct) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
  }
}
