package dev.inodium.vfs;

import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import java.util.List;

/**
 * Directories, and the names in them. In a call that ends in {@code at}, a relative path starts at
 * the directory descriptor before it.
 */
public interface NameCalls {

  /**
   * Creates an empty directory.
   *
   * @param path the path of the new directory
   * @param mode its permissions, less the umask
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EMLINK if the parent has too many links
   */
  default void mkdir(PathName path, Mode mode) throws ErrnoException {
    mkdirat(AT_FDCWD, path, mode);
  }

  /**
   * Creates an empty directory.
   *
   * @param path the path of the new directory
   * @param mode its permissions, less the umask
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EMLINK if the parent has too many links
   */
  default void mkdir(String path, int mode) throws ErrnoException {
    mkdir(PathName.of(path), Mode.of(mode));
  }

  /**
   * Creates an empty directory, as {@code mkdir} does, but relative to a directory descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the new directory
   * @param mode its permissions, less the umask
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EMLINK if the parent has too many links; EBADF for a bad directory descriptor
   */
  default void mkdirat(int dirfd, PathName path, Mode mode) throws ErrnoException {
    throw NotImplemented.call("mkdirat");
  }

  /**
   * Removes an empty directory.
   *
   * @param path the path of the directory
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written;
   *     ENOTEMPTY if it has entries; EBUSY for a mount point or the root; EINVAL if the path ends
   *     in a dot; EPERM if a sticky directory protects it; EROFS on a read-only file system
   */
  default void rmdir(PathName path) throws ErrnoException {
    unlinkat(AT_FDCWD, path, AT_REMOVEDIR);
  }

  /**
   * Removes an empty directory.
   *
   * @param path the path of the directory
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written;
   *     ENOTEMPTY if it has entries; EBUSY for a mount point or the root; EINVAL if the path ends
   *     in a dot; EPERM if a sticky directory protects it; EROFS on a read-only file system
   */
  default void rmdir(String path) throws ErrnoException {
    rmdir(PathName.of(path));
  }

  /**
   * Creates a regular file, FIFO, socket or device node.
   *
   * @param path the path of the new file
   * @param typeAndMode the type, and the permissions less the umask; see {@link Mode#of(FileType,
   *     int)}
   * @param major a device's major number
   * @param minor a device's minor number
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EPERM for a directory, or for a device unless the caller is root; EINVAL for another type
   */
  default void mknod(PathName path, Mode typeAndMode, int major, int minor) throws ErrnoException {
    mknodat(AT_FDCWD, path, typeAndMode, major, minor);
  }

  /**
   * Creates a regular file, FIFO, socket or device node.
   *
   * @param path the path of the new file
   * @param typeAndMode the type, and the permissions less the umask; see {@link Mode#of(FileType,
   *     int)}
   * @param major a device's major number
   * @param minor a device's minor number
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EPERM for a directory, or for a device unless the caller is root; EINVAL for another type
   */
  default void mknod(String path, int typeAndMode, int major, int minor) throws ErrnoException {
    mknod(PathName.of(path), Mode.of(typeAndMode), major, minor);
  }

  /**
   * Creates a regular file, FIFO, socket or device node, as {@code mknod} does, but relative to a
   * directory descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the new file
   * @param typeAndMode the type, and the permissions less the umask; see {@link Mode#of(FileType,
   *     int)}
   * @param major a device's major number
   * @param minor a device's minor number
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EPERM for a directory, or for a device unless the caller is root; EINVAL for another type;
   *     EBADF for a bad directory descriptor
   */
  default void mknodat(int dirfd, PathName path, Mode typeAndMode, int major, int minor)
      throws ErrnoException {
    throw NotImplemented.call("mknodat");
  }

  /**
   * Creates a FIFO, which is a pipe with a name.
   *
   * @param path the path of the new FIFO
   * @param mode its permissions, less the umask
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full
   */
  default void mkfifo(PathName path, Mode mode) throws ErrnoException {
    mknod(path, Mode.of(FileType.FIFO, mode.bits()), 0, 0);
  }

  /**
   * Creates a FIFO, which is a pipe with a name.
   *
   * @param path the path of the new FIFO
   * @param mode its permissions, less the umask
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full
   */
  default void mkfifo(String path, int mode) throws ErrnoException {
    mkfifo(PathName.of(path), Mode.of(mode));
  }

