package dev.inodium.vfs;

/** File systems in the tree. Only root may mount, remount and unmount. */
public interface MountCalls {

  /**
   * Covers a directory with a new, empty file system, whose root has mode 0755 and belongs to root.
   *
   * @param path the directory to cover
   * @param options the capacity and flags of the new file system
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root; ENOMEM if
   *     there is no memory for it
   */
  default void mount(PathName path, MountOptions options) throws ErrnoException {
    throw NotImplemented.call("mount");
  }

  /**
   * Covers a directory with a new, empty file system, whose root has mode 0755 and belongs to root.
   *
   * @param path the directory to cover
   * @param options the capacity and flags of the new file system
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root; ENOMEM if
   *     there is no memory for it
   */
  default void mount(String path, MountOptions options) throws ErrnoException {
    mount(PathName.of(path), options);
  }

  /**
   * Replaces the flags of a mounted file system.
   *
   * @param path the root of the file system
   * @param flags the new flags
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root; EINVAL if
   *     the path is not the root of a file system; EBUSY for MS_RDONLY while a file is open for
   *     writing, or a removed one is in use
   */
  default void remount(PathName path, MountFlags flags) throws ErrnoException {
    throw NotImplemented.call("remount");
  }

  /**
   * Replaces the flags of a mounted file system.
   *
   * @param path the root of the file system
   * @param flags the new flags
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root; EINVAL if
   *     the path is not the root of a file system; EBUSY for MS_RDONLY while a file is open for
   *     writing, or a removed one is in use
   */
  default void remount(String path, MountFlags flags) throws ErrnoException {
    remount(PathName.of(path), flags);
  }

  /**
   * Unmounts a file system and discards its files. The caller's own root is made read-only instead.
   *
   * @param path the root of the file system
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root; EINVAL if
   *     the path is not the root of a file system; EBUSY while it is in use
   */
  default void umount(PathName path) throws ErrnoException {
    throw NotImplemented.call("umount");
  }

  /**
   * Unmounts a file system and discards its files. The caller's own root is made read-only instead.
   *
   * @param path the root of the file system
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; EPERM unless the caller is root; EINVAL if
   *     the path is not the root of a file system; EBUSY while it is in use
   */
  default void umount(String path) throws ErrnoException {
    umount(PathName.of(path));
  }

  /**
   * Describes the file system that holds a file.
   *
   * @param path the path of the file
   * @return its size, free space, limits and flags
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched
   */
  default StatVfs statvfs(PathName path) throws ErrnoException {
    throw NotImplemented.call("statvfs");
  }

  /**
   * Describes the file system that holds a file.
   *
   * @param path the path of the file
   * @return its size, free space, limits and flags
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched
   */
  default StatVfs statvfs(String path) throws ErrnoException {
    return statvfs(PathName.of(path));
  }

  /**
   * Describes the file system that holds an open file.
   *
   * @param fd an open descriptor
   * @return its size, free space, limits and flags
   * @throws ErrnoException EBADF if {@code fd} is not open
   */
  default StatVfs fstatvfs(int fd) throws ErrnoException {
    throw NotImplemented.call("fstatvfs");
  }
}
