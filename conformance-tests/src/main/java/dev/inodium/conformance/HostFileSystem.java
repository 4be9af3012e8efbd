package dev.inodium.conformance;

import java.util.Locale;

/**
 * What the root of a {@link HostBackend}'s systems is. Each system gets an empty one of its own, in
 * memory. Only tmpfs has the {@code size} and {@code inodes} that a configuration asks for, and
 * what a process mounts is always a tmpfs.
 */
public enum HostFileSystem {
  /** The one that the emulator follows. */
  TMPFS,
  /** An image of 512 MiB. It needs root, a loop device and {@code mkfs.ext4}. */
  EXT4,
  /** An image of 512 MiB. It needs root, a loop device and {@code mkfs.xfs}. */
  XFS,
  /** An image of 512 MiB. It needs root, a loop device and {@code mkfs.btrfs}. */
  BTRFS,
  /**
   * Two layers on a tmpfs of 1 GiB. The standard layout is in the lower one, as a container's image
   * is.
   */
  OVERLAY;

  /** The name by which Linux knows it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
