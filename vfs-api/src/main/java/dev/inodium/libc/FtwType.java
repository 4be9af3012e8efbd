package dev.inodium.libc;

/** What a walk found. See nftw(3). */
public enum FtwType {
  /** Neither a directory nor a link. */
  FTW_F,
  /** A directory, before what it holds. */
  FTW_D,
  /** A directory that cannot be read. */
  FTW_DNR,
  /** Something whose status cannot be had. */
  FTW_NS,
  /** A symbolic link. */
  FTW_SL,
  /** A directory, after what it holds. */
  FTW_DP,
  /** A symbolic link that leads nowhere. */
  FTW_SLN
}
