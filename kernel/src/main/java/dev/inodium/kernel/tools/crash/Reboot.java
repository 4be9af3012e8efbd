package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.kernel.inode.Images;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.vfs.SystemConfig;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;

/** Starts kernels that are like a given one, apart from their files. */
public final class Reboot {
  private final SystemConfig config;
  private final InstantSource clock;
  private final Duration advanced;
  private final long memoryLimit;

  public Reboot(Kernel like, SystemConfig config) {
    Internals internals = Internals.of(like);
    this.config = config.withStandardLayout(false);
    this.clock = internals.tree().clock().source();
    this.advanced = internals.tree().clock().advanced();
    this.memoryLimit = internals.memory().limit();
  }

  public Kernel on(List<VolumeImage> image) {
    Kernel kernel =
        Kernel.builder()
            .config(config.withRoot(image.get(0).options()))
            .clock(clock)
            .memoryLimit(memoryLimit)
            .build();
    kernel.advance(advanced);
    Images.restore(image, Internals.of(kernel).volumes());
    return kernel;
  }
}
