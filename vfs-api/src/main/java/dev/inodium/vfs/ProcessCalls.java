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
   * A copy of this process, which shares its open file descriptions and has none of its record
   * locks.
   */
  default UnixProcess fork() throws ErrnoException {
    throw Missing.call("fork");
  }

  /**
   * Does to the process what running the program would: checks the right to execute, applies the
   * set-id bits, and closes the descriptors marked close-on-exec. The file's contents do not
   * matter.
   */
  default void execve(PathName program) throws ErrnoException {
    throw Missing.call("execve");
  }

  /** See {@link #execve(PathName)}. */
  default void execve(String program) throws ErrnoException {
    execve(PathName.of(program));
  }

  /**
   * Ends the process and closes its descriptors. Its calls that are waiting, and all later ones,
   * fail with ESRCH.
   */
  default void exit() throws ErrnoException {
    throw Missing.call("exit");
  }

  /**
   * The result of the call that threw {@link CallBlockedException}, or {@link Result#BLOCKED} while
   * it still waits. It fails with EINVAL if there is no such call.
   */
  default Result resume() throws ErrnoException {
    throw Missing.call("resume");
  }

  /** Sets the permission bits that new files do not get, and returns the previous ones. */
  default Mode umask(Mode mask) throws ErrnoException {
    throw Missing.call("umask");
  }

  /** See {@link #umask(Mode)}. */
  default Mode umask(int mask) throws ErrnoException {
    return umask(Mode.of(mask));
  }

  /** Sets the working directory. */
  default void chdir(PathName path) throws ErrnoException {
    throw Missing.call("chdir");
  }

  /** See {@link #chdir(PathName)}. */
  default void chdir(String path) throws ErrnoException {
    chdir(PathName.of(path));
  }

  /** As chdir, to an open directory. */
  default void fchdir(int fd) throws ErrnoException {
    throw Missing.call("fchdir");
  }

  /** Sets the directory at which absolute paths start. The working directory stays. */
  default void chroot(PathName path) throws ErrnoException {
    throw Missing.call("chroot");
  }

  /** See {@link #chroot(PathName)}. */
  default void chroot(String path) throws ErrnoException {
    chroot(PathName.of(path));
  }

  /**
   * The path of the working directory. It fails with ENOENT if that is removed or outside the root.
   */
  default Bytes getcwd() throws ErrnoException {
    throw Missing.call("getcwd");
  }

  /** Sets all three user ids for root, and else the effective one to the real or saved one. */
  default void setuid(int uid) throws ErrnoException {
    throw Missing.call("setuid");
  }

  /** As setuid, for the group ids. */
  default void setgid(int gid) throws ErrnoException {
    throw Missing.call("setgid");
  }

  /** Sets the user ids. Without privilege, each only to one of the present three. */
  default void setresuid(int real, int effective, int saved) throws ErrnoException {
    throw Missing.call("setresuid");
  }

  /** As setresuid, for the group ids. */
  default void setresgid(int real, int effective, int saved) throws ErrnoException {
    throw Missing.call("setresgid");
  }

  /** Sets the supplementary groups, which only root may. */
  default void setgroups(List<Integer> groups) throws ErrnoException {
    throw Missing.call("setgroups");
  }

  /** The user ids. */
  default Ids getresuid() throws ErrnoException {
    throw Missing.call("getresuid");
  }

  /** The group ids. */
  default Ids getresgid() throws ErrnoException {
    throw Missing.call("getresgid");
  }

  /** The supplementary groups, sorted. */
  default List<Integer> getgroups() throws ErrnoException {
    throw Missing.call("getgroups");
  }

  /** Sets a soft limit. */
  default void setrlimit(Resource resource, long limit) throws ErrnoException {
    throw Missing.call("setrlimit");
  }

  /** A soft limit, or {@link #RLIM_INFINITY}. */
  default long getrlimit(Resource resource) throws ErrnoException {
    throw Missing.call("getrlimit");
  }
}
