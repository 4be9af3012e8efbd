package dev.inodium.agent.io;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.OpenFlags.O_SYNC;
import static dev.inodium.vfs.OpenFlags.O_TRUNC;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;
import static dev.inodium.vfs.Whence.SEEK_CUR;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.route.Route;
import dev.inodium.agent.weave.Hook;
import dev.inodium.vfs.OpenFlags;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.SyncFailedException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The native methods of {@link FileInputStream}, {@link FileOutputStream}, {@link RandomAccessFile}
 * and {@link FileDescriptor}.
 */
public final class StreamHooks {
  // The bits of RandomAccessFile's mode.
  private static final int READ_WRITE = 2;
  private static final int SYNC = 4;
  private static final int DATA_SYNC = 8;

  private static final VarHandle OF_INPUT =
      Jdk.field(FileInputStream.class, "fd", FileDescriptor.class);
  private static final VarHandle OF_OUTPUT =
      Jdk.field(FileOutputStream.class, "fd", FileDescriptor.class);
  private static final VarHandle OF_RANDOM =
      Jdk.field(RandomAccessFile.class, "fd", FileDescriptor.class);
  private static final MethodHandle OPEN_INPUT =
      Jdk.method(FileInputStream.class, "open0", void.class, String.class);
  private static final MethodHandle OPEN_OUTPUT =
      Jdk.method(FileOutputStream.class, "open0", void.class, String.class, boolean.class);
  private static final MethodHandle OPEN_RANDOM =
      Jdk.method(RandomAccessFile.class, "open0", void.class, String.class, int.class);

  private StreamHooks() {}

  /** Not by getFD, which a mocking library may have rewritten. */
  static FileDescriptor descriptorOf(Closeable stream) {
    if (stream instanceof FileInputStream input) {
      return (FileDescriptor) OF_INPUT.get(input);
    }
    return stream instanceof FileOutputStream output
        ? (FileDescriptor) OF_OUTPUT.get(output)
        : (FileDescriptor) OF_RANDOM.get((RandomAccessFile) stream);
  }

  private static @Nullable MountedStream mounted(Closeable stream) {
    return MountedStream.of(descriptorOf(stream));
  }

  private static @Nullable Route route(String path) {
    return path.isEmpty() ? null : Route.of(path, true);
  }

  public static @Nullable Object open(FileInputStream stream, String path) throws Throwable {
    Route route = route(path);
    if (route == null) {
      return null;
    }
    if (route.mount() == null) {
      openOnDisk(path, route, name -> OPEN_INPUT.invoke(stream, name));
    } else {
      MountedStream.open(stream, path, route, O_RDONLY);
    }
    return Hook.NOTHING;
  }

  public static @Nullable Object open(FileOutputStream stream, String path, boolean append)
      throws Throwable {
    Route route = route(path);
    if (route == null) {
      return null;
    }
    if (route.mount() == null) {
      openOnDisk(path, route, name -> OPEN_OUTPUT.invoke(stream, name, append));
    } else {
      MountedStream.open(stream, path, route, O_WRONLY.or(O_CREAT).or(append ? O_APPEND : O_TRUNC));
    }
    return Hook.NOTHING;
  }

  public static @Nullable Object open(RandomAccessFile stream, String path, int mode)
      throws Throwable {
    Route route = route(path);
    if (route == null) {
      return null;
    }
    if (route.mount() == null) {
      openOnDisk(path, route, name -> OPEN_RANDOM.invoke(stream, name, mode));
    } else {
      OpenFlags sync = (mode & SYNC) != 0 ? O_SYNC : (mode & DATA_SYNC) != 0 ? O_DSYNC : O_RDONLY;
      MountedStream.open(
          stream, path, route, (mode & READ_WRITE) == 0 ? O_RDONLY : O_RDWR.or(O_CREAT).or(sync));
    }
    return Hook.NOTHING;
  }

  private interface NativeOpen {
    void open(String path) throws Throwable;
  }

