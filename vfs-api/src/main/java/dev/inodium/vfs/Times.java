package dev.inodium.vfs;

import static dev.inodium.vfs.Timespec.UTIME_NOW;

/** The access and modification times that utimensat(2) sets. */
public record Times(Timespec atime, Timespec mtime) {
  /** Both become the current time, as when C passes NULL. */
  public static final Times NOW = new Times(UTIME_NOW, UTIME_NOW);
}
