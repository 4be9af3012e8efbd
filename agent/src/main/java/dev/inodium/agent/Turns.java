package dev.inodium.agent;

import dev.inodium.agent.route.DiskImage;
import dev.inodium.agent.route.MountPoint;
import dev.inodium.nio.Inodium;
import dev.inodium.nio.provider.Login;
import dev.inodium.vfs.UnixProcess;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Lets the runs of a scenario have one path, one after the other. */
final class Turns {
  /** One run's mount. */
  final class Turn implements AutoCloseable {
    private final Mount mount;
    private final Thread thread = Thread.currentThread();

    private final DiskImage disk;

    private Turn(DiskImage disk, Mount mount) {
      this.disk = disk;
      this.mount = mount;
    }

    Path path() {
      return mount.path();
    }

    @Override
    public void close() {
      boolean clean = false;
      try {
        mount.close();
        clean = true;
      } finally {
        end(clean ? disk : null);
      }
    }
  }

  private final Path directory;
  private @Nullable Turn current;

  /** The disk as the last run left it. */
  private @Nullable DiskImage afterLast;

  Turns(Path directory) {
    this.directory = directory;
  }

  /** Checks that run in parallel wait here. Racing processes would wait for each other for ever. */
  synchronized Turn take(UnixProcess process) {
    while (current != null) {
      if (current.thread == Thread.currentThread()
          || Inodium.kernelOf(current.mount.fileSystem()).equals(process.system())) {
        throw new IllegalStateException(
            "only one process at a time can have "
                + directory
                + ", since a mount is found by its path; explore races on Mount.scenario(), which"
                + " gives each process a path of its own");
      }
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("interrupted while waiting for " + directory, e);
      }
    }
    requireNothingBetweenRuns();
    Turn turn =
        new Turn(
            DiskImage.of(MountPoint.canonical(directory)),
            Mount.at(directory, Login.enter(process)));
    current = turn;
    return turn;
  }

  private void requireNothingBetweenRuns() {
    DiskImage image = afterLast;
    afterLast = null;
    try {
      if (image != null) {
        image.requireUnchanged();
      }
    } catch (AssertionError changed) {
      throw new AssertionError(
          directory
              + " was changed on disk between two runs; stop the threads that a run starts before"
              + " it ends",
          changed);
    }
  }

  private synchronized void end(@Nullable DiskImage disk) {
    afterLast = disk;
    current = null;
    notifyAll();
  }
}
