package dev.inodium.vfs;

import java.util.List;

/**
 * What a process has besides descriptors: its life, directories, ids and limits. An id of {@link
 * Ids#UNCHANGED} stays as it is.
 */
public interface ProcessCalls {
  /** No limit. */
  long RLIM_INFINITY = -1;

  /**
   * Creates a copy of this process. The child shares the parent's open file descriptions, and has
   * none of its record locks.
   *
   * @return the child
   * @throws ErrnoException ENOMEM if there is no memory for it
   */
  default UnixProcess fork() throws ErrnoException {
    throw NotImplemented.call("fork");
  }

  /**
   * Does to the process what running a program would: applies the set-id bits, and closes the
   * descriptors marked close-on-exec. The file's contents do not matter.
   *
   * @param program the path of the program
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file is not a regular one that may
   *     be executed; ETXTBSY if it is open for writing
   */
  default void execve(PathName program) throws ErrnoException {
    throw NotImplemented.call("execve");
  }

  /**
   * Does to the process what running a program would: applies the set-id bits, and closes the
   * descriptors marked close-on-exec. The file's contents do not matter.
   *
   * @param program the path of the program
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if a directory on it may not be searched, or the file is not a regular one that may
   *     be executed; ETXTBSY if it is open for writing
   */
  default void execve(String program) throws ErrnoException {
    execve(PathName.of(program));
  }

  /**
   * Ends the process and closes its descriptors. Its calls that are waiting, and all later ones,
   * fail.
   *
   * @throws ErrnoException only for the reasons that {@link UnixProcess} gives for every call
   */
  default void exit() throws ErrnoException {
    throw NotImplemented.call("exit");
  }

  /**
   * Fetches the result of the call that threw {@link CallBlockedException}.
   *
   * @return its result, or {@link Result#BLOCKED} while it still waits
   * @throws ErrnoException EINVAL if there is no such call
   */
  default Result resume() throws ErrnoException {
    throw NotImplemented.call("resume");
  }

  /**
   * Sets the permission bits that new files do not get.
   *
   * @param mask the bits to leave out
   * @return the previous mask
   * @throws ErrnoException only for the reasons that {@link UnixProcess} gives for every call
   */
  default Mode umask(Mode mask) throws ErrnoException {
    throw NotImplemented.call("umask");
  }

  /**
   * Sets the permission bits that new files do not get.
   *
   * @param mask the bits to leave out
   * @return the previous mask
   * @throws ErrnoException only for the reasons that {@link UnixProcess} gives for every call
   */
  default Mode umask(int mask) throws ErrnoException {
    return umask(Mode.of(mask));
  }

  /**
   * Sets the working directory, at which relative paths start.
   *
   * @param path the path of the directory
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if it, or a directory on the way, may not be searched
   */
  default void chdir(PathName path) throws ErrnoException {
    throw NotImplemented.call("chdir");
  }

  /**
   * Sets the working directory, at which relative paths start.
   *
   * @param path the path of the directory
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if it, or a directory on the way, may not be searched
   */
  default void chdir(String path) throws ErrnoException {
    chdir(PathName.of(path));
  }

  /**
   * Makes an open directory the working directory.
   *
   * @param fd an open descriptor
   * @throws ErrnoException EBADF if {@code fd} is not open; ENOTDIR for another kind of file;
   *     EACCES if it may not be searched
   */
  default void fchdir(int fd) throws ErrnoException {
    throw NotImplemented.call("fchdir");
  }

  /**
   * Sets the directory at which absolute paths start. The working directory stays as it is.
   *
   * @param path the path of the directory
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if it, or a directory on the way, may not be searched; EPERM unless the caller is
   *     root
   */
  default void chroot(PathName path) throws ErrnoException {
    throw NotImplemented.call("chroot");
  }

  /**
   * Sets the directory at which absolute paths start. The working directory stays as it is.
   *
   * @param path the path of the directory
   * @throws ErrnoException ENOENT, ENOTDIR, ENAMETOOLONG or ELOOP if the path cannot be resolved;
   *     EACCES if it, or a directory on the way, may not be searched; EPERM unless the caller is
   *     root
   */
  default void chroot(String path) throws ErrnoException {
    chroot(PathName.of(path));
  }

