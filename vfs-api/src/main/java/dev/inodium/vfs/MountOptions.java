package dev.inodium.vfs;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a new file system is like. Immutable. */
public final class MountOptions {
  /** Writable, without devices, and limited only by memory. */
  public static final MountOptions DEFAULT = new MountOptions(MountFlags.NONE, 0, 0, 0);

  private final MountFlags flags;
  private final long size;
  private final long inodes;
  private final int maxLinks;

  private MountOptions(MountFlags flags, long size, long inodes, int maxLinks) {
    if (size < 0 || inodes < 0 || maxLinks < 0) {
      throw new IllegalArgumentException("a limit cannot be negative");
    }
    this.flags = flags;
    this.size = size;
    this.inodes = inodes;
    this.maxLinks = maxLinks;
  }

  /** With these flags in place of the present ones. */
  public MountOptions withFlags(MountFlags flags) {
    return new MountOptions(flags, size, inodes, maxLinks);
  }

  /** With room for this many bytes of data, rounded up to pages of 4096, to test a full disk. */
  public MountOptions withSize(long bytes) {
    return new MountOptions(flags, bytes, inodes, maxLinks);
  }

  /**
   * With room for this many inodes. As on tmpfs, the root takes one, and so does each extra hard
   * link.
   */
  public MountOptions withInodes(long count) {
    return new MountOptions(flags, size, count, maxLinks);
  }

  /** With a limit on link counts, to test EMLINK. tmpfs has none, and ext4's is 65,000. */
  public MountOptions withMaxLinks(int count) {
    return new MountOptions(flags, size, inodes, count);
  }

  /** The flags. */
  public MountFlags flags() {
    return flags;
  }

  /** The capacity in bytes, or 0 if none is set. */
  public long size() {
    return size;
  }

  /** The capacity in inodes, or 0 if none is set. */
  public long inodes() {
    return inodes;
  }

  /** The highest link count, or 0 if none is set. */
  public int maxLinks() {
    return maxLinks;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MountOptions that
        && flags.equals(that.flags)
        && size == that.size
        && inodes == that.inodes
        && maxLinks == that.maxLinks;
  }

  @Override
  public int hashCode() {
    return Objects.hash(flags, size, inodes, maxLinks);
  }
}
