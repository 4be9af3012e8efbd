package dev.inodium.nio.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.nio.Inodium;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Makes and recognises the files for which {@code java.nio.file} has no call. */
public final class SpecialFiles {
  private SpecialFiles() {}

  /** On the default file system this runs the program mkfifo. */
  public static void makeFifo(Path file) throws IOException {
    String scheme = file.getFileSystem().provider().getScheme();
    if (scheme.equals("inodium")) {
      Inodium.processOf(file.getFileSystem()).mkfifo(PathName.of(file.toString()), Mode.of(0666));
    } else if (scheme.equals("file")) {
      Process mkfifo =
          new ProcessBuilder("mkfifo", file.toAbsolutePath().toString())
              .redirectErrorStream(true)
              .start();
      String output = new String(mkfifo.getInputStream().readAllBytes(), UTF_8).strip();
      if (mkfifo.onExit().join().exitValue() != 0) {
        throw new FileSystemException(file.toString(), null, output);
      }
    } else {
      throw new FileSystemException(
          file.toString(), null, "a " + scheme + " file system has no FIFOs");
    }
  }

  /** A file of zeros, which is a hole up to its last byte. */
  public static void makeSparse(Path file, long size) throws IOException {
    requireSparseSize(size);
    try (SeekableByteChannel channel =
        Files.newByteChannel(
            file,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      channel.position(size - 1).write(ByteBuffer.allocate(1));
    }
  }

  public static void requireSparseSize(long size) {
    if (size < 1) {
      throw new IllegalArgumentException("a sparse file has at least 1 byte, not " + size);
    }
  }
}
