package dev.inodium.nio.provider;

import static dev.inodium.vfs.Errno.EEXIST;
import static dev.inodium.vfs.Resource.RLIMIT_NOFILE;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.View;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.time.InstantSource;
import java.util.Arrays;

/** Starts the process behind a file system. */
public final class Login {
  public static final int DEFAULT_ID = 1000;

  /** A JVM raises its limit on descriptors to the hard one when it starts. */
  private static final int MOST_DESCRIPTORS = 1 << 20;

  private static final PathName ROOT = PathName.of("/");
  private static final PathName WORK = PathName.of("/work");
  private static final PathName TMP = PathName.of("/tmp");

  private Login() {}

  public static InodiumFileSystem onNewKernel() {
    return setUp(Kernel.builder().clock(InstantSource.system()).build(), DEFAULT_ID, DEFAULT_ID);
  }

  public static InodiumFileSystem setUp(Kernel kernel, int uid, int gid) {
    try {
      layOut(kernel.init(), uid, gid);
      return new InodiumFileSystem(start(kernel.init(), WORK, uid, gid), WORK, true);
    } catch (ErrnoException e) {
      throw failure("set up a file system", e);
    }
  }

  public static Scenario<FileSystem> scenario() {
    return prepared(Scenario.through(Login::enter));
  }

  /** The scenario with the usual set-up and user. */
  public static <T> Scenario<T> prepared(Scenario<T> scenario) {
    try (Kernel kernel = Kernel.create()) {
      layOut(kernel.init(), DEFAULT_ID, DEFAULT_ID);
      return scenario.startingFrom(kernel.snapshot()).asUser(DEFAULT_ID, DEFAULT_ID);
    } catch (ErrnoException e) {
      throw failure("set up a scenario", e);
    }
  }

  public static InodiumFileSystem enter(UnixProcess process) {
    try {
      process.setrlimit(RLIMIT_NOFILE, MOST_DESCRIPTORS);
      // A scenario may start from a snapshot that has no such directory.
      if (process.exists(WORK)) {
        process.chdir(WORK);
      }
    } catch (ErrnoException e) {
      throw failure("prepare " + process, e);
    }
    return viewOf(process);
  }

  private static void layOut(UnixProcess root, int uid, int gid) throws ErrnoException {
    root.chown(ROOT, uid, gid);
    makeDirectory(root, WORK);
    root.chown(WORK, uid, gid);
    if (makeDirectory(root, TMP)) {
      root.chmod(TMP, Mode.of(01777));
    }
  }

  public static InodiumFileSystem asUser(View view, int uid, int gid, int... groups) {
    try {
      PathName directory = view.workingDirectory();
      return new InodiumFileSystem(
          start(view.process().system().init(), directory, uid, gid, groups), directory, true);
    } catch (ErrnoException e) {
      throw failure("start a process of user " + uid, e);
    }
  }

  /** Another process for the same file system, as the tests of a class have on its disk. */
  public static FileSystem sibling(FileSystem files, PathName directory, int uid, int gid) {
    InodiumFileSystem first = (InodiumFileSystem) files;
    try {
      return first.sibling(start(first.process().system().init(), directory, uid, gid), directory);
    } catch (ErrnoException e) {
      throw failure("start a process in " + directory, e);
    }
  }

  public static InodiumFileSystem viewOf(UnixProcess process) {
    try {
      return new InodiumFileSystem(process, PathName.of(Restart.get(process::getcwd)), false);
    } catch (ErrnoException e) {
      throw failure("find the working directory of " + process, e);
    }
  }

  private static UnixProcess start(
      UnixProcess root, PathName directory, int uid, int gid, int... groups) throws ErrnoException {
    UnixProcess process = root.fork();
    try {
      process.chdir(directory);
      process.setrlimit(RLIMIT_NOFILE, MOST_DESCRIPTORS);
      if (groups.length > 0) {
        process.setgroups(Arrays.stream(groups).boxed().toList());
      }
      process.setgid(gid);
      process.setuid(uid);
    } catch (ErrnoException e) {
      Restart.attempt(process::exit);
      throw e;
    }
    return process;
  }

  /** Says whether it was missing. */
  private static boolean makeDirectory(UnixProcess root, PathName path) throws ErrnoException {
    try {
      root.mkdir(path, Mode.of(0755));
      return true;
    } catch (ErrnoException e) {
      if (e.errno() != EEXIST) {
        throw e;
      }
      return false;
    }
  }

  private static UncheckedIOException failure(String action, ErrnoException cause) {
    return new UncheckedIOException("cannot " + action + ": " + cause.getMessage(), cause);
  }
}
