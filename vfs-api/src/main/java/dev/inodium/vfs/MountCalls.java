package dev.inodium.vfs;

/** File systems in the tree. Only root may mount, remount and unmount. */
public interface MountCalls {

  /**
   * Covers a directory with a new, empty file system, whose root has mode 0755 and belongs to root.
   */
  default void mount(PathName path, MountOptions options) throws ErrnoException {
    throw Missing.call("mount");
  }

  /** See {@link #mount(PathName, MountOptions)}. */
  default void mount(String path, MountOptions options) throws ErrnoException {
    mount(PathName.of(path), options);
  }

  /** Replaces the flags of the file system whose root is at the path. */
  default void remount(PathName path, MountFlags flags) throws ErrnoException {
    throw Missing.call("remount");
  }

  /** See {@link #remount(PathName, MountFlags)}. */
  default void remount(String path, MountFlags flags) throws ErrnoException {
    remount(PathName.of(path), flags);
  }

  /** Discards the file system whose root is at the path. */
  default void umount(PathName path) throws ErrnoException {
    throw Missing.call("umount");
  }

  /** See {@link #umount(PathName)}. */
  default void umount(String path) throws ErrnoException {
    umount(PathName.of(path));
  }

  /** The capacity of the file system that holds the file. */
  default StatVfs statvfs(PathName path) throws ErrnoException {
    throw Missing.call("statvfs");
  }

  /** See {@link #statvfs(PathName)}. */
  default StatVfs statvfs(String path) throws ErrnoException {
    return statvfs(PathName.of(path));
  }

  /** As statvfs, on an open file. */
  default StatVfs fstatvfs(int fd) throws ErrnoException {
    throw Missing.call("fstatvfs");
  }
}
