package dev.inodium.nio.path;

import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENOTDIR;

import dev.inodium.nio.jdk.Errors;
import dev.inodium.nio.jdk.Quirks;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.PathName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/** The two forms of {@link Path#toRealPath}. */
final class RealPath {
  private static final int MOST_LINKS = 40;

  private RealPath() {}

  /** See realpath(3). */
  static InodiumPath following(InodiumPath path) throws IOException {
    InodiumPath root = path.getFileSystem().path(View.ROOT);
    InodiumPath real = root;
    Deque<Bytes> rest = new ArrayDeque<>();
    prepend(rest, path.toAbsolutePath().name());
    int links = 0;
    try {
      while (!rest.isEmpty()) {
        Bytes name = rest.removeFirst();
        if (name.equals(InodiumPath.DOT_DOT)) {
          real = parentOf(real);
        } else if (!name.equals(InodiumPath.DOT)) {
          InodiumPath next = real.child(name);
          FileType type = next.stat(false).type();
          if (type == FileType.SYMLINK) {
            PathName target = PathName.of(path.process().readlink(next.name()));
            if (++links > MOST_LINKS) {
              throw ELOOP.because("too many links");
            }
            prepend(rest, target);
            real = target.isAbsolute() ? root : real;
          } else if (type == FileType.DIRECTORY || rest.isEmpty()) {
            real = next;
          } else {
            throw ENOTDIR.because("the path goes on after a file");
          }
        }
      }
      return real;
    } catch (ErrnoException e) {
      throw Errors.of(e, path);
    }
  }

  /** Drops each {@code ..} with the name before it, unless that is a link. */
  static InodiumPath notFollowing(InodiumPath path) throws IOException {
    PathName absolute = path.toAbsolutePath().name();
    InodiumPath real = path.getFileSystem().path(View.ROOT);
    boolean afterKeptDots = false;
    try {
      for (int i = 0; i < absolute.componentCount(); i++) {
        Bytes name = absolute.component(i);
        boolean up = name.equals(InodiumPath.DOT_DOT);
        if (up && real.stat(false).type() != FileType.SYMLINK && !afterKeptDots) {
          real = parentOf(real);
        } else if (!name.equals(InodiumPath.DOT)) {
          real = real.child(name);
          afterKeptDots = up && Quirks.KEEPS_RUNS_OF_DOTS;
        }
      }
      real.stat(false);
      return real;
    } catch (ErrnoException e) {
      throw Errors.of(e, real);
    }
  }

  private static InodiumPath parentOf(InodiumPath path) {
    return Objects.requireNonNullElse(path.getParent(), path);
  }

  private static void prepend(Deque<Bytes> rest, PathName path) {
    if (path.hasTrailingSlash()) {
      rest.addFirst(InodiumPath.DOT);
    }
    for (int i = path.componentCount() - 1; i >= 0; i--) {
      rest.addFirst(path.component(i));
    }
  }
}
