package dev.inodium.cli;

import dev.inodium.fuse.mount.DirectMount;
import dev.inodium.kernel.Kernel;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.SystemConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code inodium mount}. */
@Command(
    name = "mount",
    description =
        "Mount an empty file system in memory on a directory, through FUSE, until interrupted. Its"
            + " files are then gone.",
    footer = {"", "Example:", "  mkdir scratch && inodium mount --capacity 1M scratch"})
final class MountCommand implements Callable<Integer> {
  private final Streams streams;

  @Option(
      names = "--capacity",
      paramLabel = "SIZE",
      converter = StartingFiles.Size.class,
      description = "Make the disk full at this size, such as 64K, 10M or 1G.")
  private long capacity;

  @Parameters(paramLabel = "DIR", description = "An empty directory.")
  private Path directory = Path.of("");

  MountCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    SystemConfig config = SystemConfig.DEFAULT.withRoot(MountOptions.DEFAULT.withSize(capacity));
    try (Kernel kernel = Kernel.builder().config(config).clock(InstantSource.system()).build();
        DirectMount mount = DirectMount.over(directory, kernel.init(), /* isOnlyUser= */ true)) {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> unmount(mount)));
      streams.tell("inodium: mounted on " + mount.path() + "; Ctrl-C unmounts it");
      mount.await();
    }
    return Main.OK;
  }

  private void unmount(DirectMount mount) {
    try {
      mount.close();
    } catch (IOException e) {
      streams.tell("inodium: cannot unmount " + mount.path() + ": " + e.getMessage());
    }
  }
}
