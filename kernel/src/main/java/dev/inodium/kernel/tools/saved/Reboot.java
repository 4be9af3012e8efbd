package dev.inodium.kernel.tools.saved;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Interceptor;
import java.time.Duration;
import java.time.InstantSource;
import java.util.stream.Stream;

/** Starts empty kernels with the clock and the configuration of a given one. */
public final class Reboot {
  private final SystemConfig config;
  private final InstantSource clock;
  private final Duration advanced;
  private final long memoryLimit;

  public Reboot(Internals like, SystemConfig config) {
    this.config = config.withStandardLayout(false);
    this.clock = like.tree().clock().source();
    this.advanced = like.tree().clock().advanced();
    this.memoryLimit = like.memory().limit();
  }

  public Kernel withRoot(MountOptions options, Interceptor... interceptors) {
    Kernel.Builder builder =
        Kernel.builder().config(config.withRoot(options)).clock(clock).memoryLimit(memoryLimit);
    Stream.of(interceptors).forEach(builder::intercept);
    Kernel kernel = builder.build();
    kernel.advance(advanced);
    return kernel;
  }
}
