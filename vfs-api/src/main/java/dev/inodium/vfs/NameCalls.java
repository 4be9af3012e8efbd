package dev.inodium.vfs;

import static dev.inodium.vfs.AtFlags.AT_REMOVEDIR;
import static dev.inodium.vfs.UnixProcess.AT_FDCWD;

import java.util.List;

/**
 * Directories, and the names in them. In a call that ends in {@code at}, a relative path starts at
 * the directory descriptor before it.
 */
public interface NameCalls {

  /** Creates a directory with the mode less the umask. */
  default void mkdir(PathName path, Mode mode) throws ErrnoException {
    mkdirat(AT_FDCWD, path, mode);
  }

  /** See {@link #mkdir(PathName, Mode)}. */
  default void mkdir(String path, int mode) throws ErrnoException {
    mkdir(PathName.of(path), Mode.of(mode));
  }

  /** As mkdir. */
  default void mkdirat(int dirfd, PathName path, Mode mode) throws ErrnoException {
    throw Missing.call("mkdirat");
  }

  /** Removes an empty directory. */
  default void rmdir(PathName path) throws ErrnoException {
    unlinkat(AT_FDCWD, path, AT_REMOVEDIR);
  }

  /** See {@link #rmdir(PathName)}. */
  default void rmdir(String path) throws ErrnoException {
    rmdir(PathName.of(path));
  }

  /** Creates a regular file, FIFO, socket or device node. See {@link Mode#of(FileType, int)}. */
  default void mknod(PathName path, Mode typeAndMode, int major, int minor) throws ErrnoException {
    mknodat(AT_FDCWD, path, typeAndMode, major, minor);
  }

  /** See {@link #mknod(PathName, Mode, int, int)}. */
  default void mknod(String path, int typeAndMode, int major, int minor) throws ErrnoException {
    mknod(PathName.of(path), Mode.of(typeAndMode), major, minor);
  }

  /** As mknod. */
  default void mknodat(int dirfd, PathName path, Mode typeAndMode, int major, int minor)
      throws ErrnoException {
    throw Missing.call("mknodat");
  }

  /** Creates a named pipe. */
  default void mkfifo(PathName path, Mode mode) throws ErrnoException {
    mknod(path, Mode.of(FileType.FIFO, mode.bits()), 0, 0);
  }

  /** See {@link #mkfifo(PathName, Mode)}. */
  default void mkfifo(String path, int mode) throws ErrnoException {
    mkfifo(PathName.of(path), Mode.of(mode));
  }

  /** Gives a file another name. A symbolic link is linked to, not followed. */
  default void link(PathName existing, PathName newPath) throws ErrnoException {
    linkat(AT_FDCWD, existing, AT_FDCWD, newPath, AtFlags.NONE);
  }

  /** See {@link #link(PathName, PathName)}. */
  default void link(String existing, String newPath) throws ErrnoException {
    link(PathName.of(existing), PathName.of(newPath));
  }

  /** As link, with AT_SYMLINK_FOLLOW and AT_EMPTY_PATH. */
  default void linkat(int dirfd, PathName existing, int newDirfd, PathName newPath, AtFlags flags)
      throws ErrnoException {
    throw Missing.call("linkat");
  }

  /** Removes a name. The file lives on while it has another or is open. */
  default void unlink(PathName path) throws ErrnoException {
    unlinkat(AT_FDCWD, path, AtFlags.NONE);
  }

  /** See {@link #unlink(PathName)}. */
  default void unlink(String path) throws ErrnoException {
    unlink(PathName.of(path));
  }

  /** As unlink, or with AT_REMOVEDIR as rmdir. */
  default void unlinkat(int dirfd, PathName path, AtFlags flags) throws ErrnoException {
    throw Missing.call("unlinkat");
  }

  /** Creates a symbolic link at {@code path}. The target need not exist. */
  default void symlink(PathName target, PathName path) throws ErrnoException {
    symlinkat(target, AT_FDCWD, path);
  }

  /** See {@link #symlink(PathName, PathName)}. */
  default void symlink(String target, String path) throws ErrnoException {
    symlink(PathName.of(target), PathName.of(path));
  }

  /** As symlink. */
  default void symlinkat(PathName target, int dirfd, PathName path) throws ErrnoException {
    throw Missing.call("symlinkat");
  }

  /** The target of a symbolic link. */
  default Bytes readlink(PathName path) throws ErrnoException {
    return readlinkat(AT_FDCWD, path);
  }

  /** See {@link #readlink(PathName)}. */
  default Bytes readlink(String path) throws ErrnoException {
    return readlink(PathName.of(path));
  }

  /** As readlink. An empty path means the link that {@code dirfd} is open on. */
  default Bytes readlinkat(int dirfd, PathName path) throws ErrnoException {
    throw Missing.call("readlinkat");
  }

  /** Moves a name, atomically replacing what {@code to} named. */
  default void rename(PathName from, PathName to) throws ErrnoException {
    renameat(AT_FDCWD, from, AT_FDCWD, to);
  }

  /** See {@link #rename(PathName, PathName)}. */
  default void rename(String from, String to) throws ErrnoException {
    rename(PathName.of(from), PathName.of(to));
  }

  /** As rename. */
  default void renameat(int fromDirfd, PathName from, int toDirfd, PathName to)
      throws ErrnoException {
    renameat2(fromDirfd, from, toDirfd, to, RenameFlags.NONE);
  }

  /** As rename, with RENAME_NOREPLACE or RENAME_EXCHANGE. */
  default void renameat2(int fromDirfd, PathName from, int toDirfd, PathName to, RenameFlags flags)
      throws ErrnoException {
    throw Missing.call("renameat2");
  }

  /**
   * The next entries of an open directory, or none at its end: as many as fit the buffer, where
   * each takes 20 bytes and its name, rounded up to 8. An entry that stays in the directory is
   * returned exactly once, whatever else comes and goes.
   */
  default List<DirEntry> getdents(int fd, int bufferSize) throws ErrnoException {
    throw Missing.call("getdents");
  }
}
