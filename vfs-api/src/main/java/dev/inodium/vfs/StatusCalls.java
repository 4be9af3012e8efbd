package dev.inodium.vfs;

import static dev.inodium.vfs.AtFlags.AT_SYMLINK_NOFOLLOW;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import java.util.Optional;

/**
 * The status of an inode: reading it, and changing mode, owner and times. An id of {@link
 * Ids#UNCHANGED} stays as it is.
 */
public interface StatusCalls {
  /**
   * As fstatat from the working directory, but empty in place of ENOENT. A backend can answer this
   * without the cost of an exception.
   */
  default Optional<Stat> statIfExists(PathName path, AtFlags flags) throws ErrnoException {
    try {
      return Optional.of(
          flags.isEmpty()
              ? stat(path)
              : flags.equals(AT_SYMLINK_NOFOLLOW) ? lstat(path) : fstatat(AT_FDCWD, path, flags));
    } catch (ErrnoException e) {
      if (e.errno() != Errno.ENOENT) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Whether stat would succeed. */
  default boolean exists(PathName path) {
    while (true) {
      try {
        return statIfExists(path, AtFlags.NONE).isPresent();
      } catch (ErrnoException e) {
        if (e.errno() != Errno.EINTR) {
          return false;
        }
      }
    }
  }

  /** See {@link #exists(PathName)}. */
  default boolean exists(String path) {
    return exists(PathName.of(path));
  }

  /** The status of a file, following symbolic links. */
  default Stat stat(PathName path) throws ErrnoException {
    return fstatat(AT_FDCWD, path, AtFlags.NONE);
  }

  /** See {@link #stat(PathName)}. */
  default Stat stat(String path) throws ErrnoException {
    return stat(PathName.of(path));
  }

  /** As stat, but a link in the last component is not followed. */
  default Stat lstat(PathName path) throws ErrnoException {
    return fstatat(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW);
  }

  /** See {@link #lstat(PathName)}. */
  default Stat lstat(String path) throws ErrnoException {
    return lstat(PathName.of(path));
  }

  /** The status of an open file. */
  default Stat fstat(int fd) throws ErrnoException {
    throw Missing.call("fstat");
  }

  /** As stat, with AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. */
  default Stat fstatat(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    throw Missing.call("fstatat");
  }

  /** Fails unless the real user and group have the rights. */
  default void access(PathName path, Access rights) throws ErrnoException {
    faccessat(AT_FDCWD, path, rights, AtFlags.NONE);
  }

  /** See {@link #access(PathName, Access)}. */
  default void access(String path, Access rights) throws ErrnoException {
    access(PathName.of(path), rights);
  }

  /** As access, with AT_EACCESS, AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. */
  default void faccessat(int dirfd, PathName path, Access rights, AtFlags flags)
      throws ErrnoException {
    throw Missing.call("faccessat");
  }

  /** Sets the mode, which only the owner and root may. */
  default void chmod(PathName path, Mode mode) throws ErrnoException {
    fchmodat(AT_FDCWD, path, mode);
  }

  /** See {@link #chmod(PathName, Mode)}. */
  default void chmod(String path, int mode) throws ErrnoException {
    chmod(PathName.of(path), Mode.of(mode));
  }

  /** As chmod, on an open file. */
  default void fchmod(int fd, Mode mode) throws ErrnoException {
    throw Missing.call("fchmod");
  }

  /** As chmod. */
  default void fchmodat(int dirfd, PathName path, Mode mode) throws ErrnoException {
    throw Missing.call("fchmodat");
  }

  /** Sets owner and group. Root may set any; an owner may only choose among its own groups. */
  default void chown(PathName path, int uid, int gid) throws ErrnoException {
    fchownat(AT_FDCWD, path, uid, gid, AtFlags.NONE);
  }

  /** See {@link #chown(PathName, int, int)}. */
  default void chown(String path, int uid, int gid) throws ErrnoException {
    chown(PathName.of(path), uid, gid);
  }

  /** As chown, but a link in the last component is not followed. */
  default void lchown(PathName path, int uid, int gid) throws ErrnoException {
    fchownat(AT_FDCWD, path, uid, gid, AT_SYMLINK_NOFOLLOW);
  }

  /** See {@link #lchown(PathName, int, int)}. */
  default void lchown(String path, int uid, int gid) throws ErrnoException {
    lchown(PathName.of(path), uid, gid);
  }

  /** As chown, on an open file. */
  default void fchown(int fd, int uid, int gid) throws ErrnoException {
    throw Missing.call("fchown");
  }

  /** As chown, with AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. */
  default void fchownat(int dirfd, PathName path, int uid, int gid, AtFlags flags)
      throws ErrnoException {
    throw Missing.call("fchownat");
  }

  /** Sets the access and modification times, with AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. */
  default void utimensat(int dirfd, PathName path, Times times, AtFlags flags)
      throws ErrnoException {
    throw Missing.call("utimensat");
  }

  /** As utimensat, on an open file. */
  default void futimens(int fd, Times times) throws ErrnoException {
    throw Missing.call("futimens");
  }
}
