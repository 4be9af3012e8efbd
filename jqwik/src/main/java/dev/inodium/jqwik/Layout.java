package dev.inodium.jqwik;

import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_WRONLY;

import dev.inodium.nio.testkit.Modes;
import dev.inodium.nio.testkit.SpecialFiles;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;

/** Creates a tree's files, by either of two sets of calls. */
abstract class Layout {
  abstract void make(String path, Inode file) throws IOException;

  abstract void link(String path, String existing) throws IOException;

  abstract void chmod(String path, int mode) throws IOException;

  /** Modes come last and from the inside out, since they can lock their owner out. */
  final void create(FileTree tree) throws IOException {
    for (Map.Entry<String, Inode> file : tree.files.entrySet()) {
      make(file.getKey(), file.getValue());
    }
    for (Map.Entry<String, String> link : tree.hardLinks.entrySet()) {
      link(link.getKey(), link.getValue());
    }
    for (Map.Entry<String, Inode> file : tree.files.descendingMap().entrySet()) {
      if (file.getValue().type() != FileType.SYMLINK) {
        chmod(file.getKey(), file.getValue().mode());
      }
    }
  }

  static Layout on(Path directory) {
    return new OnPath(directory);
  }

  static Layout through(UnixProcess process, String directory) {
    return new ThroughProcess(process, PathName.of(directory));
  }

  private static final class OnPath extends Layout {
    private final Path directory;

    OnPath(Path directory) {
      this.directory = directory;
    }

    @Override
    void make(String path, Inode file) throws IOException {
      Path place = directory.resolve(parse(path));
      switch (file.type()) {
        case DIRECTORY -> Files.createDirectory(place);
        case SYMLINK -> Files.createSymbolicLink(place, parse(file.data().text()));
        case FIFO -> SpecialFiles.makeFifo(place);
        default -> {
          if (file.zeros() > 0) {
            SpecialFiles.makeSparse(place, file.zeros());
          } else {
            Files.write(place, file.data().toByteArray(), StandardOpenOption.CREATE_NEW);
          }
        }
      }
    }

    @Override
    void link(String path, String existing) throws IOException {
      Files.createLink(directory.resolve(parse(path)), directory.resolve(existing));
    }

    @Override
    void chmod(String path, int mode) throws IOException {
      Modes.set(directory.resolve(path), mode);
    }

    private Path parse(String path) throws IOException {
      try {
        return directory.getFileSystem().getPath(path);
      } catch (InvalidPathException e) {
        throw new IOException(
            "this file system cannot name "
                + JavaText.of(path)
                + "; run the JVM in a UTF-8 locale, or generate trees without such names",
            e);
      }
    }
  }

  private static final class ThroughProcess extends Layout {
    private final UnixProcess process;
    private final PathName directory;

    ThroughProcess(UnixProcess process, PathName directory) {
      this.process = process;
      this.directory = directory;
    }

    @Override
    void make(String path, Inode file) throws ErrnoException {
      switch (file.type()) {
        case DIRECTORY -> process.mkdir(place(path), Mode.of(0700));
        case SYMLINK -> process.symlink(PathName.of(file.data()), place(path));
        case FIFO -> process.mkfifo(place(path), Mode.of(0600));
        default -> write(place(path), file);
      }
    }

    private void write(PathName place, Inode file) throws ErrnoException {
      int fd = process.open(place, O_WRONLY.or(O_CREAT).or(O_EXCL), Mode.of(0600));
      try {
        if (file.zeros() > 0) {
          process.pwrite(fd, Bytes.of("\0"), file.zeros() - 1);
        }
        for (Bytes rest = file.data(); !rest.isEmpty(); ) {
          rest = rest.slice(process.write(fd, rest), rest.length());
        }
      } finally {
        process.close(fd);
      }
    }

    @Override
    void link(String path, String existing) throws ErrnoException {
      process.link(place(existing), place(path));
    }

    @Override
    void chmod(String path, int mode) throws ErrnoException {
      process.chmod(place(path), Mode.of(mode));
    }

    private PathName place(String path) {
      return directory.resolve(PathName.of(path));
    }
  }
}
