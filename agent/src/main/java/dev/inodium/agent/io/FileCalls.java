package dev.inodium.agent.io;

import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.EISDIR;
import static dev.inodium.vfs.OpenFlags.O_CLOEXEC;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_DIRECTORY;
import static dev.inodium.vfs.OpenFlags.O_EXCL;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.agent.jdk.JdkPaths;
import dev.inodium.kernel.internal.RuntimeNotes.Deed;
import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The system calls that the native code behind {@link File} makes. */
final class FileCalls {
  /** As glibc's. */
  private static final int LISTING_BUFFER = 32 * 1024;

  private FileCalls() {}

  static @Nullable Stat status(InodiumPath path) {
    try {
      return path.statIfExists(true);
    } catch (ErrnoException e) {
      return null;
    }
  }

  static long size(InodiumPath path) {
    Stat status = status(path);
    return status == null ? 0 : status.size();
  }

  static long modified(InodiumPath path) {
    Deed.READS_A_TIME_STAMP.noteFor(path.process());
    Stat status = status(path);
    return status == null ? 0 : status.mtime().sec() * 1000 + status.mtime().nsec() / 1_000_000;
  }

  /** By utimes(2), so the access time is set again, to the microsecond. */
  static boolean setModified(InodiumPath path, long millis) {
    return Restart.attempt(
        () -> {
          Timespec accessed = path.stat(true).atime();
          Times times =
              new Times(
                  new Timespec(accessed.sec(), accessed.nsec() / 1000 * 1000),
                  new Timespec(millis / 1000, (int) (millis % 1000) * 1_000_000));
          path.process().utimensat(AT_FDCWD, path.forCall(), times, AtFlags.NONE);
        });
  }

  static boolean changeMode(InodiumPath path, int bits, boolean enable) {
    return Restart.attempt(
        () -> {
          int mode = path.stat(true).mode().bits();
          Restart.run(
              () ->
                  path.process()
                      .chmod(path.forCall(), Mode.of(enable ? mode | bits : mode & ~bits)));
        });
  }

  static long space(InodiumPath path, boolean total) {
    try {
      StatVfs figures = Restart.get(() -> path.process().statvfs(path.forCall()));
      return Math.min(total ? figures.blocks() : figures.bfree(), Long.MAX_VALUE / figures.bsize())
          * figures.bsize();
    } catch (ErrnoException e) {
      return 0;
    }
  }

  static boolean create(InodiumPath path) throws IOException {
    try {
      path.process().close(path.open(O_RDWR.or(O_CREAT).or(O_EXCL), Mode.of(0666)));
      return true;
    } catch (ErrnoException e) {
      if (e.errno() == EEXIST) {
        return false;
      }
      throw Errors.plain(e);
    }
  }

  static boolean makeDirectory(InodiumPath path) {
    return Restart.attempt(() -> path.process().mkdir(path.forCall(), Mode.of(0777)));
  }

  /** See remove(3). */
  static boolean remove(InodiumPath path) {
    try {
      path.process().unlink(path.forCall());
      return true;
    } catch (ErrnoException e) {
      return e.errno() == EISDIR && Restart.attempt(() -> path.process().rmdir(path.forCall()));
    }
  }

  /** The JDK takes an error in reading for the end of the directory, so the list is then short. */
  static String @Nullable [] list(InodiumPath directory) {
    UnixProcess process = directory.process();
    int fd;
    try {
      fd = directory.open(O_DIRECTORY.or(O_NONBLOCK).or(O_CLOEXEC), Mode.of(0));
    } catch (ErrnoException e) {
      return null;
    }
    List<String> names = new ArrayList<>();
    Restart.attempt(
        () -> {
          for (List<DirEntry> batch = process.getdents(fd, LISTING_BUFFER);
              !batch.isEmpty();
              batch = process.getdents(fd, LISTING_BUFFER)) {
            for (DirEntry entry : batch) {
              if (!entry.isDots()) {
                names.add(JdkPaths.decode(JdkPaths.text(entry.name())));
              }
            }
          }
        });
    Restart.attempt(() -> process.close(fd));
    return names.toArray(new String[0]);
  }
}
