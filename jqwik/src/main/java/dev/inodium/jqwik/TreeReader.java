package dev.inodium.jqwik;

import dev.inodium.nio.testkit.Modes;
import dev.inodium.nio.testkit.TreePrinter;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Reads the files under a directory into a value. */
final class TreeReader {
  private static final int LARGEST = 16 << 20;
  private static final int CHUNK = 64 << 10;

  private TreeReader() {}

  static FileTree read(Path directory) throws IOException {
    record Pending(Path folder, String prefix) {}
    NavigableMap<String, Inode> files = new TreeMap<>();
    NavigableMap<String, String> links = new TreeMap<>();
    Map<Object, String> named = new HashMap<>();
    Deque<Pending> pending = new ArrayDeque<>(List.of(new Pending(directory, "")));
    while (!pending.isEmpty()) {
      Pending next = pending.pop();
      for (Path file : TreePrinter.entries(next.folder())) {
        String path = next.prefix() + file.getFileName();
        BasicFileAttributes status = TreePrinter.status(file);
        String earlier =
            status.isRegularFile() && status.fileKey() != null
                ? named.putIfAbsent(status.fileKey(), path)
                : null;
        if (earlier != null) {
          links.put(path, earlier);
        } else {
          files.put(path, inode(file, status));
        }
        if (status.isDirectory()) {
          pending.push(new Pending(file, path + "/"));
        }
      }
    }
    return new FileTree(files, links);
  }

  private static Inode inode(Path file, BasicFileAttributes status) throws IOException {
    if (status.isSymbolicLink()) {
      return Inode.of(FileType.SYMLINK, Bytes.of(Files.readSymbolicLink(file).toString()));
    }
    if (status.isOther() && !isFifo(file)) {
      throw new FileSystemException(file.toString(), null, "a tree has no devices or sockets");
    }
    Inode inode =
        status.isRegularFile()
            ? contents(file, status.size())
            : Inode.of(status.isDirectory() ? FileType.DIRECTORY : FileType.FIFO, Bytes.EMPTY);
    return inode.withMode(Modes.of(file).orElse(inode.mode()));
  }

  private static boolean isFifo(Path file) throws IOException {
    return FileType.ofMode((Integer) Files.getAttribute(file, "unix:mode"))
        .equals(Optional.of(FileType.FIFO));
  }

  private static Inode contents(Path file, long size) throws IOException {
    if (size > CHUNK && isAllZeros(file)) {
      return Inode.ofZeros(size);
    }
    if (size > LARGEST) {
      throw new FileSystemException(
          file.toString(),
          null,
          "a file of a tree has at most " + LARGEST + " bytes, unless all are zeros");
    }
    return Inode.of(FileType.REGULAR, Bytes.copyOf(Files.readAllBytes(file)));
  }

  private static boolean isAllZeros(Path file) throws IOException {
    byte[] zeros = new byte[CHUNK];
    byte[] chunk = new byte[CHUNK];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
        if (!Arrays.equals(chunk, 0, count, zeros, 0, count)) {
          return false;
        }
      }
    }
    return true;
  }
}
