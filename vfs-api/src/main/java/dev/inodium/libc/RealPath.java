package dev.inodium.libc;

import static dev.inodium.vfs.Errno.EINVAL;
import static dev.inodium.vfs.Errno.ELOOP;
import static dev.inodium.vfs.Errno.ENOENT;

import dev.inodium.libc.text.ByteStrings;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** realpath(3): the kernel's walk done again in user space, one readlink a component. */
final class RealPath {
  private static final int MOST_LINKS = 40;

  /** A rest that only a directory can have, and that no later readlink would check. */
  private static final Pattern NEEDS_DIRECTORY =
      Pattern.compile("(?:/++\\.(?=/))*+/++(?:\\.?\\z|\\.\\.(?:/|\\z))");

  private RealPath() {}

  static PathName of(UnixProcess process, PathName path) throws ErrnoException {
    if (path.isEmpty()) {
      throw ENOENT.because("the path is empty").in("realpath", path);
    }
    String rest = ByteStrings.of(path.bytes());
    // The root is "", so that every component is added with its slash.
    String done =
        path.isAbsolute() ? "" : ByteStrings.of(process.getcwd()).replaceFirst("^/\\z", "");
    int links = 0;
    while (!rest.isEmpty()) {
      int from = rest.startsWith("/") ? 1 : 0;
      int to = rest.indexOf('/', from) < 0 ? rest.length() : rest.indexOf('/', from);
      String name = rest.substring(from, to);
      rest = rest.substring(to);
      if (name.equals("..")) {
        done = done.substring(0, Math.max(0, done.lastIndexOf('/')));
      } else if (!name.isEmpty() && !name.equals(".")) {
        String target = target(process, done + "/" + name, rest);
        if (target == null) {
          done += "/" + name;
          continue;
        }
        if (++links > MOST_LINKS) {
          throw ELOOP
              .because("it leads through more than " + MOST_LINKS + " symbolic links")
              .in("realpath", path);
        }
        done = target.startsWith("/") ? "" : done;
        rest = target + rest;
      }
    }
    return ByteStrings.toPath(done.isEmpty() ? "/" : done);
  }

  /** What the link holds, or null if it is no link. */
  private static @Nullable String target(UnixProcess process, String path, String rest)
      throws ErrnoException {
    try {
      return ByteStrings.of(process.readlink(ByteStrings.toPath(path)));
    } catch (ErrnoException e) {
      if (e.errno() != EINVAL) {
        throw e;
      }
      if (NEEDS_DIRECTORY.matcher(rest).lookingAt()) {
        process.stat(ByteStrings.toPath(path + "/"));
      }
      return null;
    }
  }
}