  private static void openOnDisk(String path, Route route, NativeOpen call) throws Throwable {
    try {
      call.open(route.onDisk());
    } catch (FileNotFoundException e) {
      throw new FileNotFoundException(String.valueOf(e.getMessage()).replace(route.onDisk(), path));
    }
  }

  /** For {@code getChannel}. */
  public static @Nullable Object open(
      FileDescriptor descriptor, String path, boolean readable, boolean writable) {
    MountedStream file = MountedStream.of(descriptor);
    // On a closed descriptor the JDK's own channel fails as it should.
    return file == null || !descriptor.valid() ? null : file.channel(readable, writable);
  }

  /** For the cleaner, which has nothing to close. */
  public static @Nullable Object register(@Nullable FileDescriptor descriptor) {
    return MountedStream.of(descriptor) == null ? null : Hook.NOTHING;
  }

  public static @Nullable Object read(Closeable stream) throws IOException {
    MountedStream file = mounted(stream);
    if (file == null) {
      return null;
    }
    byte[] one = new byte[1];
    return file.read(one, 0, 1) == 1 ? Byte.toUnsignedInt(one[0]) : -1;
  }

  public static @Nullable Object readBytes(Closeable stream, byte[] into, int offset, int length)
      throws IOException {
    MountedStream file = mounted(stream);
    return file == null ? null : (Object) file.read(into, offset, length);
  }

  public static @Nullable Object write(Closeable stream, int value) throws IOException {
    MountedStream file = mounted(stream);
    return file == null ? null : writeBytes(stream, new byte[] {(byte) value}, 0, 1);
  }

  public static @Nullable Object writeBytes(Closeable stream, byte[] from, int offset, int length)
      throws IOException {
    MountedStream file = mounted(stream);
    if (file == null) {
      return null;
    }
    file.write(from, offset, length);
    return Hook.NOTHING;
  }

  public static @Nullable Object length(Closeable stream) throws IOException {
    MountedStream file = mounted(stream);
    return file == null ? null : (Object) file.status().size();
  }

  public static @Nullable Object setLength(RandomAccessFile stream, long length)
      throws IOException {
    MountedStream file = mounted(stream);
    if (file == null) {
      return null;
    }
    file.setLength(length);
    return Hook.NOTHING;
  }

  public static @Nullable Object position(Closeable stream) throws IOException {
    MountedStream file = mounted(stream);
    return file == null ? null : (Object) file.seek(0, SEEK_CUR);
  }

  public static @Nullable Object getFilePointer(RandomAccessFile stream) throws IOException {
    return position(stream);
  }

  public static @Nullable Object seek(RandomAccessFile stream, long position) throws IOException {
    MountedStream file = mounted(stream);
    return file == null ? null : (Object) file.seek(position, SEEK_SET);
  }

  public static @Nullable Object skip(FileInputStream stream, long count) throws IOException {
    MountedStream file = mounted(stream);
    if (file == null) {
      return null;
    }
    long from = file.seek(0, SEEK_CUR);
    return file.seek(count, SEEK_CUR) - from;
  }

  public static @Nullable Object available(FileInputStream stream) throws IOException {
    MountedStream file = mounted(stream);
    return file == null ? null : (Object) file.available();
  }

  public static @Nullable Object isRegularFile(FileInputStream stream) throws IOException {
    MountedStream file = mounted(stream);
    return file == null ? null : (Object) file.isRegular();
  }

  public static @Nullable Object sync(FileDescriptor descriptor) throws SyncFailedException {
    MountedStream file = MountedStream.of(descriptor);
    if (file == null) {
      return null;
    }
    file.sync();
    return Hook.NOTHING;
  }

  public static @Nullable Object close(FileDescriptor descriptor) throws IOException {
    MountedStream file = MountedStream.of(descriptor);
    if (file == null) {
      return null;
    }
    file.release(descriptor);
    return Hook.NOTHING;
  }
}
