package dev.inodium.nio.attribute;

import static java.util.Objects.requireNonNull;

import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Times;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Views and attributes by their Java types. */
public final class Views {
  private Views() {}

  public static <V extends FileAttributeView> @Nullable V of(
      InodiumPath path, Class<V> type, boolean follow) {
    requireNonNull(type);
    FileAttributeView view = null;
    if (type == BasicFileAttributeView.class) {
      view = new BasicView(path, follow);
    } else if (type == PosixFileAttributeView.class) {
      view = new PosixView(path, follow, "posix");
    } else if (type == FileOwnerAttributeView.class) {
      view = new PosixView(path, follow, "owner");
    } else if (type == DosFileAttributeView.class) {
      view = new DosView(path, follow);
    } else if (type == UserDefinedFileAttributeView.class) {
      view = new UserView(path, follow);
    }
    return type.cast(view);
  }

  public static <A extends BasicFileAttributes> A read(
      InodiumPath path, Class<A> type, boolean follow) throws IOException {
    if (type == BasicFileAttributes.class) {
      return type.cast(new BasicStatus(path.process(), stat(path, follow)));
    }
    if (type == PosixFileAttributes.class) {
      return type.cast(new PosixStatus(path.getFileSystem(), stat(path, follow)));
    }
    if (type == DosFileAttributes.class) {
      return type.cast(new DosView(path, follow).readAttributes());
    }
    throw new UnsupportedOperationException(type.getName() + " is not supported");
  }

  public static Stat stat(InodiumPath path, boolean follow) throws IOException {
    try {
      // One exception for a missing file, not an ErrnoException and then Java's.
      Stat stat = path.statIfExists(follow);
      if (stat == null) {
        throw new NoSuchFileException(path.toString());
      }
      return stat;
    } catch (ErrnoException e) {
      throw Errors.ofLookup(e, path);
    }
  }

  /** Both times to set, taking one that is not given from the file's status. */
  public static Times complete(
      @Nullable FileTime modified,
      @Nullable FileTime accessed,
      Restart.Query<Stat> status,
      TimeUnit precision)
      throws ErrnoException {
    if (modified != null && accessed != null) {
      return FileTimes.toTimes(accessed, modified, precision);
    }
    Stat stat = Restart.get(status);
    return FileTimes.toTimes(
        accessed == null ? FileTimes.of(stat.atime()) : accessed,
        modified == null ? FileTimes.of(stat.mtime()) : modified,
        precision);
  }
}
