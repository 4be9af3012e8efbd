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
   * Reads the status of a file that may be missing. A backend can answer this without the cost of
   * an exception.
   *
   * @param path the path of the file
   * @param flags any of AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH
   * @return the status, or empty where {@code fstatat} finds no such file
   * @throws ErrnoException ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved; EACCES if
   *     a directory on it may not be searched; EINVAL for other flags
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

  /**
   * Tests for a file, following symbolic links.
   *
   * @param path the path of the file
   * @return whether {@code stat} would succeed
   */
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

  /**
   * Tests for a file, following symbolic links.
   *
   * @param path the path of the file
   * @return whether {@code stat} would succeed
   */
  default boolean exists(String path) {
    return exists(PathName.of(path));
  }

  /**
   * Reads the status of a file, following symbolic links.
   *
   * @param path the path of the file
   * @return its type, mode, owner, size, times and so on
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched
   */
  default Stat stat(PathName path) throws ErrnoException {
    return fstatat(AT_FDCWD, path, AtFlags.NONE);
  }

  /**
   * Reads the status of a file, following symbolic links.
   *
   * @param path the path of the file
   * @return its type, mode, owner, size, times and so on
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched
   */
  default Stat stat(String path) throws ErrnoException {
    return stat(PathName.of(path));
  }

  /**
   * Reads the status of a file. If that is a symbolic link, it is the status of the link itself.
   *
   * @param path the path of the file
   * @return its type, mode, owner, size, times and so on
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched
   */
  default Stat lstat(PathName path) throws ErrnoException {
    return fstatat(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW);
  }

  /**
   * Reads the status of a file. If that is a symbolic link, it is the status of the link itself.
   *
   * @param path the path of the file
   * @return its type, mode, owner, size, times and so on
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched
   */
  default Stat lstat(String path) throws ErrnoException {
    return lstat(PathName.of(path));
  }

  /**
   * Reads the status of an open file.
   *
   * @param fd an open descriptor
   * @return its type, mode, owner, size, times and so on
   * @throws ErrnoException EBADF if {@code fd} is not open
   */
  default Stat fstat(int fd) throws ErrnoException {
    throw NotImplemented.call("fstat");
  }

  /**
   * Reads the status of a file, relative to a directory descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the file
   * @param flags any of AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH
   * @return its type, mode, owner, size, times and so on
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EBADF for a bad directory descriptor;
   *     EINVAL for other flags
   */
  default Stat fstatat(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    throw NotImplemented.call("fstatat");
  }

  /**
   * Checks that the real user and group have some rights to a file.
   *
   * @param path the path of the file
   * @param rights F_OK, or any of R_OK, W_OK and X_OK
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or a right is lacking; EROFS for W_OK on a
   *     read-only file system; EINVAL for other rights
   */
  default void access(PathName path, Access rights) throws ErrnoException {
    faccessat(AT_FDCWD, path, rights, AtFlags.NONE);
  }

  /**
   * Checks that the real user and group have some rights to a file.
   *
   * @param path the path of the file
   * @param rights F_OK, or any of R_OK, W_OK and X_OK
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or a right is lacking; EROFS for W_OK on a
   *     read-only file system; EINVAL for other rights
   */
  default void access(String path, Access rights) throws ErrnoException {
    access(PathName.of(path), rights);
  }

  /**
   * Checks that the real user and group have some rights to a file, as {@code access} does, but
   * relative to a directory descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the file
   * @param rights F_OK, or any of R_OK, W_OK and X_OK
   * @param flags AT_EACCESS to check the effective ids, and any of AT_SYMLINK_NOFOLLOW and
   *     AT_EMPTY_PATH
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or a right is lacking; EROFS for W_OK on a
   *     read-only file system; EINVAL for other rights; EBADF for a bad directory descriptor;
   *     EINVAL for other flags
   */
  default void faccessat(int dirfd, PathName path, Access rights, AtFlags flags)
      throws ErrnoException {
    throw NotImplemented.call("faccessat");
  }

  /**
   * Sets the mode of a file.
   *
   * @param path the path of the file
   * @param mode the permissions, with the set-id and sticky bits
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is the owner or
   *     root; EROFS on a read-only file system
   */
  default void chmod(PathName path, Mode mode) throws ErrnoException {
    fchmodat(AT_FDCWD, path, mode);
  }

  /**
   * Sets the mode of a file.
   *
   * @param path the path of the file
   * @param mode the permissions, with the set-id and sticky bits
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is the owner or
   *     root; EROFS on a read-only file system
   */
  default void chmod(String path, int mode) throws ErrnoException {
    chmod(PathName.of(path), Mode.of(mode));
  }

  /**
   * Sets the mode of an open file.
   *
   * @param fd an open descriptor
   * @param mode the permissions, with the set-id and sticky bits
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EPERM unless
   *     the caller is the owner or root; EROFS on a read-only file system
   */
  default void fchmod(int fd, Mode mode) throws ErrnoException {
    throw NotImplemented.call("fchmod");
  }

  /**
   * Sets the mode of a file, as {@code chmod} does, but relative to a directory descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the file
   * @param mode the permissions, with the set-id and sticky bits
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is the owner or
   *     root; EROFS on a read-only file system; EBADF for a bad directory descriptor
   */
  default void fchmodat(int dirfd, PathName path, Mode mode) throws ErrnoException {
    throw NotImplemented.call("fchmodat");
  }

  /**
   * Sets the owner and group of a file, following symbolic links.
   *
   * @param path the path of the file
   * @param uid the new owner, or {@link Ids#UNCHANGED}
   * @param gid the new group, or {@link Ids#UNCHANGED}
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root, or is the
   *     owner and only changes the group to one of its own; EROFS on a read-only file system
   */
  default void chown(PathName path, int uid, int gid) throws ErrnoException {
    fchownat(AT_FDCWD, path, uid, gid, AtFlags.NONE);
  }

  /**
   * Sets the owner and group of a file, following symbolic links.
   *
   * @param path the path of the file
   * @param uid the new owner, or {@link Ids#UNCHANGED}
   * @param gid the new group, or {@link Ids#UNCHANGED}
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root, or is the
   *     owner and only changes the group to one of its own; EROFS on a read-only file system
   */
  default void chown(String path, int uid, int gid) throws ErrnoException {
    chown(PathName.of(path), uid, gid);
  }

  /**
   * Sets the owner and group of a file. If that is a symbolic link, it changes the link itself.
   *
   * @param path the path of the file
   * @param uid the new owner, or {@link Ids#UNCHANGED}
   * @param gid the new group, or {@link Ids#UNCHANGED}
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root, or is the
   *     owner and only changes the group to one of its own; EROFS on a read-only file system
   */
  default void lchown(PathName path, int uid, int gid) throws ErrnoException {
    fchownat(AT_FDCWD, path, uid, gid, AT_SYMLINK_NOFOLLOW);
  }

  /**
   * Sets the owner and group of a file. If that is a symbolic link, it changes the link itself.
   *
   * @param path the path of the file
   * @param uid the new owner, or {@link Ids#UNCHANGED}
   * @param gid the new group, or {@link Ids#UNCHANGED}
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root, or is the
   *     owner and only changes the group to one of its own; EROFS on a read-only file system
   */
  default void lchown(String path, int uid, int gid) throws ErrnoException {
    lchown(PathName.of(path), uid, gid);
  }

  /**
   * Sets the owner and group of an open file.
   *
   * @param fd an open descriptor
   * @param uid the new owner, or {@link Ids#UNCHANGED}
   * @param gid the new group, or {@link Ids#UNCHANGED}
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EPERM unless
   *     the caller is root, or is the owner and only changes the group to one of its own; EROFS on
   *     a read-only file system
   */
  default void fchown(int fd, int uid, int gid) throws ErrnoException {
    throw NotImplemented.call("fchown");
  }

  /**
   * Sets the owner and group of a file, relative to a directory descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the file
   * @param uid the new owner, or {@link Ids#UNCHANGED}
   * @param gid the new group, or {@link Ids#UNCHANGED}
   * @param flags any of AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root, or is the
   *     owner and only changes the group to one of its own; EROFS on a read-only file system; EBADF
   *     for a bad directory descriptor; EINVAL for other flags
   */
  default void fchownat(int dirfd, PathName path, int uid, int gid, AtFlags flags)
      throws ErrnoException {
    throw NotImplemented.call("fchownat");
  }

  /**
   * Sets the access and modification times of a file.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the file
   * @param times each a time, UTIME_NOW or UTIME_OMIT
   * @param flags any of AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or both times are UTIME_NOW and the caller
   *     neither owns nor may write the file; EPERM for any other change unless the caller is the
   *     owner or root; EINVAL for bad nanoseconds or other flags; EROFS on a read-only file system;
   *     EBADF for a bad directory descriptor
   */
  default void utimensat(int dirfd, PathName path, Times times, AtFlags flags)
      throws ErrnoException {
    throw NotImplemented.call("utimensat");
  }

  /**
   * Sets the access and modification times of an open file.
   *
   * @param fd an open descriptor
   * @param times each a time, UTIME_NOW or UTIME_OMIT
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EACCES if
   *     both times are UTIME_NOW and the caller neither owns nor may write the file; EPERM for any
   *     other change unless the caller is the owner or root; EINVAL for bad nanoseconds; EROFS on a
   *     read-only file system
   */
  default void futimens(int fd, Times times) throws ErrnoException {
    throw NotImplemented.call("futimens");
  }
}