  /**
   * Gives a file another name. A symbolic link is linked to, not followed.
   *
   * @param existing the path of the file
   * @param newPath the path of the new name
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if a path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EXDEV across file systems; EPERM for a directory, or under {@code fs.protected_hardlinks};
   *     EMLINK if the file has too many links
   */
  default void link(PathName existing, PathName newPath) throws ErrnoException {
    linkat(AT_FDCWD, existing, AT_FDCWD, newPath, AtFlags.NONE);
  }

  /**
   * Gives a file another name. A symbolic link is linked to, not followed.
   *
   * @param existing the path of the file
   * @param newPath the path of the new name
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if a path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EXDEV across file systems; EPERM for a directory, or under {@code fs.protected_hardlinks};
   *     EMLINK if the file has too many links
   */
  default void link(String existing, String newPath) throws ErrnoException {
    link(PathName.of(existing), PathName.of(newPath));
  }

  /**
   * Gives a file another name, as {@code link} does, but relative to a directory descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param existing the path of the file
   * @param newDirfd as {@code dirfd}, for {@code newPath}
   * @param newPath the path of the new name
   * @param flags any of AT_SYMLINK_FOLLOW and AT_EMPTY_PATH
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if a path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EXDEV across file systems; EPERM for a directory, or under {@code fs.protected_hardlinks};
   *     EMLINK if the file has too many links; EBADF for a bad directory descriptor; EINVAL for
   *     other flags
   */
  default void linkat(int dirfd, PathName existing, int newDirfd, PathName newPath, AtFlags flags)
      throws ErrnoException {
    throw NotImplemented.call("linkat");
  }

  /**
   * Removes a name. The file lives on while it has another name or is open.
   *
   * @param path the path of the file
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EISDIR
   *     for a directory; EPERM if a sticky directory protects it; EROFS on a read-only file system
   */
  default void unlink(PathName path) throws ErrnoException {
    unlinkat(AT_FDCWD, path, AtFlags.NONE);
  }

  /**
   * Removes a name. The file lives on while it has another name or is open.
   *
   * @param path the path of the file
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EISDIR
   *     for a directory; EPERM if a sticky directory protects it; EROFS on a read-only file system
   */
  default void unlink(String path) throws ErrnoException {
    unlink(PathName.of(path));
  }

  /**
   * Removes a name as {@code unlink} does, or an empty directory as {@code rmdir} does, relative to
   * a directory descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the file
   * @param flags AT_REMOVEDIR to remove a directory, or none
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EISDIR
   *     for a directory; EPERM if a sticky directory protects it; EROFS on a read-only file system;
   *     EBADF for a bad directory descriptor; EINVAL for other flags; for a directory ENOTEMPTY,
   *     EBUSY or EINVAL, as {@code rmdir}
   */
  default void unlinkat(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    throw NotImplemented.call("unlinkat");
  }

  /**
   * Creates a symbolic link. Its target need not exist.
   *
   * @param target the text of the link, which is resolved when the link is followed
   * @param path the path of the new link
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full
   */
  default void symlink(PathName target, PathName path) throws ErrnoException {
    symlinkat(target, AT_FDCWD, path);
  }

  /**
   * Creates a symbolic link. Its target need not exist.
   *
   * @param target the text of the link, which is resolved when the link is followed
   * @param path the path of the new link
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full
   */
  default void symlink(String target, String path) throws ErrnoException {
    symlink(PathName.of(target), PathName.of(path));
  }

  /**
   * Creates a symbolic link, as {@code symlink} does, but relative to a directory descriptor.
   *
   * @param target the text of the link, which is resolved when the link is followed
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the new link
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the parent may not be written; EEXIST
   *     if the name is taken; EROFS on a read-only file system; ENOSPC if the file system is full;
   *     EBADF for a bad directory descriptor
   */
  default void symlinkat(PathName target, int dirfd, PathName path) throws ErrnoException {
    throw NotImplemented.call("symlinkat");
  }

  /**
   * Reads the target of a symbolic link.
   *
   * @param path the path of the link
   * @return the target, as it was given
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EINVAL if the file is not a symbolic link
   */
  default Bytes readlink(PathName path) throws ErrnoException {
    return readlinkat(AT_FDCWD, path);
  }

  /**
   * Reads the target of a symbolic link.
   *
   * @param path the path of the link
   * @return the target, as it was given
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EINVAL if the file is not a symbolic link
   */
  default Bytes readlink(String path) throws ErrnoException {
    return readlink(PathName.of(path));
  }

