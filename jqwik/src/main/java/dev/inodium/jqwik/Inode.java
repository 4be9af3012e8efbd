package dev.inodium.jqwik;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import java.util.stream.IntStream;

/**
 * One file of a {@link FileTree}, under however many names.
 *
 * @param data the contents, or a link's target; empty for a file that is all zeros
 * @param zeros the size of a file that is all zeros, and else 0
 */
record Inode(FileType type, Bytes data, long zeros, int mode) {
  static Inode of(FileType type, Bytes data) {
    boolean allZeros =
        type == FileType.REGULAR
            && IntStream.range(0, data.length()).allMatch(i -> data.byteAt(i) == 0);
    return new Inode(
        type, allZeros ? Bytes.EMPTY : data, allZeros ? data.length() : 0, usualMode(type));
  }

  static Inode ofZeros(long size) {
    return new Inode(FileType.REGULAR, Bytes.EMPTY, size, usualMode(FileType.REGULAR));
  }

  static int usualMode(FileType type) {
    return type == FileType.DIRECTORY ? 0755 : type == FileType.SYMLINK ? 0777 : 0644;
  }

  Inode withMode(int other) {
    return new Inode(type, data, zeros, other);
  }

  long size() {
    return zeros + data.length();
  }
}
