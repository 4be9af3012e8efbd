package dev.inodium.fuse.protocol;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The functions of the C library that a FUSE server needs. Addresses are numbers, for 64-bit Linux.
 */
public final class Libc {
  static {
    Native.register(Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  public static native long read(int fd, long buffer, long count);

  public static native long write(int fd, long buffer, long count);

  public static native int close(int fd);

  public static native int posix_openpt(int flags);

  public static native int unlockpt(int fd);

  public static native int ptsname_r(int fd, long buffer, long size);

  public static native int geteuid();

  public static native int getegid();

  public static native int socketpair(int domain, int type, int protocol, int[] fds);

  public static native long recvmsg(int fd, long message, int flags);

  public static native int waitpid(int pid, int[] status, int options);

  public static native int posix_spawn_file_actions_init(long actions);

  public static native int posix_spawn_file_actions_adddup2(long actions, int fd, int newFd);

  public static native int posix_spawn_file_actions_addclose(long actions, int fd);

  public static native int posix_spawn_file_actions_destroy(long actions);

  public static native int posix_spawnp(
      int[] pid, String file, long actions, long attributes, long arguments, long environment);

  public static int errno() {
    return Native.getLastError();
  }

  /** Zeroed memory outside the heap, in the machine's byte order. */
  public static ByteBuffer allocate(int size) {
    return ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
  }

  public static long addressOf(ByteBuffer direct) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
  }
}
