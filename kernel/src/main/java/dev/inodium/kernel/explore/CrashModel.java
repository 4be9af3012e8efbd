package dev.inodium.kernel.explore;

/** What survives a crash. */
public enum CrashModel {
  /**
   * Power loss where only what was synced is promised. A synced file's name is not, writes reorder
   * and tear at sectors, and an append may leave zeros or stale bytes. A rename stays atomic. Code
   * that passes this is portable.
   */
  POSIX,

  /**
   * Power loss on ext4 with its default options. Changes of names and metadata survive in order,
   * and fsync of a file also saves its name. Data is as under {@link #POSIX}, but never stale.
   */
  EXT4,

  /**
   * The process is killed between two calls, or between two pages of a write. Its descriptors and
   * locks go, and all that it wrote stays.
   */
  PROCESS_KILL
}
