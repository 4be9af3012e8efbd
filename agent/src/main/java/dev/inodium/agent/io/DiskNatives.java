package dev.inodium.agent.io;

import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.weave.Hook;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.SyncFailedException;
import java.lang.invoke.MethodHandle;
import java.nio.channels.FileChannel;

/**
 * Stands in, for files on disk, for the public native methods that lose their code to a hook. The
 * natives behind {@link FileChannel} make the same system calls.
 */
public final class DiskNatives {
  private static final long CURRENT_POSITION = -1;
  private static final long INTERRUPTED = -3;

  private static final MethodHandle SEEK =
      dispatch("seek", long.class, FileDescriptor.class, long.class);
  private static final MethodHandle SIZE = dispatch("size", long.class, FileDescriptor.class);
  private static final MethodHandle TRUNCATE =
      dispatch("truncate", int.class, FileDescriptor.class, long.class);
  private static final MethodHandle FORCE =
      dispatch("force", int.class, FileDescriptor.class, boolean.class);

  private DiskNatives() {}

  private static MethodHandle dispatch(String name, Class<?> result, Class<?>... parameters) {
    Class<?> dispatcher = Jdk.type("sun.nio.ch.FileDispatcherImpl");
    return Jdk.method(dispatcher, name, result, parameters)
        .bindTo(Jdk.call(() -> Jdk.constructor(dispatcher).invoke()));
  }

  private static FileDescriptor openDescriptor(RandomAccessFile file) throws IOException {
    FileDescriptor descriptor = StreamHooks.descriptorOf(file);
    if (descriptor == null || !descriptor.valid()) {
      throw MountedStream.closed();
    }
    return descriptor;
  }

  public static Object getFilePointer(RandomAccessFile file) throws Throwable {
    return (long) SEEK.invokeExact(openDescriptor(file), CURRENT_POSITION);
  }

  public static Object length(RandomAccessFile file) throws Throwable {
    long size;
    do {
      size = (long) SIZE.invokeExact(openDescriptor(file));
    } while (size == INTERRUPTED);
    return size;
  }

  public static Object setLength(RandomAccessFile file, long length) throws Throwable {
    FileDescriptor descriptor = openDescriptor(file);
    long position = (long) SEEK.invokeExact(descriptor, CURRENT_POSITION);
    int outcome;
    do {
      outcome = (int) TRUNCATE.invokeExact(descriptor, length);
    } while (outcome == INTERRUPTED);
    return position > length ? (Object) (long) SEEK.invokeExact(descriptor, length) : Hook.NOTHING;
  }

  public static Object sync(FileDescriptor descriptor) throws Throwable {
    try {
      if ((int) FORCE.invokeExact(descriptor, true) != INTERRUPTED) {
        return Hook.NOTHING;
      }
    } catch (IOException e) {
      // The JDK names no cause.
    }
    throw syncFailed();
  }

  static SyncFailedException syncFailed() {
    return new SyncFailedException("sync failed");
  }
}
