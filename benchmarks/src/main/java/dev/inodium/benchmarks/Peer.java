package dev.inodium.benchmarks;

import com.github.marschall.memoryfilesystem.MemoryFileSystemBuilder;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.inodium.nio.Inodium;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A file system to measure, each with its default settings. */
public enum Peer {
  INODIUM,
  JIMFS,
  MEMORYFS,
  TMPFS;

  static final String TMPFS_PROPERTY = "inodium.tmpfs";

  static List<Peer> available() {
    return Stream.of(values())
        .filter(peer -> peer != TMPFS || System.getProperty(TMPFS_PROPERTY) != null)
        .toList();
  }

  FileSystem newFileSystem() throws IOException {
    return switch (this) {
      case INODIUM -> Inodium.newFileSystem();
      case JIMFS -> Jimfs.newFileSystem(Configuration.unix());
      case MEMORYFS -> MemoryFileSystemBuilder.newLinux().build();
      case TMPFS ->
          throw new UnsupportedOperationException("there is only one default file system");
    };
  }

  /**
   * An empty directory. On tmpfs it lies deeper, which the kernel's cache of names makes nearly
   * free.
   */
  Path newDirectory() throws IOException {
    return this == TMPFS
        ? Files.createTempDirectory(Path.of(System.getProperty(TMPFS_PROPERTY)), "")
        : Files.createDirectory(newFileSystem().getPath("/bench"));
  }
}
