package dev.inodium.agent;

import dev.inodium.agent.install.Installer;
import dev.inodium.agent.jdk.JvmAccounts;
import dev.inodium.agent.route.MountPoint;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.explore.Scenario;
import dev.inodium.nio.Inodium;
import dev.inodium.nio.path.View;
import dev.inodium.nio.provider.Login;
import dev.inodium.vfs.SystemConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.time.InstantSource;

/**
 * An Inodium file system, mounted on a directory of the JVM's default file system. Under that
 * directory all of {@code java.io} and {@code java.nio.file} goes to the kernel, from any thread.
 * Native code and child processes do not see it.
 *
 * <p>The first mount attaches the agent to this JVM, unless {@code -javaagent} has loaded it. Where
 * neither works, every method that mounts throws an {@link IllegalStateException} that says what to
 * do.
 */
public final class Mount implements AutoCloseable {
  private final MountPoint point;
  private final Path path;
  private final FileSystem files;
  private final boolean ownsFiles;

  private Mount(MountPoint point, Path path, FileSystem files, boolean ownsFiles) {
    this.point = point;
    this.path = path;
    this.files = files;
    this.ownsFiles = ownsFiles;
  }

  /**
   * An empty directory, at a path that this JVM has not used before and where nothing can be
   * created on disk. The files belong to the user that runs the JVM.
   */
  public static Mount fresh() {
    Installer.install();
    Path top = FreshPaths.next();
    // The parent is in memory too, for code that puts files beside the directory it is given.
    return sameNames(top, top.resolve("work"), newFileSystem(), true);
  }

  /**
   * All of an Inodium file system, below a fresh path. {@link #path} is its working directory.
   * Calls are made by its process, and closing the mount leaves it open.
   *
   * @throws ProviderMismatchException if the file system is not Inodium's
   */
  public static Mount fresh(FileSystem files) {
    Inodium.kernelOf(files);
    Installer.install();
    MountPoint point = MountPoint.open(FreshPaths.next(), files, Path.of("/"));
    return new Mount(point, point.outside(View.of(files).workingDirectory()), files, false);
  }

  /**
   * An empty directory in the place of this one, which need not exist and is not created on disk.
   * The files belong to the user that runs the JVM.
   *
   * @throws IllegalArgumentException if the mount would hide the JDK or a part of the class path
   * @throws IllegalStateException if a mount is at or below the directory already
   */
  public static Mount at(Path directory) {
    Installer.install();
    return sameNames(directory, directory, newFileSystem(), true);
  }

  /**
   * As {@link #at(Path)}, with the directory of the same name in an Inodium file system. If that is
   * missing, it is created for the file system's user. Closing the mount leaves the file system
   * open.
   *
   * @throws ProviderMismatchException if the file system is not Inodium's
   */
  public static Mount at(Path directory, FileSystem files) {
    Inodium.kernelOf(files);
    Installer.install();
    return sameNames(directory, directory, files, false);
  }

  /**
   * For exploring faults, crashes and races of code that is given a directory. Each piece of code
   * gets {@code /work} of {@link Inodium#scenario()} under a fresh path, so a library that
   * remembers open files by their paths takes each run for a new one.
   */
  public static Scenario<Path> scenario() {
    Installer.install();
    return Login.prepared(Scenario.through(process -> fresh(Login.enter(process)), Mount::path));
  }

  /**
   * As {@link #scenario()}, but every piece of code gets this directory, which starts empty. It is
   * for code that has the path hard-wired, or stores it in its files. Such runs take turns, so the
   * race explorer refuses them.
   */
  public static Scenario<Path> scenarioAt(Path directory) {
    Installer.install();
    Turns turns = new Turns(directory);
    // The empty set-up puts the directory among the starting files.
    return Login.prepared(Scenario.through(turns::take, Turns.Turn::path)).setUp(created -> {});
  }

  private static FileSystem newFileSystem() {
    // Without a size it would report what the heap has left, and some databases want gigabytes
    // free.
    SystemConfig roomy =
        SystemConfig.DEFAULT.withRoot(SystemConfig.DEFAULT.root().withSize(1L << 40));
    Kernel kernel = Kernel.builder().config(roomy).clock(InstantSource.system()).build();
    return Inodium.newFileSystem(kernel, JvmAccounts.ownUid(), JvmAccounts.ownGid());
  }

  private static Mount sameNames(Path top, Path shown, FileSystem files, boolean ownsFiles) {
    Path inside = MountPoint.canonical(top);
    MountPoint.checkPlace(top);
    KernelDirectories.create(files, MountPoint.canonical(shown));
    return new Mount(
        MountPoint.open(top, files, inside), shown.toAbsolutePath().normalize(), files, ownsFiles);
  }

  /** The directory, as an ordinary path: {@code toFile()} and {@code toString()} name it too. */
  public Path path() {
    return path;
  }

  /**
   * The file system that holds the files, for {@link Inodium#kernelOf} and {@link
   * Inodium#processOf}.
   */
  public FileSystem fileSystem() {
    return files;
  }

  /**
   * Unmounts, and closes whatever is still open in the mount. A second call does nothing.
   *
   * @throws AssertionError if the directory was created or changed on disk while it was mounted,
   *     which only native code and other processes can do
   */
  @Override
  public void close() {
    FileSystem owned = ownsFiles ? files : null;
    try (owned) {
      point.close();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot close " + this, e);
    }
  }

  @Override
  public String toString() {
    return "the mount at " + path;
  }
}
