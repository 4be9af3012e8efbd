package dev.inodium.vfs;

import java.util.List;

/** Extended attributes: named values kept with an inode. See xattr(7). */
public interface XattrCalls {

  /** Sets an attribute. Its name begins with a namespace, such as {@code user.}. */
  default void setxattr(PathName path, Bytes name, Bytes value, XattrFlags flags)
      throws ErrnoException {
    throw Missing.call("setxattr");
  }

  /** See {@link #setxattr(PathName, Bytes, Bytes, XattrFlags)}. */
  default void setxattr(String path, String name, String value, XattrFlags flags)
      throws ErrnoException {
    setxattr(PathName.of(path), Bytes.of(name), Bytes.of(value), flags);
  }

  /** As setxattr, on an open file. */
  default void fsetxattr(int fd, Bytes name, Bytes value, XattrFlags flags) throws ErrnoException {
    throw Missing.call("fsetxattr");
  }

  /** The value of an attribute. */
  default Bytes getxattr(PathName path, Bytes name) throws ErrnoException {
    throw Missing.call("getxattr");
  }

  /** See {@link #getxattr(PathName, Bytes)}. */
  default Bytes getxattr(String path, String name) throws ErrnoException {
    return getxattr(PathName.of(path), Bytes.of(name));
  }

  /** As getxattr, on an open file. */
  default Bytes fgetxattr(int fd, Bytes name) throws ErrnoException {
    throw Missing.call("fgetxattr");
  }

  /** The names of the attributes, sorted. */
  default List<Bytes> listxattr(PathName path) throws ErrnoException {
    throw Missing.call("listxattr");
  }

  /** See {@link #listxattr(PathName)}. */
  default List<Bytes> listxattr(String path) throws ErrnoException {
    return listxattr(PathName.of(path));
  }

  /** As listxattr, on an open file. */
  default List<Bytes> flistxattr(int fd) throws ErrnoException {
    throw Missing.call("flistxattr");
  }

  /** Removes an attribute. */
  default void removexattr(PathName path, Bytes name) throws ErrnoException {
    throw Missing.call("removexattr");
  }

  /** See {@link #removexattr(PathName, Bytes)}. */
  default void removexattr(String path, String name) throws ErrnoException {
    removexattr(PathName.of(path), Bytes.of(name));
  }

  /** As removexattr, on an open file. */
  default void fremovexattr(int fd, Bytes name) throws ErrnoException {
    throw Missing.call("fremovexattr");
  }
}
