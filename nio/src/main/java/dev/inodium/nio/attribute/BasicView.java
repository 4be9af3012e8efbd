package dev.inodium.nio.attribute;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ENXIO;
import static dev.inodium.vfs.OpenFlags.O_NOFOLLOW;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The basic view of the file at a path. */
class BasicView implements BasicFileAttributeView {
  /** Calls on a descriptor. */
  interface Use<T> {
    T of(UnixProcess process, int fd) throws IOException;
  }

  final InodiumPath path;
  final boolean follow;

  BasicView(InodiumPath path, boolean follow) {
    this.path = path;
    this.follow = follow;
  }

  @Override
  public String name() {
    return "basic";
  }

  @Override
  public BasicFileAttributes readAttributes() throws IOException {
    return new BasicStatus(path.process(), Views.stat(path, follow));
  }

  @Override
  public void setTimes(
      @Nullable FileTime modified, @Nullable FileTime accessed, @Nullable FileTime created)
      throws IOException {
    if (modified == null && accessed == null) {
      return;
    }
    UnixProcess process = path.process();
    try {
      if (!follow && path.stat(false).type() == FileType.SYMLINK) {
        setTimesByPath(modified, accessed);
        return;
      }
      withOpen(
          readFlags(),
          (same, fd) -> {
            Times times =
                Views.complete(modified, accessed, () -> process.fstat(fd), TimeUnit.NANOSECONDS);
            setOrClamp(times, chosen -> process.futimens(fd, chosen));
            return 0;
          });
    } catch (ErrnoException e) {
      if (e.errno() != ENXIO) {
        throw Errors.of(e, path);
      }
      // A socket, which cannot be opened.
      setTimesByPath(modified, accessed);
    }
  }

  private void setTimesByPath(@Nullable FileTime modified, @Nullable FileTime accessed)
      throws IOException {
    try {
      Times times = Views.complete(modified, accessed, () -> path.stat(follow), FileTimes.COARSE);
      setOrClamp(
          times,
          chosen ->
              path.process()
                  .utimensat(
                      AT_FDCWD,
                      path.forCall(),
                      chosen,
                      follow ? AtFlags.NONE : AT_SYMLINK_NOFOLLOW));
    } catch (ErrnoException e) {
      throw Errors.of(e, path);
    }
  }

  private interface TimeSetter {
    void set(Times times) throws ErrnoException;
  }

  private static void setOrClamp(Times times, TimeSetter setter) throws ErrnoException {
    try {
      Restart.run(() -> setter.set(times));
    } catch (ErrnoException e) {
      Times clamped = FileTimes.notBefore1970(times);
      if (e.errno() != EINVAL || clamped.equals(times)) {
        throw e;
      }
      Restart.run(() -> setter.set(clamped));
    }
  }

  OpenFlags readFlags() {
    return follow ? O_RDONLY : O_NOFOLLOW;
  }

  /**
   * The JDK opens a file to reach many of its attributes, which therefore need the right to read
   * it.
   */
  <T> T withOpen(OpenFlags flags, Use<T> use) throws IOException {
    UnixProcess process = path.process();
    int fd = path.open(flags, Mode.of(0));
    try {
      return use.of(process, fd);
    } finally {
      Restart.attempt(() -> process.close(fd));
    }
  }

  /** As {@link #withOpen}, for reading, with any errno turned into the JDK's exception. */
  <T> T withReadable(Use<T> use) throws IOException {
    try {
      return withOpen(readFlags(), use);
    } catch (ErrnoException e) {
      throw Errors.of(e, path);
    }
  }
}
