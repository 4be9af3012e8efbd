package dev.inodium.nio;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.nio.path.View;
import dev.inodium.nio.provider.Login;
import dev.inodium.nio.provider.UrlSupport;
import dev.inodium.vfs.UnixProcess;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.Path;

/**
 * Creates file systems whose values and exceptions are those of the running JDK's default provider
 * on Linux.
 *
 * <p>Each {@link FileSystem} stands for one JVM: it makes its calls as one {@link UnixProcess}, and
 * its file locks conflict with those of other processes. Closing it closes the channels, streams
 * and watch services that were opened through it. One that is never closed is collected like any
 * other object.
 */
public final class Inodium {
  private Inodium() {}

  /**
   * A file system on a new kernel with the system clock, set up as by {@link
   * #newFileSystem(Kernel)}.
   */
  public static FileSystem newFileSystem() {
    return Login.onNewKernel();
  }

  /** Sets a kernel up for user and group 1000, as by {@link #newFileSystem(Kernel, int, int)}. */
  public static FileSystem newFileSystem(Kernel kernel) {
    return newFileSystem(kernel, Login.DEFAULT_ID, Login.DEFAULT_ID);
  }

  /**
   * Gives {@code /} and {@code /work} to the user, makes a sticky {@code /tmp}, and starts a
   * process of that user in {@code /work} with umask 022. Process 1 stays root. The new process
   * ends when the file system is closed; the kernel lives on.
   *
   * @throws java.io.UncheckedIOException if the kernel refuses one of these steps
   */
  public static FileSystem newFileSystem(Kernel kernel, int uid, int gid) {
    return Login.setUp(kernel, uid, gid);
  }

  /**
   * The files as an existing process sees them. Nothing is set up, and closing the result leaves
   * the process running. As in a JVM, {@link Path#toAbsolutePath} keeps to the working directory of
   * this moment.
   *
   * @throws java.io.UncheckedIOException if getcwd fails
   */
  public static FileSystem viewOf(UnixProcess process) {
    return Login.viewOf(process);
  }

  /**
   * For exploring faults, crashes and races. Each piece of code gets a file system as {@link
   * #newFileSystem(Kernel)} sets one up: user 1000, in {@code /work}.
   */
  public static Scenario<FileSystem> scenario() {
    return Login.scenario();
  }

  /**
   * The same files as a new process of the given user sees them, from the same working directory.
   * User 0 is root. The process ends when the result is closed.
   *
   * @param groups the supplementary groups
   * @throws java.io.UncheckedIOException if the process cannot be started
   */
  public static FileSystem asUser(FileSystem fileSystem, int uid, int gid, int... groups) {
    return Login.asUser(View.of(fileSystem), uid, gid, groups);
  }

  /**
   * The process that makes the file system's calls.
   *
   * @throws java.nio.file.ProviderMismatchException if the file system is not Inodium's
   */
  public static UnixProcess processOf(FileSystem fileSystem) {
    return View.of(fileSystem).processEvenIfClosed();
  }

  /**
   * The kernel that holds the files.
   *
   * @throws java.nio.file.ProviderMismatchException if the file system is not Inodium's
   * @throws IllegalArgumentException if it is a view of a process of another backend
   */
  public static Kernel kernelOf(FileSystem fileSystem) {
    if (processOf(fileSystem).system() instanceof Kernel kernel) {
      return kernel;
    }
    throw new IllegalArgumentException(
        "the process of " + fileSystem + " does not run on a Kernel");
  }

  /**
   * As {@code path.toUri().toURL()}, which works only when Inodium is on the system class path.
   * This works from any class loader.
   */
  public static URL toUrl(Path path) {
    return UrlSupport.toUrl(InodiumPath.of(path));
  }
}