  /**
   * Reads the target of a symbolic link, as {@code readlink} does, but relative to a directory
   * descriptor.
   *
   * @param dirfd the directory at which a relative path starts, or {@link UnixProcess#AT_FDCWD}
   * @param path the path of the link, or empty for the link that {@code dirfd} is open on
   * @return the target, as it was given
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EINVAL if the file is not a symbolic link;
   *     EBADF for a bad directory descriptor
   */
  default Bytes readlinkat(int dirfd, PathName path) throws ErrnoException {
    throw NotImplemented.call("readlinkat");
  }

  /**
   * Moves a file to a new name, atomically replacing any file that had it.
   *
   * @param from the present path
   * @param to the new path
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if a path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or a directory that changes may not be
   *     written; EXDEV across file systems; EISDIR or ENOTDIR if only one of the two is a
   *     directory; ENOTEMPTY for replacing a directory that has entries; EINVAL for moving a
   *     directory into itself; EBUSY for a mount point, the root, or a path that ends in dots;
   *     EPERM if a sticky directory protects either; EMLINK if the new parent has too many links;
   *     EROFS on a read-only file system
   */
  default void rename(PathName from, PathName to) throws ErrnoException {
    renameat(AT_FDCWD, from, AT_FDCWD, to);
  }

  /**
   * Moves a file to a new name, atomically replacing any file that had it.
   *
   * @param from the present path
   * @param to the new path
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if a path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or a directory that changes may not be
   *     written; EXDEV across file systems; EISDIR or ENOTDIR if only one of the two is a
   *     directory; ENOTEMPTY for replacing a directory that has entries; EINVAL for moving a
   *     directory into itself; EBUSY for a mount point, the root, or a path that ends in dots;
   *     EPERM if a sticky directory protects either; EMLINK if the new parent has too many links;
   *     EROFS on a read-only file system
   */
  default void rename(String from, String to) throws ErrnoException {
    rename(PathName.of(from), PathName.of(to));
  }

  /**
   * Moves a file to a new name, atomically replacing any file that had it, as {@code rename} does,
   * but relative to a directory descriptor.
   *
   * @param fromDirfd the directory at which a relative {@code from} starts, or {@link
   *     UnixProcess#AT_FDCWD}
   * @param from the present path
   * @param toDirfd the same for {@code to}
   * @param to the new path
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if a path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or a directory that changes may not be
   *     written; EXDEV across file systems; EISDIR or ENOTDIR if only one of the two is a
   *     directory; ENOTEMPTY for replacing a directory that has entries; EINVAL for moving a
   *     directory into itself; EBUSY for a mount point, the root, or a path that ends in dots;
   *     EPERM if a sticky directory protects either; EMLINK if the new parent has too many links;
   *     EROFS on a read-only file system; EBADF for a bad directory descriptor
   */
  default void renameat(int fromDirfd, PathName from, int toDirfd, PathName to)
      throws ErrnoException {
    renameat2(fromDirfd, from, toDirfd, to, RenameFlags.NONE);
  }

  /**
   * Moves a file to a new name as {@code renameat} does, or refuses to replace a file, or swaps
   * two.
   *
   * @param fromDirfd the directory at which a relative {@code from} starts, or {@link
   *     UnixProcess#AT_FDCWD}
   * @param from the present path
   * @param toDirfd the same for {@code to}
   * @param to the new path
   * @param flags RENAME_NOREPLACE, RENAME_EXCHANGE or none
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if a path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or a directory that changes may not be
   *     written; EXDEV across file systems; EISDIR or ENOTDIR if only one of the two is a
   *     directory; ENOTEMPTY for replacing a directory that has entries; EINVAL for moving a
   *     directory into itself; EBUSY for a mount point, the root, or a path that ends in dots;
   *     EPERM if a sticky directory protects either; EMLINK if the new parent has too many links;
   *     EROFS on a read-only file system; EBADF for a bad directory descriptor; EINVAL for other
   *     flags; EEXIST if RENAME_NOREPLACE finds the name taken
   */
  default void renameat2(int fromDirfd, PathName from, int toDirfd, PathName to, RenameFlags flags)
      throws ErrnoException {
    throw NotImplemented.call("renameat2");
  }

  /**
   * Reads the next entries of an open directory. An entry that stays in the directory is returned
   * exactly once, whatever else comes and goes.
   *
   * @param fd an open descriptor
   * @param bufferSize the room in bytes, of which an entry takes 20 and its name, rounded up to 8
   * @return as many entries as fit, or none at the end
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; ENOTDIR for
   *     another kind of file; ENOENT if the directory has been removed; EINVAL if the next entry
   *     does not fit
   */
  default List<DirEntry> getdents(int fd, int bufferSize) throws ErrnoException {
    throw NotImplemented.call("getdents");
  }
}
