package dev.inodium.nio.jdk;

import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Errno.ENOTDIR;
import static dev.inodium.vfs.Errno.ENOTEMPTY;
import static dev.inodium.vfs.Errno.EXDEV;

import dev.inodium.vfs.Errno;
import dev.inodium.vfs.ErrnoException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The exception that the JDK throws for an errno. */
public final class Errors {
  private Errors() {}

  /** For a call on a path. */
  public static FileSystemException of(ErrnoException failure, @Nullable Path file) {
    return of(failure, file, null);
  }

  /** For a call on two paths. */
  public static FileSystemException of(
      ErrnoException failure, @Nullable Path file, @Nullable Path other) {
    String first = file == null ? null : file.toString();
    String second = other == null ? null : other.toString();
    Errno errno = failure.errno();
    return switch (errno) {
      case EACCES -> new AccessDeniedException(first, second, null);
      case ENOENT -> new NoSuchFileException(first, second, null);
      case EEXIST -> new FileAlreadyExistsException(first, second, null);
      case ELOOP ->
          new FileSystemException(
              first, second, errno.message() + " or unable to access attributes of symbolic link");
      default -> new FileSystemException(first, second, errno.message());
    };
  }

  /** For a call that only looks a file up. */
  public static FileSystemException ofLookup(ErrnoException failure, Path file) {
    return Quirks.ENOTDIR_IS_MISSING && failure.errno() == ENOTDIR
        ? new NoSuchFileException(file.toString())
        : of(failure, file);
  }

  /** For a rename that may not fall back on copying. */
  public static FileSystemException ofAtomicMove(ErrnoException failure, Path from, Path to) {
    return failure.errno() == EXDEV
        ? new AtomicMoveNotSupportedException(from.toString(), to.toString(), EXDEV.message())
        : of(failure, from, to);
  }

  /** For a call on the descriptor of a channel or stream. */
  public static IOException plain(ErrnoException failure) {
    return new IOException(failure.errno().message());
  }

  /** Whether rmdir failed because of the directory's entries. */
  public static boolean isNotEmpty(ErrnoException failure) {
    return failure.errno() == ENOTEMPTY || failure.errno() == EEXIST;
  }
}
