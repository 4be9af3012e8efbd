package dev.inodium.kernel;

import dev.inodium.kernel.image.VolumeImage;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.SystemConfig;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;

/**
 * The files of a kernel at one moment, with its mounts, time and configuration, and without its
 * processes. Immutable, so threads and tests can share one.
 */
public final class Snapshot {
  private final List<VolumeImage> image;
  private final SystemConfig config;
  private final InstantSource clock;
  private final Duration advanced;
  private final long memoryLimit;

  Snapshot(
      List<VolumeImage> image,
      SystemConfig config,
      InstantSource clock,
      Duration advanced,
      long memoryLimit) {
    this.image = image;
    this.config = config.withRoot(image.get(0).options());
    this.clock = clock;
    this.advanced = advanced;
    this.memoryLimit = memoryLimit;
  }

  /** A new kernel with these files, independent of every other, and with a fresh process 1. */
  public Kernel restore() {
    return builder().build();
  }

  /**
   * Begins to configure a kernel that starts with these files, to add a trace or faults. For a disk
   * that is nearly full, give it {@link #config()} with a smaller root.
   */
  public Kernel.Builder builder() {
    return new Kernel.Builder(this).config(config).clock(clock).memoryLimit(memoryLimit);
  }

  /** The configuration of the kernel that this was taken from. */
  public SystemConfig config() {
    return config;
  }

  List<VolumeImage> image() {
    return image;
  }

  Duration advanced() {
    return advanced;
  }

  /** The same files on a root file system with these options. */
  Snapshot withRoot(MountOptions options) {
    VolumeImage root = image.get(0);
    if (options.equals(root.options())) {
      return this;
    }
    List<VolumeImage> other = new ArrayList<>(image);
    other.set(
        0,
        new VolumeImage(
            options,
            root.coveredVolume(),
            root.coveredInode(),
            root.lastInodeNumber(),
            root.inodes()));
    return new Snapshot(other, config, clock, advanced, memoryLimit);
  }
}
