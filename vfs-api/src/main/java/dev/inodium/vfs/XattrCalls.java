package dev.inodium.vfs;

import java.util.List;

/** Extended attributes: named values kept with an inode. See xattr(7). */
public interface XattrCalls {

  /**
   * Sets an extended attribute of a file.
   *
   * @param path the path of the file
   * @param name the name of the attribute, with its namespace
   * @param value its new value
   * @param flags XATTR_CREATE if it must be new, XATTR_REPLACE if it must exist, or none
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file may not be written; ERANGE for
   *     an empty or too long name; EOPNOTSUPP for an unknown namespace; EINVAL for a name that is
   *     only a namespace; EPERM if the namespace is closed to this caller or kind of file; EROFS on
   *     a read-only file system; E2BIG for a value over 64 KiB; ENOSPC if it does not fit; EEXIST
   *     or ENODATA if the flags are not met; EINVAL for other flags
   */
  default void setxattr(PathName path, Bytes name, Bytes value, XattrFlags flags)
      throws ErrnoException {
    throw NotImplemented.call("setxattr");
  }

  /**
   * Sets an extended attribute of a file.
   *
   * @param path the path of the file
   * @param name the name of the attribute, with its namespace
   * @param value its new value, as UTF-8
   * @param flags XATTR_CREATE if it must be new, XATTR_REPLACE if it must exist, or none
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file may not be written; ERANGE for
   *     an empty or too long name; EOPNOTSUPP for an unknown namespace; EINVAL for a name that is
   *     only a namespace; EPERM if the namespace is closed to this caller or kind of file; EROFS on
   *     a read-only file system; E2BIG for a value over 64 KiB; ENOSPC if it does not fit; EEXIST
   *     or ENODATA if the flags are not met; EINVAL for other flags
   */
  default void setxattr(String path, String name, String value, XattrFlags flags)
      throws ErrnoException {
    setxattr(PathName.of(path), Bytes.of(name), Bytes.of(value), flags);
  }

  /**
   * Sets an extended attribute of an open file.
   *
   * @param fd an open descriptor
   * @param name the name of the attribute, with its namespace
   * @param value its new value
   * @param flags XATTR_CREATE if it must be new, XATTR_REPLACE if it must exist, or none
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EACCES if
   *     the file may not be written; ERANGE for an empty or too long name; EOPNOTSUPP for an
   *     unknown namespace; EINVAL for a name that is only a namespace; EPERM if the namespace is
   *     closed to this caller or kind of file; EROFS on a read-only file system; E2BIG for a value
   *     over 64 KiB; ENOSPC if it does not fit; EEXIST or ENODATA if the flags are not met; EINVAL
   *     for other flags
   */
  default void fsetxattr(int fd, Bytes name, Bytes value, XattrFlags flags) throws ErrnoException {
    throw NotImplemented.call("fsetxattr");
  }

  /**
   * Reads an extended attribute of a file.
   *
   * @param path the path of the file
   * @param name the name of the attribute, with its namespace
   * @return its value
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file may not be read; ERANGE for an
   *     empty or too long name; EOPNOTSUPP for an unknown namespace; EINVAL for a name that is only
   *     a namespace; ENODATA if the caller can see no such attribute
   */
  default Bytes getxattr(PathName path, Bytes name) throws ErrnoException {
    throw NotImplemented.call("getxattr");
  }

  /**
   * Reads an extended attribute of a file.
   *
   * @param path the path of the file
   * @param name the name of the attribute, with its namespace
   * @return its value
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file may not be read; ERANGE for an
   *     empty or too long name; EOPNOTSUPP for an unknown namespace; EINVAL for a name that is only
   *     a namespace; ENODATA if the caller can see no such attribute
   */
  default Bytes getxattr(String path, String name) throws ErrnoException {
    return getxattr(PathName.of(path), Bytes.of(name));
  }

  /**
   * Reads an extended attribute of an open file.
   *
   * @param fd an open descriptor
   * @param name the name of the attribute, with its namespace
   * @return its value
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EACCES if
   *     the file may not be read; ERANGE for an empty or too long name; EOPNOTSUPP for an unknown
   *     namespace; EINVAL for a name that is only a namespace; ENODATA if the caller can see no
   *     such attribute
   */
  default Bytes fgetxattr(int fd, Bytes name) throws ErrnoException {
    throw NotImplemented.call("fgetxattr");
  }

  /**
   * Lists the extended attributes of a file.
   *
   * @param path the path of the file
   * @return their names, sorted
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; E2BIG if the names pass 64 KiB
   */
  default List<Bytes> listxattr(PathName path) throws ErrnoException {
    throw NotImplemented.call("listxattr");
  }

  /**
   * Lists the extended attributes of a file.
   *
   * @param path the path of the file
   * @return their names, sorted
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched; E2BIG if the names pass 64 KiB
   */
  default List<Bytes> listxattr(String path) throws ErrnoException {
    return listxattr(PathName.of(path));
  }

  /**
   * Lists the extended attributes of an open file.
   *
   * @param fd an open descriptor
   * @return their names, sorted
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; E2BIG if the
   *     names pass 64 KiB
   */
  default List<Bytes> flistxattr(int fd) throws ErrnoException {
    throw NotImplemented.call("flistxattr");
  }

  /**
   * Removes an extended attribute of a file.
   *
   * @param path the path of the file
   * @param name the name of the attribute, with its namespace
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file may not be written; ERANGE for
   *     an empty or too long name; EOPNOTSUPP for an unknown namespace; EINVAL for a name that is
   *     only a namespace; EPERM if the namespace is closed to this caller or kind of file; EROFS on
   *     a read-only file system; ENODATA if there is no such attribute
   */
  default void removexattr(PathName path, Bytes name) throws ErrnoException {
    throw NotImplemented.call("removexattr");
  }

  /**
   * Removes an extended attribute of a file.
   *
   * @param path the path of the file
   * @param name the name of the attribute, with its namespace
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file may not be written; ERANGE for
   *     an empty or too long name; EOPNOTSUPP for an unknown namespace; EINVAL for a name that is
   *     only a namespace; EPERM if the namespace is closed to this caller or kind of file; EROFS on
   *     a read-only file system; ENODATA if there is no such attribute
   */
  default void removexattr(String path, String name) throws ErrnoException {
    removexattr(PathName.of(path), Bytes.of(name));
  }

  /**
   * Removes an extended attribute of an open file.
   *
   * @param fd an open descriptor
   * @param name the name of the attribute, with its namespace
   * @throws ErrnoException EBADF if {@code fd} is not open, or was opened with O_PATH; EACCES if
   *     the file may not be written; ERANGE for an empty or too long name; EOPNOTSUPP for an
   *     unknown namespace; EINVAL for a name that is only a namespace; EPERM if the namespace is
   *     closed to this caller or kind of file; EROFS on a read-only file system; ENODATA if there
   *     is no such attribute
   */
  default void fremovexattr(int fd, Bytes name) throws ErrnoException {
    throw NotImplemented.call("fremovexattr");
  }
}
