package dev.inodium.agent;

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

    private Turn(Mount mount) {
      this.mount = mount;
    }

    Path path() {
      return mount.path();
    }

    @Override
    public void close() {
      try {
        mount.close();
      } finally {
        end();
      }
    }
  }

  private final Path directory;
  private @Nullable Turn current;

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
    Turn turn = new Turn(Mount.at(directory, Login.enter(process)));
    current = turn;
    return turn;
  }

  private synchronized void end() {
    current = null;
    notifyAll();
  }
}
