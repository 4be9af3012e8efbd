package dev.inodium.vfs;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Lists a whole tree through the calls alone. It has no recursion and holds three descriptors at
 * most, whatever the depth.
 */
final class TreeWalk {
  private static final int CHECKSUMMED_BYTES = 1 << 20;
  private static final int BATCH_BYTES = 32 * 1024;
  private static final PathName ROOT = PathName.of("/");
  private static final PathName PARENT = PathName.of("..");

  private record Level(TreeEntry directory, Iterator<Bytes> names) {}

  private final UnixProcess process;
  private final List<TreeEntry> entries = new ArrayList<>();
  private final Deque<Level> levels = new ArrayDeque<>();
  private int here = AT_FDCWD;

  TreeWalk(UnixProcess process) {
    this.process = process;
  }

  static List<Bytes> sortedNames(NameCalls process, int fd) throws ErrnoException {
    List<Bytes> names = new ArrayList<>();
    try {
      for (List<DirEntry> batch = process.getdents(fd, BATCH_BYTES);
          !batch.isEmpty();
          batch = process.getdents(fd, BATCH_BYTES)) {
        for (DirEntry entry : batch) {
          if (!entry.isDots()) {
            names.add(entry.name());
          }
        }
      }
    } catch (ErrnoException e) {
      // readdir(3) takes a removed directory for an empty one.
      if (e.errno() != ENOENT) {
        throw e;
      }
    }
    Collections.sort(names);
    return names;
  }

  List<TreeEntry> run() throws ErrnoException {
    try {
      visit(null, ROOT);
      while (!levels.isEmpty()) {
        Level level = levels.element();
        if (level.names().hasNext()) {
          visit(level.directory(), PathName.of(level.names().next()));
        } else {
          levels.pop();
          // ".." would lead into a file system mounted over the root, which "/" does not.
          moveTo(levels.size() > 1 ? PARENT : ROOT);
        }
      }
      return entries;
    } finally {
      if (here != AT_FDCWD) {
        process.close(here);
      }
    }
  }

  private void visit(@Nullable TreeEntry parent, PathName name) throws ErrnoException {
    Stat stat = process.fstatat(here, name, AT_SYMLINK_NOFOLLOW);
    Bytes target = stat.type() == FileType.SYMLINK ? process.readlinkat(here, name) : Bytes.EMPTY;
    long checksum = stat.type() == FileType.REGULAR ? checksum(name) : 0;
    TreeEntry entry = new TreeEntry(parent, name.bytes(), stat, target, checksum);
    entries.add(entry);
    if (stat.type() == FileType.DIRECTORY) {
      moveTo(name);
      levels.push(new Level(entry, sortedNames(process, here).iterator()));
    }
  }

  private void moveTo(PathName directory) throws ErrnoException {
    int previous = here;
    here = process.openat(previous, directory, O_RDONLY.or(O_DIRECTORY), Mode.of(0));
    if (previous != AT_FDCWD) {
      process.close(previous);
    }
  }

  private long checksum(PathName name) throws ErrnoException {
    int fd = process.openat(here, name, O_RDONLY, Mode.of(0));
    try {
      CRC32 crc = new CRC32();
      crc.update(process.read(fd, CHECKSUMMED_BYTES).toByteArray());
      return crc.getValue();
    } finally {
      process.close(fd);
    }
  }
}
