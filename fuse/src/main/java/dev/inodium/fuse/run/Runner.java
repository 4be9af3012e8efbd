package dev.inodium.fuse.run;

import dev.inodium.fuse.server.Caching;
import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.Snapshot;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.SystemConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs programs on kernels. It keeps a mount for each thread that is using one. */
public final class Runner implements AutoCloseable {
  private final Workspace first;
  private final List<Workspace> all = new ArrayList<>();
  private final Deque<Workspace> idle = new ArrayDeque<>();

  public Runner() throws IOException {
    first = new Workspace(null);
    all.add(first);
    idle.add(first);
  }

  synchronized Workspace take() throws IOException {
    if (idle.isEmpty()) {
      all.add(new Workspace(first));
      return all.get(all.size() - 1);
    }
    return idle.pop();
  }

  synchronized void give(Workspace workspace) {
    idle.push(workspace);
  }

  /**
   * The files that programs start with, on the system's clock.
   *
   * @param from a directory to copy, if any
   * @param capacity in bytes, or 0 for no limit but the heap
   */
  public Snapshot startingFiles(@Nullable Path from, long capacity)
      throws IOException, InterruptedException {
    SystemConfig config = SystemConfig.DEFAULT.withRoot(MountOptions.DEFAULT.withSize(capacity));
    try (Kernel kernel = Kernel.builder().config(config).clock(InstantSource.system()).build()) {
      if (from != null) {
        String owners = first.keeper.hasOtherUsers() ? "" : "--no-preserve=ownership";
        copy(
            kernel,
            "cp -a " + owners + " -- \"$1\"/. . && chmod u+rwx .",
            from,
            "cannot copy " + from + " in");
      }
      return kernel.snapshot();
    }
  }

  /** Fails unless copying to the directory would overwrite nothing. */
  public static void requireUnused(Path to) throws IOException {
    if (Files.isDirectory(to)) {
      try (Stream<Path> entries = Files.list(to)) {
        if (entries.findAny().isPresent()) {
          throw new CannotRun(
              to + " is not empty, and nothing is overwritten; name a new or an empty directory");
        }
      }
    } else if (Files.exists(to, LinkOption.NOFOLLOW_LINKS)) {
      throw new CannotRun(to + " is not a directory");
    }
    if (!Files.isWritable(Files.createDirectories(to))) {
      throw new CannotRun(to + " is not writable");
    }
  }

  public void copyOut(Snapshot files, Path to) throws IOException, InterruptedException {
    try (Kernel kernel = files.restore()) {
      copy(kernel, "cp -a -n -- . \"$1\"", to, "cannot copy all the files to " + to);
    }
  }

  /** With cp, which keeps links, holes, attributes and names that Java cannot spell. */
  private void copy(Kernel kernel, String script, Path real, String failure)
      throws IOException, InterruptedException {
    try (Session session = new Session(this, kernel.init())) {
      Workspace workspace = session.attach(Caching.FULL);
      List<String> complaints = new ArrayList<>();
      ProcessBuilder cp =
          workspace.shell(
              script, List.of(real.toAbsolutePath().toString()), /* keepsPowers= */ true);
      if (workspace
              .run(cp.redirectErrorStream(true)::start, new Output(complaints::add), null)
              .status()
          != 0) {
        throw new CannotRun(
            failure + ":\n" + complaints.stream().limit(10).collect(Collectors.joining("\n")));
      }
    }
  }

  /**
   * Runs a command with the JVM's own standard streams, and returns its exit status.
   *
   * @param hasFaults whether every call has to reach the kernel
   */
  public int exec(Kernel kernel, List<String> command, boolean hasFaults, Consumer<String> remarks)
      throws IOException, InterruptedException {
    // So that, in a trace, the starting files are durable.
    Internals.of(kernel)
        .shield()
        .around(
            () -> {
              kernel.init().sync();
              return 0;
            });
    try (Session session = new Session(this, kernel.init())) {
      Workspace workspace = session.attach(hasFaults ? Caching.FOR_FAULTS : Caching.FULL);
      Workspace.Ending ending =
          workspace.run(
              workspace.program(command).inheritIO()::start, new Output(line -> {}), null);
      if (ending.leftChildren()) {
        remarks.accept("the command left processes running, which were killed");
      }
      return ending.status();
    }
  }

  /** The first goes last, because the others may use its mount point. */
  @Override
  public synchronized void close() throws IOException {
    for (int i = all.size() - 1; i >= 0; i--) {
      all.remove(i).close();
    }
  }
}
