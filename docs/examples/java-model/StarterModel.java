import static dev.inodium.vfs.Errno.EBADF;
import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOTDIR;

import dev.inodium.vfs.AbstractModel;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Whence;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A starter model of the file system, with directories and plain files. Override more calls of
 * {@code UnixProcess}, and grade it with {@code inodium grade --class-dir} and this folder.
 */
public class StarterModel extends AbstractModel {
  private long inodes;
  private final Inode root = new Inode(FileType.DIRECTORY);
  private final Map<Integer, Description> descriptors = new HashMap<>();

  private final class Inode {
    final long number = ++inodes;
    final FileType type;
    final Map<Bytes, Inode> entries = new TreeMap<>();
    byte[] data = {};

    Inode(FileType type) {
      this.type = type;
    }

    Stat stat() {
      return Stat.of(type, number, Mode.of(0644), 1, 0, 0, data.length);
    }
  }

  private static final class Description {
    final Inode inode;
    int offset;

    Description(Inode inode) {
      this.inode = inode;
    }
  }

  private Inode walk(PathName path, int components) throws ErrnoException {
    Inode inode = root;
    for (int i = 0; i < components; i++) {
      inode = entriesOf(inode).get(path.component(i));
      if (inode == null) {
        throw ENOENT.because("no such name");
      }
    }
    return inode;
  }

  private static Map<Bytes, Inode> entriesOf(Inode inode) throws ErrnoException {
    if (inode.type != FileType.DIRECTORY) {
      throw ENOTDIR.because("not a directory");
    }
    return inode.entries;
  }

  private Inode find(PathName path) throws ErrnoException {
    return walk(path, path.componentCount());
  }

  private Map<Bytes, Inode> siblings(PathName path) throws ErrnoException {
    if (path.componentCount() == 0) {
      throw EEXIST.because("the root has no name of its own");
    }
    return entriesOf(walk(path, path.componentCount() - 1));
  }

  private static Bytes lastName(PathName path) {
    return path.component(path.componentCount() - 1);
  }

  private Description file(int fd) throws ErrnoException {
    if (!descriptors.containsKey(fd)) {
      throw EBADF.because("not open");
    }
    return descriptors.get(fd);
  }

  @Override
  public void mkdir(PathName path, Mode mode) throws ErrnoException {
    if (siblings(path).putIfAbsent(lastName(path), new Inode(FileType.DIRECTORY)) != null) {
      throw EEXIST.because("the name is taken");
    }
  }

  @Override
  public void unlink(PathName path) throws ErrnoException {
    find(path);
    siblings(path).remove(lastName(path));
  }

  @Override
  public List<Bytes> listdir(PathName path) throws ErrnoException {
    return List.copyOf(entriesOf(find(path)).keySet());
  }

  @Override
  public int open(PathName path, OpenFlags flags, Mode mode) throws ErrnoException {
    if (flags.has(OpenFlags.O_CREAT)) {
      siblings(path).putIfAbsent(lastName(path), new Inode(FileType.REGULAR));
    }
    int fd = 3;
    while (descriptors.containsKey(fd)) {
      fd++;
    }
    descriptors.put(fd, new Description(find(path)));
    return fd;
  }

  @Override
  public void close(int fd) throws ErrnoException {
    descriptors.remove(fd, file(fd));
  }

  @Override
  public Bytes read(int fd, int count) throws ErrnoException {
    Description file = file(fd);
    int start = Math.min(file.offset, file.inode.data.length);
    int length = Math.min(count, file.inode.data.length - start);
    file.offset += length;
    return Bytes.copyOf(file.inode.data, start, start + length);
  }

  @Override
  public int write(int fd, Bytes data) throws ErrnoException {
    Description file = file(fd);
    int end = file.offset + data.length();
    file.inode.data = Arrays.copyOf(file.inode.data, Math.max(end, file.inode.data.length));
    data.asBuffer().get(file.inode.data, file.offset, data.length());
    file.offset = end;
    return data.length();
  }

  @Override
  public long lseek(int fd, long offset, Whence whence) throws ErrnoException {
    Description file = file(fd);
    int base =
        switch (whence) {
          case SEEK_CUR -> file.offset;
          case SEEK_END -> file.inode.data.length;
          default -> 0;
        };
    file.offset = base + (int) offset;
    return file.offset;
  }

  @Override
  public Stat stat(PathName path) throws ErrnoException {
    return find(path).stat();
  }

  @Override
  public Stat fstat(int fd) throws ErrnoException {
    return file(fd).inode.stat();
  }
}