  /**
   * Finds the path of the working directory.
   *
   * @return an absolute path without symbolic links
   * @throws ErrnoException ENOENT if it has been removed or is outside the root; ENAMETOOLONG if
   *     the path has 4096 bytes or more
   */
  default Bytes getcwd() throws ErrnoException {
    throw NotImplemented.call("getcwd");
  }

  /**
   * Sets the effective user id. For root it sets the real and saved ones too.
   *
   * @param uid the new id
   * @throws ErrnoException EPERM unless the caller is root, or the id is its real or saved one;
   *     EINVAL for -1
   */
  default void setuid(int uid) throws ErrnoException {
    throw NotImplemented.call("setuid");
  }

  /**
   * Sets the effective group id. For root it sets the real and saved ones too.
   *
   * @param gid the new id
   * @throws ErrnoException EPERM unless the caller is root, or the id is its real or saved one;
   *     EINVAL for -1
   */
  default void setgid(int gid) throws ErrnoException {
    throw NotImplemented.call("setgid");
  }

  /**
   * Sets the real, effective and saved user ids.
   *
   * @param real the real id, or {@link Ids#UNCHANGED}
   * @param effective the effective id, or {@link Ids#UNCHANGED}
   * @param saved the saved id, or {@link Ids#UNCHANGED}
   * @throws ErrnoException EPERM unless the caller is root, or each id is one of its present three
   */
  default void setresuid(int real, int effective, int saved) throws ErrnoException {
    throw NotImplemented.call("setresuid");
  }

  /**
   * Sets the real, effective and saved group ids.
   *
   * @param real the real id, or {@link Ids#UNCHANGED}
   * @param effective the effective id, or {@link Ids#UNCHANGED}
   * @param saved the saved id, or {@link Ids#UNCHANGED}
   * @throws ErrnoException EPERM unless the caller is root, or each id is one of its present three
   */
  default void setresgid(int real, int effective, int saved) throws ErrnoException {
    throw NotImplemented.call("setresgid");
  }

  /**
   * Sets the supplementary groups.
   *
   * @param groups the ids of the groups
   * @throws ErrnoException EPERM unless the caller is root; EINVAL for more than 65,536 groups, or
   *     for -1
   */
  default void setgroups(List<Integer> groups) throws ErrnoException {
    throw NotImplemented.call("setgroups");
  }

  /**
   * Reads the user ids of the process.
   *
   * @return the real, effective and saved ids
   * @throws ErrnoException only for the reasons that {@link UnixProcess} gives for every call
   */
  default Ids getresuid() throws ErrnoException {
    throw NotImplemented.call("getresuid");
  }

  /**
   * Reads the group ids of the process.
   *
   * @return the real, effective and saved ids
   * @throws ErrnoException only for the reasons that {@link UnixProcess} gives for every call
   */
  default Ids getresgid() throws ErrnoException {
    throw NotImplemented.call("getresgid");
  }

  /**
   * Reads the supplementary groups.
   *
   * @return their ids, sorted
   * @throws ErrnoException only for the reasons that {@link UnixProcess} gives for every call
   */
  default List<Integer> getgroups() throws ErrnoException {
    throw NotImplemented.call("getgroups");
  }

  /**
   * Sets a soft limit of the process.
   *
   * @param resource which limit
   * @param limit the new value, or {@link #RLIM_INFINITY}
   * @throws ErrnoException EINVAL for RLIMIT_NOFILE above 1,048,576
   */
  default void setrlimit(Resource resource, long limit) throws ErrnoException {
    throw NotImplemented.call("setrlimit");
  }

  /**
   * Reads a soft limit of the process.
   *
   * @param resource which limit
   * @return its value, or {@link #RLIM_INFINITY}
   * @throws ErrnoException only for the reasons that {@link UnixProcess} gives for every call
   */
  default long getrlimit(Resource resource) throws ErrnoException {
    throw NotImplemented.call("getrlimit");
  }
}
