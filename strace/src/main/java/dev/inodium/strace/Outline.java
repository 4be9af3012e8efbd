package dev.inodium.strace;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.notation.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The files that must have existed before the program ran, as far as its calls have shown. */
final class Outline {
  /** What stands for bytes that the log does not have. */
  static final byte PADDING = '.';

  /** Of a larger file, the rest is a hole. */
  private static final int MOST_KNOWN = 8 << 20;

  /** One file. */
  static final class File {
    final PathName path;
    final NavigableMap<Bytes, File> children = new TreeMap<>();
    FileType type;
    int mode;
    int denied;
    long size;
    @Nullable PathName target;

    /** Its first bytes. */
    private byte[] known = new byte[0];

    File(PathName path, FileType type) {
      this.path = path;
      this.type = type;
      this.mode = type == FileType.DIRECTORY ? 0755 : 0644;
    }
  }

  final File root = new File(PathName.of("/"), FileType.DIRECTORY);

  /** Whether something was learnt that the last replay had gone without. */
  boolean hasChanged;

  private int count;

  int count() {
    return count;
  }

  File add(File directory, Bytes name, FileType type) {
    count++;
    hasChanged = true;
    File file = new File(directory.path.child(name), type);
    directory.children.put(name, file);
    return file;
  }

  /** What is known to be a directory stays one. */
  void setType(File file, FileType type) {
    if (file.type != type && file.type != FileType.DIRECTORY && file.type != FileType.SYMLINK) {
      file.type = type;
      file.mode |= type == FileType.DIRECTORY ? 0111 : 0;
      hasChanged = true;
    }
  }

  void setTarget(File file, PathName target) {
    if (file.target == null && file != root && file.children.isEmpty()) {
      file.type = FileType.SYMLINK;
      file.target = target;
      hasChanged = true;
    }
  }

  void setMode(File file, int mode) {
    hasChanged |= file.mode != (mode & ~file.denied);
    file.mode = mode & ~file.denied;
  }

  void deny(File file, int rights) {
    file.denied |= rights;
    setMode(file, file.mode);
  }

  void grow(File file, long size) {
    hasChanged |= size > file.size;
    file.size = Math.max(file.size, size);
  }

  /** A read has given so many bytes, of which the log has the first. */
  void noteRead(File file, long offset, long count, Bytes start) {

    int end = (int) Math.min(MOST_KNOWN, offset + count);
    if (offset < end && end > file.known.length) {
      int old = file.known.length;
      file.known = Arrays.copyOf(file.known, Math.min(MOST_KNOWN, Math.max(end, 2 * old)));
      Arrays.fill(file.known, old, file.known.length, PADDING);
    }
    for (int i = 0; i < start.length() && offset + i < end; i++) {
      hasChanged |= file.known[(int) offset + i] != start.byteAt(i);
      file.known[(int) offset + i] = start.byteAt(i);
    }
  }

  /** All the files, each directory before what it contains. */
  List<File> files() {
    List<File> all = new ArrayList<>(List.of(root));
    for (int i = 0; i < all.size(); i++) {
      all.addAll(all.get(i).children.values());
    }
    return all;
  }

  /** The calls by which root makes one, under a umask of 0. */
  static List<Call> callsFor(File file) {
    PathName path = file.path;
    Mode mode = Mode.of(file.mode);
    List<Call> calls = new ArrayList<>();
    switch (file.type) {
      case DIRECTORY ->
          calls.addAll(
              path.componentCount() == 0 ? List.of() : List.of(Call.of("mkdir", path, mode)));
      case SYMLINK ->
          calls.add(
              Call.of(
                  "symlink",
                  file.target != null
                      ? file.target
                      : PathName.of("?".repeat((int) Math.max(1, Math.min(4095, file.size)))),
                  path));
      case REGULAR -> {
        int known = (int) Math.min(file.size, file.known.length);
        calls.add(Call.of("creat", path, mode));
        calls.addAll(
            known == 0
                ? List.of()
                : List.of(Call.of("write", 3, Bytes.copyOf(file.known, 0, known))));
        calls.addAll(known == file.size ? List.of() : List.of(Call.of("ftruncate", 3, file.size)));
        calls.add(Call.of("close", 3));
      }
      default ->
          calls.add(
              Call.of(
                  "mknod",
                  path,
                  Mode.of(file.type, file.mode),
                  1,
                  path.toString().endsWith("zero") ? 5 : 3));
    }
    if (file.type != FileType.SYMLINK
        && (file.mode > 0777 || (path.componentCount() == 0 && file.mode != 0755))) {
      calls.add(Call.of("chmod", path, mode));
    }
    return calls;
  }
}
