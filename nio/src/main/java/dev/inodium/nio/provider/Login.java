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
      return start(kernel.init(), WORK, uid, gid);
    } catch (ErrnoException e) {
      throw failure("set up a file system", e);
    }
  }

  public static Scenario<FileSystem> scenario() {
    try (Kernel kernel = Kernel.create()) {
      layOut(kernel.init(), DEFAULT_ID, DEFAULT_ID);
      return Scenario.<FileSystem>through(Login::enter)
          .startingFrom(kernel.snapshot())
          .asUser(DEFAULT_ID, DEFAULT_ID);
    } catch (ErrnoException e) {
      throw failure("set up a scenario", e);
    }
  }

  private static InodiumFileSystem enter(UnixProcess process) {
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
      return start(view.process().system().init(), view.workingDirectory(), uid, gid, groups);
    } catch (ErrnoException e) {
      throw failure("start a process of user " + uid, e);
    }
  }

  public static InodiumFileSystem viewOf(UnixProcess process) {
    try {
      return new InodiumFileSystem(process, PathName.of(Restart.get(process::getcwd)), false);
    } catch (ErrnoException e) {
      throw failure("find the working directory of " + process, e);
    }
  }

  private static InodiumFileSystem start(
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
    return new InodiumFileSystem(process, directory, true);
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
